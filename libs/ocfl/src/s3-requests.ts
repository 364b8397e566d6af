import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { failed, statusOf } from './s3-client.js';

const CONFLICT_ATTEMPTS = 5;
const CONFLICT_PAUSE_MS = 50;

export type Send<T> = (options: { abortSignal: AbortSignal }) => Promise<T>;

const silence = (timeoutMs: number) => new Error(`no answer for ${timeoutMs / 1000} s`);

/**
 * Gives one request a deadline of its own. A 409 says that it met another request for the same key and had no
 * effect, so it is sent again; the SDK does not do that.
 */
export async function request<T>(send: Send<T>, timeoutMs: number): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    const waiting = new AbortController();
    const deadline = setTimeout(() => waiting.abort(), timeoutMs);
    try {
      return await send({ abortSignal: waiting.signal });
    } catch (error) {
      if (waiting.signal.aborted) throw silence(timeoutMs);
      if (statusOf(error) !== 409 || attempt === CONFLICT_ATTEMPTS) throw error;
    } finally {
      clearTimeout(deadline);
    }
    await sleep(CONFLICT_PAUSE_MS * 2 ** attempt * Math.random());
  }
}

/** A body that fails when the store stalls. The time that its reader takes does not count. */
export function failingOnStall(body: Readable, timeoutMs: number): Readable {
  const watch = () => setTimeout(() => body.destroy(silence(timeoutMs)), timeoutMs).unref();
  async function* chunks() {
    let deadline = watch();
    try {
      for await (const chunk of body) {
        clearTimeout(deadline);
        yield chunk;
        deadline = watch();
      }
    } catch (error) {
      // The error is expected if the reader has destroyed the stream.
      if (!stream.destroyed) failed(error);
    } finally {
      clearTimeout(deadline);
    }
  }
  const stream: Readable = Readable.from(chunks(), { objectMode: false }).once('close', () => body.destroy());
  body.on('error', () => undefined);
  return stream;
}
