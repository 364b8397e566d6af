import type { DataSourceOptions, EntityManager } from 'typeorm';

export type Schema = Pick<DataSourceOptions, 'entities' | 'migrations'>;

export interface Database {
  /** Whether other processes write it too, so that nothing read from it may be remembered. */
  readonly isShared: boolean;
  readonly read: EntityManager;
  /**
   * One transaction, which ends when it is flushed. They take turns. Reads can see it sooner, so a database
   * that is not shared calls `onVisible` then, for what was remembered to be forgotten.
   */
  write<T>(work: (manager: EntityManager) => Promise<T>, onVisible?: () => void): Promise<T>;
  /** Reads that all see one moment. */
  atOneMoment<T>(work: (manager: EntityManager) => AsyncIterable<T>): AsyncIterable<T>;
  /** Drops the old copies of rows that it keeps by itself, where it can. */
  forgetOldRows(): Promise<void>;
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
