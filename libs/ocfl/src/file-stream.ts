import { type FileHandle, open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { ByteRange } from './storage.js';

const [CHUNK, LENT_CHUNK] = [256 * 1024, 1024 * 1024];

/** A stretch of a file. It closes the file when it ends or is destroyed. */
export class FileStream extends Readable {
  constructor(
    private readonly handle: FileHandle,
    private position: number,
    private readonly end: number,
  ) {
    super({ highWaterMark: CHUNK });
  }

  /**
   * In place of reading it as a stream. A chunk holds only until the next is asked for: new buffers
   * for a whole file cost more than reading it.
   */
  async *lend(): AsyncGenerator<Buffer> {
    let [filling, spare] = [this.newBuffer(LENT_CHUNK), undefined as Buffer | undefined];
    let next = this.fill(filling);
    try {
      for (let chunk = await next; chunk.length > 0; chunk = await next) {
        [filling, spare] = [spare ?? this.newBuffer(LENT_CHUNK), filling];
        next = this.fill(filling);
        // It is awaited after the chunk has been used.
        next.catch(() => undefined);
        yield chunk;
      }
    } finally {
      this.destroy();
    }
  }

  override _read(): void {
    this.fill(this.newBuffer(CHUNK)).then(
      (chunk) => this.push(chunk.length > 0 ? chunk : null),
      (error: unknown) => this.destroy(error as Error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.handle.close().then(() => done(error), done);
  }

  private newBuffer(most: number): Buffer {
    return Buffer.allocUnsafe(Math.max(Math.min(most, this.end - this.position), 0));
  }

  private async fill(buffer: Buffer): Promise<Buffer> {
    const length = Math.min(buffer.length, this.end - this.position);
    const { bytesRead } =
      length > 0 ? await this.handle.read(buffer, 0, length, this.position) : { bytesRead: 0 };
    this.position += bytesRead;
    return buffer.subarray(0, bytesRead);
  }
}

/** For a reader that keeps no chunk. */
export const passingChunks = (chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> =>
  chunks instanceof FileStream ? chunks.lend() : chunks;

export async function openFile(file: string, range?: ByteRange): Promise<{ stream: Readable; size: number }> {
  const handle = await open(file, 'r');
  try {
    const { size } = await handle.stat();
    return { size, stream: new FileStream(handle, range?.start ?? 0, range ? range.end + 1 : size) };
  } catch (error) {
    await handle.close();
    throw error;
  }
}
