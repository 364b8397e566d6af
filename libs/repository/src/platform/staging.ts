import { createHash, randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { createReadStream } from 'node:fs';
import { type FileHandle, link, open } from 'node:fs/promises';
import { join } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type FileType, HEAD_BYTES, identify, identifyFile } from '@scrinium/media';
import { ScriniumError } from '@scrinium/model';
import { digestOfStream, openFile, quickFs, writeFlushed } from '@scrinium/ocfl';

/** Kept free, so that a commit that has begun can also be indexed or undone. */
const RESERVE_BYTES = 2 * 1024 * 1024;
/** One abort reason for all requests, as making an Error captures a stack trace, which is slow. */
const DISCARDED = new Error('The request has ended.');
const WRITE_BUFFER = 1024 * 1024;
const FLUSH_EVERY = 64 * 1024 * 1024;

/** Bytes on disk, flushed, hashed and identified, that are not yet part of an object. */
export interface StagedFile {
  file: string;
  size: number;
  /** SHA-512, in hex. */
  digest: string;
  type: FileType;
}

export class Staging {
  constructor(readonly folder: string) {}

  /** Runs one request's work, and then removes whatever it staged and did not commit. */
  async receiving<T>(work: (intake: Intake) => Promise<T>): Promise<T> {
    const intake = this.intake();
    try {
      return await work(intake);
    } finally {
      await intake.discard();
    }
  }

  /** For work that outlasts its request. The caller discards it. */
  intake(): Intake {
    return new Intake(this.folder);
  }

  async checkRoom(bytes: number): Promise<void> {
    const { bavail, bsize, blocks } = await quickFs.room(this.folder);
    // Some network file systems report no size at all.
    if (blocks > 0 && bavail * bsize < bytes + RESERVE_BYTES) throw storageFull();
  }
}

export function storageFull(): ScriniumError {
  return new ScriniumError('storage-full', "The server's disk has no room for this. Nothing was changed.");
}

export class Intake {
  private readonly files: string[] = [];
  private readonly writing: Promise<unknown>[] = [];
  private readonly stop = new AbortController();

  constructor(private readonly folder: string) {
    setMaxListeners(0, this.stop.signal);
  }

  /** `checkSize` throws to end the transfer early. */
  stage(source: Readable, checkSize: (size: number) => void): Promise<StagedFile> {
    const file = join(this.folder, randomUUID());
    this.files.push(file);
    const staged = this.write(source, file, checkSize);
    this.writing.push(staged.catch(() => undefined));
    return staged;
  }

  /** Stages a file that is flushed and never changes again. Where it can, it makes no copy. */
  async adopt(original: string): Promise<StagedFile> {
    const file = join(this.folder, randomUUID());
    this.files.push(file);
    try {
      await link(original, file);
    } catch {
      return this.stage(createReadStream(original), () => undefined);
    }
    const { stream, size } = await openFile(file);
    return { file, size, digest: await digestOfStream(stream), type: await identifyFile(file) };
  }

  async discard(): Promise<void> {
    this.stop.abort(DISCARDED);
    await Promise.all(this.writing);
    // What cannot be removed now goes at the next start; it must not fail a write that succeeded.
    await Promise.allSettled(this.files.map((file) => quickFs.remove(file)));
  }

  private async write(
    source: Readable,
    file: string,
    checkSize: (size: number) => void,
  ): Promise<StagedFile> {
    const hash = createHash('sha512');
    let size = 0;
    async function* measured(): AsyncGenerator<Buffer> {
      for await (const chunk of source.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        checkSize((size += chunk.length));
        hash.update(chunk);
        yield chunk;
      }
    }
    // Its errors come through the iterator.
    addAbortSignal(this.stop.signal, source).on('error', () => undefined);
    const head = await writeChunks(file, measured()).catch((error: unknown) => {
      source.destroy(error as Error);
      throw error;
    });
    return { file, size, digest: hash.digest('hex'), type: await identify(file, head, size) };
  }
}

/** Writes and flushes a new file, and gives its first bytes. */
async function writeChunks(file: string, chunks: AsyncGenerator<Buffer>): Promise<Buffer> {
  const first: Buffer[] = [];
  for (let size = 0; size <= HEAD_BYTES;) {
    const next = await chunks.next();
    if (next.done) {
      // Setting up a stream costs more than writing a small file.
      const whole = Buffer.concat(first);
      await writeFlushed(file, whole);
      return whole;
    }
    first.push(next.value);
    size += next.value.length;
  }
  const handle = await open(file, 'wx');
  try {
    const target = handle.createWriteStream({ highWaterMark: WRITE_BUFFER, flush: true });
    for (const chunk of first) target.write(chunk);
    await pipeline(flushingBehind(chunks, handle), target);
  } finally {
    await handle.close();
  }
  return Buffer.concat(first, HEAD_BYTES);
}

/** Flushes while more bytes arrive, so that little is left to wait for after the last. */
async function* flushingBehind(chunks: AsyncIterable<Buffer>, handle: FileHandle): AsyncGenerator<Buffer> {
  let unflushed = 0;
  let flushing = Promise.resolve();
  for await (const chunk of chunks) {
    yield chunk;
    unflushed += chunk.length;
    if (unflushed < FLUSH_EVERY) continue;
    await flushing;
    [unflushed, flushing] = [0, handle.datasync()];
    flushing.catch(() => undefined);
  }
  // The system reports a failed write once, so the last flush would not repeat it.
  await flushing;
}
