import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { digestOfStream, streamOf } from '@scrinium/ocfl';

/** A record or a policy that is larger is compared by its bytes alone. */
export const MAX_RECORD_BYTES = 32 * 1024 * 1024;

/** Bytes in the source. A file is hashed only when that is asked for, so that a resumed proof need not read it again. */
export interface SourceContent {
  /** Changes when the bytes do. */
  stamp: string;
  /** SHA-512, in hex. */
  digest(): Promise<string>;
  /** For records and policies. Undefined if it is too large, cannot be read, or is known to be neither XML nor other text. */
  bytes(): Promise<Buffer | undefined>;
}

export async function contentOfFile(path: string): Promise<SourceContent> {
  const { size, mtimeMs, ctimeMs } = await stat(path);
  let digest: Promise<string> | undefined;
  return {
    stamp: `${size} ${mtimeMs} ${ctimeMs}`,
    digest: () => (digest ??= digestOfStream(streamOf(path))),
    bytes: async () => (size > MAX_RECORD_BYTES ? undefined : readFile(path).catch(() => undefined)),
  };
}

/** A `Keep` for a source's objects. What is not a file of its own can be read only once, so it is hashed now. */
export async function contentOfStream(stream: Readable): Promise<SourceContent> {
  if ('path' in stream) {
    stream.on('error', () => undefined).destroy();
    return contentOfFile(String(stream.path));
  }
  const hash = createHash('sha512');
  let held: Buffer[] | undefined = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    hash.update(chunk);
    if (size === 0 && !mayBeText(chunk)) held = undefined;
    size += chunk.length;
    if (size > MAX_RECORD_BYTES) held = undefined;
    held?.push(chunk);
  }
  const digest = hash.digest('hex');
  return {
    stamp: digest,
    digest: () => Promise.resolve(digest),
    bytes: () => Promise.resolve(held && Buffer.concat(held)),
  };
}

/** Whether it starts like XML, JSON or Turtle, after any byte order mark. */
const mayBeText = (start: Buffer): boolean =>
  /^[\s\0\xBB\xBF\xEF\xFE\xFF]*([<{[@#_]|$)/.test(start.toString('latin1', 0, 256));
