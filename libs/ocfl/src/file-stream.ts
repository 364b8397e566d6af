import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { ByteRange } from '@scrinium/model';
import { releaseBuffers, reserveBuffers } from './download-budget.js';
import { quickFs } from './quick-fs.js';

const CHUNK = 256 * 1024;
const SMALL_CHUNK = 64 * 1024;
const LARGE_CHUNK = 1024 * 1024;
/** Two for each file that an audit reads at once. */
const MAX_UNUSED = 8;

/** Closes the file of a stream that was dropped unread. */
const dropped = new FinalizationRegistry<number>((fd) => void quickFs.close(fd).catch(() => undefined));

/** A byte range of a file. It closes the file when it ends or is destroyed. */
export class FileStream extends Readable {
  private reading = Promise.resolve(0);

  constructor(
    private readonly fd: number,
    private position: number,
    private readonly end: number,
  ) {
    super({ highWaterMark: CHUNK });
    dropped.register(this, fd, this);
  }

  /**
   * The chunks of a download, in place of reading it as a stream. Each is valid only until the next is asked for.
   * They come through one small buffer until the budget for downloads has room for two large ones.
   */
  async *lend(): AsyncGenerator<Buffer> {
    let small: Buffer | undefined;
    let reserved = 0;
    try {
      for (let sent = 0; ;) {
        const wanted = 2 * Math.min(LARGE_CHUNK, this.end - this.position);
        if (wanted > 2 * SMALL_CHUNK && reserveBuffers(wanted, sent)) {
          reserved = wanted;
          yield* this.readAhead([]);
          return;
        }
        const chunk = await this.fill((small ??= this.newBuffer(SMALL_CHUNK)));
        if (chunk.length === 0) return;
        sent += chunk.length;
        yield chunk;
      }
    } finally {
      releaseBuffers(reserved);
      this.destroy();
    }
  }

  /**
   * Fills one large buffer while the caller uses the other, since new buffers for a whole file cost more than
   * reading it. Buffers come from `unused`, and go there at the file's end.
   */
  async *readAhead(unused: Buffer[]): AsyncGenerator<Buffer> {
    const take = () => unused.pop() ?? this.newBuffer(LARGE_CHUNK);
    let filling = take();
    let spare = undefined as Buffer | undefined;
    let next = this.fill(filling);
    try {
      for (let chunk = await next; chunk.length > 0; chunk = await next) {
        [filling, spare] = [spare ?? take(), filling];
        next = this.fill(filling);
        // A failed read must not count as unhandled while the caller uses the chunk before it.
        next.catch(() => undefined);
        yield chunk;
      }
      // Buffers are not returned after an early end, when a read can still be filling one.
      for (const buffer of [filling, spare])
        if (buffer?.length === LARGE_CHUNK && unused.length < MAX_UNUSED) unused.push(buffer);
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
    dropped.unregister(this);
    // The pending read ends first, because the system may give the descriptor to another file at once.
    const close = () => quickFs.close(this.fd);
    this.reading.then(close, close).then(() => done(error), done);
  }

  private newBuffer(most: number): Buffer {
    return Buffer.allocUnsafe(Math.max(Math.min(most, this.end - this.position), 0));
  }

  private async fill(buffer: Buffer): Promise<Buffer> {
    if (this.destroyed) throw new Error('The file was closed while it was read.');
    const length = Math.min(buffer.length, this.end - this.position);
    if (length > 0) this.reading = quickFs.fill(this.fd, buffer.subarray(0, length), this.position);
    const bytesRead = length > 0 ? await this.reading : 0;
    this.position += bytesRead;
    return buffer.subarray(0, bytesRead);
  }
}

/** New buffers for each file make the garbage collector run often. Downloads do not use this pool, as a socket can hold on to a chunk. */
const unusedBuffers: Buffer[] = [];

/** Reads through pooled buffers. Each chunk is valid only until the next is asked for. */
export const passingChunks = (chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> =>
  chunks instanceof FileStream ? chunks.readAhead(unusedBuffers) : chunks;

export async function openFile(file: string, range?: ByteRange): Promise<{ stream: Readable; size: number }> {
  const fd = await quickFs.open(file, 'r');
  try {
    const { size } = await quickFs.stat(fd);
    return { size, stream: new FileStream(fd, range?.start ?? 0, range ? range.end + 1 : size) };
  } catch (error) {
    await quickFs.close(fd);
    throw error;
  }
}

/** Like `createReadStream`, which spends four calls in threads and two whole buffers on even the smallest file. */
export function streamOf(file: string): Readable & { path: string } {
  async function* chunks(): AsyncGenerator<Buffer> {
    const whole = await quickFs.readAtOnce(file);
    if (whole) yield whole;
    else yield* createReadStream(file, { highWaterMark: CHUNK });
  }
  return Object.assign(Readable.from(chunks(), { objectMode: false }), { path: file });
}
