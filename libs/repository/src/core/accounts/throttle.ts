import { because, ScriniumError } from '@scrinium/model';
import { LRUCache } from 'lru-cache';

type Counted = 'failed sign-ins' | 'requests';

export function tooMany(what: Counted, waitMs: number): ScriniumError {
  const seconds = Math.ceil(waitMs / 1000);
  return new ScriniumError('too-many-attempts', `Too many ${what}. Try again in ${seconds} seconds.`, {
    retryAfter: seconds,
    ...(what === 'requests'
      ? because('too-many-requests', { minutes: Math.ceil(seconds / 60) })
      : { parameters: { seconds } }),
  });
}

/** Allows so many attempts for each key within a time. */
export class Throttle {
  /** With `max`, it would set aside the room for all of them at the start. */
  private readonly failures = new LRUCache<string, { count: number; until: number }>({
    maxSize: 100_000,
    sizeCalculation: () => 1,
  });

  constructor(
    private readonly allowed: number,
    private readonly windowMs = 5 * 60 * 1000,
    private readonly what: Counted = 'failed sign-ins',
  ) {}

  check(key: string): void {
    const { count, until } = this.current(key);
    if (count >= this.allowed) throw tooMany(this.what, until - Date.now());
  }

  /** Counts an attempt before its result is known, so that attempts sent together are counted too. */
  charge(key: string): void {
    const entry = this.current(key);
    entry.count++;
    this.failures.set(key, entry);
  }

  refund(key: string): void {
    const entry = this.current(key);
    if (--entry.count <= 0) this.failures.delete(key);
  }

  private current(key: string): { count: number; until: number } {
    const entry = this.failures.get(key);
    return entry && entry.until > Date.now() ? entry : { count: 0, until: Date.now() + this.windowMs };
  }
}
