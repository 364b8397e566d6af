import { LRUCache } from 'lru-cache';

const MAX_BYTES = 16 * 1024 * 1024;

/** Remembers rows between writes. It is exact where one process writes the database, and keeps nothing where several do. */
export class ReadCache<T extends object> {
  private readonly rows = new LRUCache<string, T>({
    maxSize: MAX_BYTES,
    sizeCalculation: (row) => JSON.stringify(row).length,
  });
  private writes = 0;

  constructor(private readonly database: { isShared: boolean }) {}

  async get(key: string, load: () => Promise<T | undefined>): Promise<T | undefined> {
    const known = this.rows.get(key);
    if (known) return known;
    const writesBefore = this.writes;
    const row = await load();
    // A row that was read while a write ended may be the old one.
    if (row && !this.database.isShared && this.writes === writesBefore) this.rows.set(key, deepFreeze(row));
    return row;
  }

  /** Call as soon as reads can see a write. */
  forget(keys: Iterable<string> | 'all'): void {
    this.writes++;
    if (keys === 'all') this.rows.clear();
    else for (const key of keys) this.rows.delete(key);
  }
}

/** Callers share a row that is kept, so none may change it. */
function deepFreeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
