import { randomUUID } from 'node:crypto';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { TemporaryMap } from '@scrinium/exchange';
import { ignoreMissing } from '@scrinium/model';
import { flushFolder } from '@scrinium/ocfl';

const PAIRS_PER_LINE = 1000;

/** The PIDs that were minted for a source's ids, so that a run which is resumed gives the same. Each line of the file is a JSON list of pairs. */
export class MintedPids extends TemporaryMap<string> {
  private constructor(private readonly file: string) {
    super();
  }

  static async read(file: string): Promise<MintedPids> {
    const minted = new MintedPids(file);
    const handle = await ignoreMissing(open(file));
    for await (const line of handle?.readLines() ?? [])
      for (const [id, pid] of JSON.parse(line) as [string, string][]) minted.set(id, pid);
    return minted;
  }

  async save(): Promise<void> {
    if (this.size === 0) return;
    const temporary = join(dirname(this.file), randomUUID());
    await writeFile(temporary, this.lines(), { flush: true });
    await rename(temporary, this.file);
    await flushFolder(dirname(this.file));
  }

  private *lines(): Generator<string> {
    const pairs: [string, string][] = [];
    for (const pair of this)
      if (pairs.push(pair) === PAIRS_PER_LINE) yield `${JSON.stringify(pairs.splice(0))}\n`;
    yield JSON.stringify(pairs);
  }
}
