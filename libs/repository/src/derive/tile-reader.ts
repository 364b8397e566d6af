import { readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { TilePlace } from '@scrinium/media';
import { syncWithinBudget } from '@scrinium/ocfl';

const KEEP_OPEN_MS = 1000;
const MAX_UNUSED = 32;
const MAX_REUSED_BYTES = 256 * 1024;

/** Keeps pyramid files open for a moment: viewers ask for many tiles at once, and opening costs more than reading. */
export class TileReader {
  private readonly files = new Map<string, Promise<FileHandle>>();
  /** A new buffer for each tile costs more than reading into it. */
  private readonly unused: ArrayBufferLike[] = [];

  async read(file: string, { start, length }: TilePlace): Promise<Buffer> {
    const handle = await (this.files.get(file) ?? this.open(file));
    const spare = this.unused.pop();
    const tile =
      spare && spare.byteLength >= length ? Buffer.from(spare, 0, length) : Buffer.allocUnsafeSlow(length);
    const bytesRead = await syncWithinBudget(
      () => readSync(handle.fd, tile, 0, length, start),
      async () => (await handle.read(tile, 0, length, start)).bytesRead,
    );
    if (bytesRead < length) throw new Error(`${file} is cut short.`);
    return tile;
  }

  /** Takes back a tile, or a part of one, that nothing will look at again. */
  readonly recycle = ({ buffer }: Buffer): void => {
    if (buffer.byteLength <= MAX_REUSED_BYTES && this.unused.length < MAX_UNUSED) this.unused.push(buffer);
  };

  /** An open file stays readable after it has been removed. */
  closeAll(): void {
    for (const [file, opening] of this.files) this.close(file, opening);
  }

  private open(file: string): Promise<FileHandle> {
    const opening = open(file, 'r');
    this.files.set(file, opening);
    const close = () => this.close(file, opening);
    opening.then(() => setTimeout(close, KEEP_OPEN_MS).unref(), close);
    return opening;
  }

  private close(file: string, opening: Promise<FileHandle>): void {
    if (this.files.get(file) !== opening) return;
    this.files.delete(file);
    // A FileHandle closes only after its pending reads.
    opening.then((handle) => handle.close()).catch(() => undefined);
  }
}
