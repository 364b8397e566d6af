import type { FileHandle } from 'node:fs/promises';
import { readAt, withFile } from '../read-at.js';

/** The single-valued fields of one TIFF directory, by tag. */
export type Directory = Map<number, number>;

export const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  compression: 259,
  photometric: 262,
  orientation: 274,
  samples: 277,
  xResolution: 282,
  yResolution: 283,
  tileWidth: 322,
  sampleFormat: 339,
  oldJpegStart: 513,
};

const MAX_DIRECTORIES = 20_000;
const RATIONAL = 5;
const VALUE_BYTES = new Map([
  [3, 2],
  [4, 4],
  [16, 8],
]);

/** Sharp does not tell a page from a reduced copy of one, and counts all pages each time it opens one. */
export async function readDirectories(file: string): Promise<Directory[]> {
  return withFile(file, async (handle) => {
    const reader = new Reader(handle, await readAt(handle, 0, 16));
    const directories: Directory[] = [];
    const seen = new Set<number>();
    for (let at = reader.first; at > 0 && !seen.has(at) && seen.size < MAX_DIRECTORIES;) {
      seen.add(at);
      // A chain that breaks off still gives the pages before the break.
      const read = await reader.directory(at).catch(() => undefined);
      if (!read) break;
      directories.push(read.directory);
      at = read.next;
    }
    return directories;
  });
}

class Reader {
  readonly first: number;
  private readonly isLittleEndian: boolean;
  /** The size of an offset: 4, or 8 in a BigTIFF. */
  private readonly wide: number;

  constructor(
    private readonly handle: FileHandle,
    header: Buffer,
  ) {
    this.isLittleEndian = header[0] === 0x49;
    this.wide = this.number(header, 2, 2) === 43 ? 8 : 4;
    this.first = this.number(header, this.wide, this.wide);
  }

  async directory(at: number): Promise<{ directory: Directory; next: number }> {
    const { wide } = this;
    const countBytes = wide === 8 ? 8 : 2;
    const entryBytes = 4 + 2 * wide;
    const count = Math.min(this.number(await readAt(this.handle, at, countBytes), 0, countBytes), 4096);
    const bytes = await readAt(this.handle, at + countBytes, count * entryBytes + wide);
    const directory: Directory = new Map();
    for (let entry = 0; entry < count * entryBytes; entry += entryBytes) {
      const tag = this.number(bytes, entry, 2);
      const type = this.number(bytes, entry + 2, 2);
      if (this.number(bytes, entry + 4, wide) !== 1) continue;
      const value = bytes.subarray(entry + 4 + wide);
      const size = VALUE_BYTES.get(type);
      if (size && size <= wide) directory.set(tag, this.number(value, 0, size));
      if (type === RATIONAL) {
        const pair = wide === 8 ? value : await readAt(this.handle, this.number(value, 0, 4), 8);
        if (pair.length >= 8) directory.set(tag, this.number(pair, 0, 4) / this.number(pair, 4, 4));
      }
    }
    return {
      directory,
      next: bytes.length > count * entryBytes ? this.number(bytes, count * entryBytes, wide) : 0,
    };
  }

  private number(bytes: Buffer, at: number, size: number): number {
    if (size === 8)
      return Number(this.isLittleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return this.isLittleEndian ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  }
}
