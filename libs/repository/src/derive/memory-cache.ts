import { LRUCache } from 'lru-cache';
import type { DerivativeCache } from '../platform/derivative-cache.js';

export interface MemoryKey {
  digest: string;
  /** Needed where a digest has several values. */
  variant?: string | number;
}

const nameOf = ({ digest, variant }: MemoryKey): string =>
  variant === undefined ? digest : `${digest} ${variant}`;

/** Values in memory that were made from a stored file. `DerivativeCache.evict` drops them with that file's derivatives. */
export class MemoryCache<Value extends object> {
  private readonly values: LRUCache<string, Value>;
  private evictions = 0;

  constructor(cache: Pick<DerivativeCache, 'onEviction'>, limits: LRUCache.Options<string, Value, unknown>) {
    this.values = new LRUCache(limits);
    cache.onEviction((digests) => this.evict(digests));
  }

  get(key: MemoryKey): Value | undefined {
    return this.values.get(nameOf(key));
  }

  set(key: MemoryKey, value: Value): void {
    this.values.set(nameOf(key), value);
  }

  /** Keeps what `read` gives, unless an eviction came meanwhile: the value may be from a file that has just gone. */
  async load<Found extends Value | undefined>(key: MemoryKey, read: () => Promise<Found>): Promise<Found> {
    const before = this.evictions;
    const value = await read();
    if (value && this.evictions === before) this.set(key, value);
    return value;
  }

  private evict(digests: string[] | 'all'): void {
    this.evictions++;
    if (digests === 'all') {
      this.values.clear();
      return;
    }
    const evicted = new Set(digests);
    // Expired values are not listed, and would otherwise stay in memory.
    this.values.purgeStale();
    for (const name of [...this.values.keys()])
      if (evicted.has(name.split(' ', 1)[0] ?? '')) this.values.delete(name);
  }
}
