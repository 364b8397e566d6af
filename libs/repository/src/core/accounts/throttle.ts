import { ScriniumError } from '@scrinium/model';
import { LRUCache } from 'lru-cache';

const WINDOW_MS = 5 * 60 * 1000;

/** Allows so many failures for each key in five minutes. */
export class Throttle {
  private readonly failures = new LRUCache<string, { count: number; until: number }>({ max: 100_000 });

  constructor(private readonly allowed: number) {}

  check(key: string): void {
    const { count, until } = this.current(key);
    if (count < this.allowed) return;
    const retryAfter = Math.ceil((until - Date.now()) / 1000);
    throw new ScriniumError(
      'too-many-attempts',
      `Too many failed sign-ins. Try again in ${retryAfter} seconds.`,
      {
        retryAfter,
        parameters: { seconds: retryAfter },
      },
    );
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
    return entry && entry.until > Date.now() ? entry : { count: 0, until: Date.now() + WINDOW_MS };
  }
}
