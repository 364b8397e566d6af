import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for the work, but no longer than `ms`. The work goes on regardless. */
export async function waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  const timeout = sleep(ms, undefined, { signal: timer.signal, ref: false });
  await Promise.race([work, timeout]).finally(() => timer.abort());
}

/** A sleep that a stop cuts short. */
export const pause = (ms: number, signal: AbortSignal): Promise<void> =>
  sleep(ms, undefined, { signal }).catch(() => undefined);
