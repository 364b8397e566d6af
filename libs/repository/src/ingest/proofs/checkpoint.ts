import { closeSync, constants, createReadStream, fchmodSync, openSync, rmSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { TemporaryMap } from '@scrinium/exchange';
import type { Compared } from './difference.js';

interface Entry extends Compared {
  /** A digest of the object at the source and here. */
  key: string;
  time: string;
}

/** Keeps what an unfinished proof has compared, a line for each object, so that the next need not do it again. */
export class Checkpoint {
  private readonly entries = new TemporaryMap<Entry>();
  private readonly descriptor: number;
  private isOpen = true;
  /** How many entries of earlier runs were used, and the time of the oldest. */
  readonly resumed: { objects: number; since?: string } = { objects: 0 };

  private constructor(private readonly file: string) {
    const { O_APPEND, O_CREAT, O_NOFOLLOW, O_WRONLY } = constants;
    this.descriptor = openSync(file, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW, 0o600);
    fchmodSync(this.descriptor, 0o600);
  }

  static async open(file: string): Promise<Checkpoint> {
    const checkpoint = new Checkpoint(file);
    for await (const line of createInterface({ input: createReadStream(file) })) {
      try {
        const entry = JSON.parse(line) as Entry;
        if (Array.isArray(entry.findings)) checkpoint.entries.set(entry.key, entry);
      } catch {
        // A kill cut this line short, so its object is compared again.
      }
    }
    writeSync(checkpoint.descriptor, '\n');
    return checkpoint;
  }

  get(key: string): Compared | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    const { since = entry.time } = this.resumed;
    this.resumed.objects++;
    this.resumed.since = entry.time < since ? entry.time : since;
    return entry;
  }

  add(key: string, compared: Compared): void {
    writeSync(this.descriptor, `${JSON.stringify({ key, time: new Date().toISOString(), ...compared })}\n`);
  }

  close(): void {
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
  }

  /** Once the report is written, so that the next proof compares everything again. */
  remove(): void {
    this.close();
    rmSync(this.file, { force: true });
  }
}
