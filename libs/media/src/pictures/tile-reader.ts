import { readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { readAt } from '../read-at.js';
import type { TilePlace } from './pyramid.js';

const KEEP_OPEN_MS = 1000;
/** How much of each second may go into reading on the event loop. */
const BLOCKING_MS = 100;

/** Viewers ask for many tiles at once, and opening the file for each costs more than reading it. */
export class TileReader {
  private readonly files = new Map<string, Promise<FileHandle>>();
  private second = 0;
  private blocked = 0;

  async read(file: string, place: TilePlace): Promise<Buffer> {
    const handle = await (this.files.get(file) ?? this.open(file));
    const tile = this.readAtOnce(handle, place) ?? (await readAt(handle, place.start, place.length));
    if (tile.length < place.length) throw new Error(`${file} is cut short.`);
    return tile;
  }

  /**
   * Reading a tile that the system has in memory takes a fraction of what handing it to a thread does.
   * A slow disk uses up the allowance in a few reads, and the rest then go to threads.
   */
  private readAtOnce(handle: FileHandle, { start, length }: TilePlace): Buffer | undefined {
    const before = performance.now();
    if (before - this.second > 1000) [this.second, this.blocked] = [before, 0];
    if (this.blocked > BLOCKING_MS) return undefined;
    const tile = Buffer.allocUnsafe(length);
    const read = readSync(handle.fd, tile, 0, length, start);
    this.blocked += performance.now() - before;
    return tile.subarray(0, read);
  }

  private open(file: string): Promise<FileHandle> {
    const opening = open(file, 'r');
    this.files.set(file, opening);
    const closeSoon = (handle: FileHandle): void => {
      setTimeout(() => {
        this.files.delete(file);
        // It waits for the reads in hand.
        handle.close().catch(() => undefined);
      }, KEEP_OPEN_MS).unref();
    };
    opening.then(closeSoon, () => this.files.delete(file));
    return opening;
  }
}
