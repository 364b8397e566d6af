import { codeOf } from '@scrinium/model';
import BetterSqlite3 from 'better-sqlite3';
import { DamagedDatabase, isCorruption } from './damage.js';

export interface FolderLock {
  release(): void;
}

/**
 * Undefined if another process holds the lock. Node has no file locks, but SQLite takes the operating
 * system's, which ends with its process however that ends.
 */
export function tryLock(file: string): FolderLock | undefined {
  const connection = new BetterSqlite3(file, { timeout: 0 });
  try {
    connection.pragma('journal_mode = MEMORY');
    connection.exec('BEGIN EXCLUSIVE');
    return { release: () => void connection.close() };
  } catch (error) {
    connection.close();
    if (codeOf(error) === 'SQLITE_BUSY') return undefined;
    throw isCorruption(error) ? new DamagedDatabase(file, 'It holds no data: delete it.', error) : error;
  }
}
