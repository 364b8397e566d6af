import type { DataSourceOptions, EntityManager } from 'typeorm';
import type { LongReads } from './long-reads.js';

export interface Schema extends Pick<DataSourceOptions, 'entities' | 'migrations'> {
  /** What an operator can do when its file is damaged. */
  remedy: string;
}

export interface WriteOptions {
  /** Reads can see a transaction before it is flushed. A database that is not shared says so then, for what was remembered to be forgotten. */
  onVisible?: () => void;
  /** Begins the transaction without waiting for its turn. It may write only rows that no other transaction can touch. */
  beforeTurn?: (manager: EntityManager) => Promise<void>;
}

export interface Database {
  /** Whether other processes write it too, so that nothing read from it may be remembered. */
  readonly isShared: boolean;
  readonly read: EntityManager;
  readonly longReads: LongReads;
  /** Set once its file is known to be damaged. A database server looks after its own files. */
  readonly damage?: Error | undefined;
  /** Reads the whole file in the background, to find damage before a request does. */
  check?(): Promise<void>;
  /** One transaction, which ends when it is flushed. They take turns. */
  write<T>(work: (manager: EntityManager) => Promise<T>, options?: WriteOptions): Promise<T>;
  /** Reads that all see one moment. */
  atOneMoment<T>(work: (manager: EntityManager) => AsyncIterable<T>): AsyncIterable<T>;
  /** Drops the old copies of rows that it keeps by itself, where it can. False, at once, if a reader is in the way. */
  forgetOldRows(): Promise<boolean>;
  /** Clears what is left of removed rows in its file, a step at a time. It reads the whole file. */
  clearUnusedSpace?(signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** Not TypeORM's own transaction: it loses count of its nesting when SQLite rolls back on a full disk. */
export async function inTransaction<T>(
  manager: EntityManager,
  begin: string,
  work: (manager: EntityManager) => Promise<T>,
): Promise<T> {
  try {
    await manager.query(begin);
    const result = await work(manager);
    await manager.query('COMMIT');
    return result;
  } catch (error) {
    await manager.query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}
