import BetterSqlite3 from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

export interface ThreadQuery {
  file: string;
  text: string;
  values: unknown[];
  /** Shared with the main thread, which sets it to stop the query. */
  stopFlag: Int32Array;
}

/** An error loses its code on the way between threads, so it is sent as data. */
export type ThreadAnswer = { rows: unknown[] } | { code: unknown; message: string };

const statements = new LRUCache<string, BetterSqlite3.Statement>({ max: 50 });
let connection: BetterSqlite3.Database | undefined;
let currentFlag: Int32Array = new Int32Array(1);

function connect(file: string): BetterSqlite3.Database {
  const opened = new BetterSqlite3(file, { readonly: true });
  opened.pragma('temp_store = MEMORY');
  // Each thread would keep 16 MB of the pages that the system has cached already.
  opened.pragma('cache_size = -4000');
  // The driver cannot interrupt a query, and a thread cannot be ended while it is inside one.
  opened.function('still_wanted', () => {
    if (Atomics.load(currentFlag, 0) !== 0) throw new Error('The query was stopped.');
    return 1;
  });
  return opened;
}

/** What each thread of `ReadThreads` runs. */
export default function read({ file, text, values, stopFlag }: ThreadQuery): ThreadAnswer {
  currentFlag = stopFlag;
  try {
    connection ??= connect(file);
    const statement = statements.get(text) ?? connection.prepare(text);
    statements.set(text, statement);
    return { rows: statement.all(values) };
  } catch (error) {
    const { code, message } = error as Error & { code?: unknown };
    return { code, message };
  }
}
