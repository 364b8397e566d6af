import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { quoted } from '@scrinium/model';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { undecodable } from '../undecodable.js';
import { MAX_ENTRIES, MAX_PAGE_BYTES, MAX_UNPACKED_BYTES } from './limits.js';

/** A ZIP whose files are read by name, within one limit for all of them. No name is ever used on the disk. */
export class Zip {
  private readonly byName: Map<string, Entry>;
  private unpacked = 0;

  private constructor(
    private readonly zip: ZipFile,
    /** In the order of the ZIP's directory. */
    readonly entries: [name: string, entry: Entry][],
  ) {
    // Office's names are the same in either case.
    this.byName = new Map(entries.map(([name, entry]) => [name.toLowerCase(), entry]));
  }

  static async with<T>(file: string, use: (zip: Zip) => Promise<T>): Promise<T> {
    const zip = await yauzl.openPromise(file, { decodeStrings: false, autoClose: false });
    try {
      if (zip.entryCount > MAX_ENTRIES)
        throw undecodable(`it holds more than the limit of ${MAX_ENTRIES} files`);
      const entries: [string, Entry][] = [];
      for await (const entry of zip.eachEntry()) entries.push([nameOf(entry), entry]);
      return await use(new Zip(zip, entries));
    } finally {
      zip.close();
    }
  }

  has(name: string): boolean {
    return this.byName.has(name.toLowerCase());
  }

  /** yauzl fails a stream that is longer than its entry says, so the stated sizes can be trusted. */
  open(name: string, limit = MAX_UNPACKED_BYTES): Promise<Readable> {
    const entry = this.entry(name);
    if (entry.isEncrypted()) throw undecodable('it is encrypted');
    if ((this.unpacked += entry.uncompressedSize) > limit)
      throw undecodable(`it unpacks to more than the limit of ${limit} bytes`);
    return this.zip.openReadStreamPromise(entry);
  }

  async read(name: string): Promise<Buffer> {
    if (this.entry(name).uncompressedSize > MAX_PAGE_BYTES)
      throw undecodable(`${quoted(name)} unpacks to more than the limit of ${MAX_PAGE_BYTES} bytes`);
    return buffer(await this.open(name));
  }

  private entry(name: string): Entry {
    const entry = this.byName.get(name.toLowerCase());
    if (!entry) throw undecodable(`it lacks its part ${quoted(name)}`);
    return entry;
  }
}

/** A name that does not say it is UTF-8 mostly is, if it can be. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? 0x800 : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** The name in the ZIP that a link in the file `from` means. */
export function resolveLink(from: string, link: string): string {
  const path = link.replace(/#.*/s, '');
  const unescaped = path.replace(/(%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
  return posix.resolve('/', posix.dirname(from), unescaped).slice(1);
}
