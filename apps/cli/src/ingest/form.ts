import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Sending } from '../client.js';

const CHUNK_BYTES = 256 * 1024;

/** A multipart form of fields and then files, by their names. Unlike `FormData`, it streams. */
export function formOf(
  fields: Record<string, string | boolean | undefined>,
  files: Record<string, AsyncIterable<Buffer> | Buffer[]>,
  headers: Record<string, string> = {},
): Sending {
  const boundary = randomUUID();
  const part = (name: string) => `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  async function* body(): AsyncGenerator<Buffer | string> {
    for (const [name, value] of Object.entries(fields))
      if (value !== undefined) yield `${part(name)}\r\n\r\n${String(value)}\r\n`;
    for (const [name, bytes] of Object.entries(files)) {
      yield `${part(name)}; filename="file"\r\n\r\n`;
      yield* bytes;
      yield '\r\n';
    }
    yield `--${boundary}--\r\n`;
  }
  return {
    headers: { ...headers, 'Content-Type': `multipart/form-data; boundary=${boundary}` },
    body: Readable.from(body()),
  };
}

/** It opens the file only when it is read. */
export async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  yield* createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
}
