import { listed, MAX_LISTED } from '@scrinium/model';
import BetterSqlite3 from 'better-sqlite3';

// Maps for what must be known of every object of a source. They are on disk, so that memory does not grow with it.

const CACHE_KIB = 1024;
const PAGE_ROWS = 200;

/** SQLite deletes a database without a name when it is collected, or when the process ends in whatever way. */
function temporaryDatabase(schema: string): BetterSqlite3.Database {
  return new BetterSqlite3('').exec(
    `PRAGMA journal_mode = OFF; PRAGMA cache_size = -${CACHE_KIB}; ${schema}; BEGIN`,
  );
}

/** Reads a page at a time, because a database with an open cursor takes no writes. */
function* paged<Row extends { key: string }>(
  after: BetterSqlite3.Statement<[string], Row>,
  from = '',
): Generator<Row> {
  for (let rows = after.all(from); rows.length > 0; rows = after.all(rows.at(-1)?.key ?? '')) yield* rows;
}

/** Values are kept as JSON, so `get` gives a copy. Keys are not empty, and come in the order of their code points. */
export class TemporaryMap<Value> {
  private readonly database = temporaryDatabase('CREATE TABLE item (key TEXT PRIMARY KEY, value TEXT)');
  private readonly select = this.database
    .prepare<[string], string>('SELECT value FROM item WHERE key = ?')
    .pluck();
  private readonly upsert = this.database.prepare('INSERT OR REPLACE INTO item VALUES (?, ?)');
  private readonly remove = this.database.prepare('DELETE FROM item WHERE key = ?');
  private readonly after = this.database.prepare<[string], { key: string; value: string }>(
    `SELECT key, value FROM item WHERE key > ? ORDER BY key LIMIT ${PAGE_ROWS}`,
  );
  private count = 0;

  get size(): number {
    return this.count;
  }

  has(key: string): boolean {
    return this.select.get(key) !== undefined;
  }

  get(key: string): Value | undefined {
    const json = this.select.get(key);
    return json === undefined ? undefined : (JSON.parse(json) as Value);
  }

  set(key: string, value: Value): void {
    if (!this.has(key)) this.count++;
    this.upsert.run(key, JSON.stringify(value));
  }

  delete(key: string): void {
    this.count -= this.remove.run(key).changes;
  }

  *keys(): Generator<string> {
    for (const { key } of paged(this.after)) yield key;
  }

  /** The rest of each key that goes on after `prefix`. */
  *keysUnder(prefix: string): Generator<string> {
    for (const { key } of paged(this.after, prefix)) {
      if (!key.startsWith(prefix)) return;
      yield key.slice(prefix.length);
    }
  }

  *values(): Generator<Value> {
    for (const [, value] of this) yield value;
  }

  *[Symbol.iterator](): Generator<[string, Value]> {
    for (const { key, value } of paged(this.after)) yield [key, JSON.parse(value) as Value];
  }
}

export class TemporarySet {
  private readonly map = new TemporaryMap<1>();

  get size(): number {
    return this.map.size;
  }

  has(value: string): boolean {
    return this.map.has(value);
  }

  add(value: string): void {
    this.map.set(value, 1);
  }

  delete(value: string): void {
    this.map.delete(value);
  }

  /** The first few, and how many more there are. */
  listed(nameOf = (value: string) => value): string {
    const first: string[] = [];
    for (const value of this) if (first.push(nameOf(value)) === MAX_LISTED) break;
    return listed(first, ', ', this.size);
  }

  [Symbol.iterator](): Generator<string> {
    return this.map.keys();
  }
}

/** A set of texts under each key. */
export class TemporaryMultiMap {
  private readonly database = temporaryDatabase(
    'CREATE TABLE item (key TEXT, value TEXT, PRIMARY KEY (key, value)) WITHOUT ROWID',
  );
  private readonly insert = this.database.prepare('INSERT OR IGNORE INTO item VALUES (?, ?)');
  private readonly one = this.database.prepare('SELECT 1 FROM item WHERE key = ? AND value = ?');
  private readonly all = this.database
    .prepare<[string], string>('SELECT value FROM item WHERE key = ? ORDER BY value')
    .pluck();
  private readonly after = this.database.prepare<[string], { key: string }>(
    `SELECT DISTINCT key FROM item WHERE key > ? ORDER BY key LIMIT ${PAGE_ROWS}`,
  );

  has(key: string, value: string): boolean {
    return this.one.get(key, value) !== undefined;
  }

  get(key: string): string[] {
    return this.all.all(key);
  }

  add(key: string, value: string): void {
    this.insert.run(key, value);
  }

  *keys(): Generator<string> {
    for (const { key } of paged(this.after)) yield key;
  }
}
