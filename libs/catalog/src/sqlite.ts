import { type FileHandle, open } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { Turns } from '@scrinium/model';
import type BetterSqlite3 from 'better-sqlite3';
import { DataSource, type EntityManager } from 'typeorm';
import { type Database, inTransaction, type Schema } from './database.js';

interface Batch {
  works: ((manager: EntityManager) => Promise<void>)[];
  whenVisible: (() => void)[];
  flushed: Promise<void>;
}

/**
 * An SQLite file. TypeORM has one connection per data source, and transactions that share it undo
 * each other. So writes take turns on one connection, and reads use a second.
 */
export class Sqlite implements Database {
  readonly isShared = false;
  private readonly turns = new Turns();
  private batch: Batch | undefined;

  private constructor(
    private readonly writer: DataSource,
    private readonly reader: DataSource,
    private readonly writeAheadLog?: FileHandle,
  ) {}

  static async open(file: string, schema: Schema): Promise<Sqlite> {
    const writer = await new DataSource({
      ...schema,
      type: 'better-sqlite3',
      database: file,
      migrationsRun: true,
      prepareDatabase: (connection: BetterSqlite3.Database) => {
        connection.pragma('journal_mode = WAL');
        // FULL only adds a flush of the log to each commit, on the one thread. `write` makes that flush on another.
        connection.pragma('synchronous = NORMAL');
        // What is purged or revoked must not linger in free pages.
        connection.pragma('secure_delete = ON');
        // A savepoint would otherwise keep its pages in a file.
        connection.pragma('temp_store = MEMORY');
      },
    }).initialize();
    return new Sqlite(writer, await openReader(file, schema), await open(`${file}-wal`, 'r+'));
  }

  /** For commands that run beside the server. */
  static async openToRead(file: string, schema: Schema): Promise<Sqlite> {
    const reader = await openReader(file, schema);
    return new Sqlite(reader, reader);
  }

  get read(): EntityManager {
    return this.reader.manager;
  }

  /** Writes that wait share a transaction, and so one flush. Each still fails alone. */
  async write<T>(work: (manager: EntityManager) => Promise<T>, onVisible?: () => void): Promise<T> {
    this.batch ??= this.newBatch();
    const { works, whenVisible, flushed } = this.batch;
    if (onVisible) whenVisible.push(onVisible);
    let outcome: Promise<T> | undefined;
    works.push(async (manager) => {
      if (works.length > 1) return inSavepoint(manager, () => (outcome = work(manager)));
      // A savepoint slows a long write down, and one that is alone needs none.
      outcome = work(manager);
      await outcome;
    });
    await flushed;
    return outcome as Promise<T>;
  }

  private newBatch(): Batch {
    const works: Batch['works'] = [];
    const whenVisible: Batch['whenVisible'] = [];
    const flushed = this.turns.take(['write'], async () => {
      await setImmediate();
      this.batch = undefined;
      await inTransaction(this.writer.manager, 'BEGIN IMMEDIATE', async (manager) => {
        for (const work of works) await work(manager);
      });
      for (const tell of whenVisible) tell();
      await this.writeAheadLog?.sync();
    });
    return { works, whenVisible, flushed };
  }

  /** Only for one that is open to read, as all reads share its connection. */
  async *atOneMoment<T>(work: (manager: EntityManager) => AsyncIterable<T>): AsyncIterable<T> {
    await this.read.query('BEGIN');
    try {
      yield* work(this.read);
    } finally {
      await this.read.query('COMMIT');
    }
  }

  /** Empties the write-ahead log, which holds old copies of rows. */
  async forgetOldRows(): Promise<void> {
    await this.turns.take(['write'], () => this.writer.query('PRAGMA wal_checkpoint(TRUNCATE)'));
  }

  async close(): Promise<void> {
    await this.turns.idle();
    await this.writeAheadLog?.close();
    await this.reader.destroy();
    if (this.writer.isInitialized) await this.writer.destroy();
  }
}

/** Undoes work that fails, and fails only if that cannot be done. */
async function inSavepoint(manager: EntityManager, work: () => Promise<unknown>): Promise<void> {
  await manager.query('SAVEPOINT one');
  await work().catch((error: unknown) =>
    // SQLite has rolled it all back where the disk is full.
    manager.query('ROLLBACK TO one').catch(() => Promise.reject(error as Error)),
  );
  await manager.query('RELEASE one');
}

function openReader(file: string, { entities }: Schema): Promise<DataSource> {
  return new DataSource({
    type: 'better-sqlite3',
    database: file,
    entities,
    readonly: true,
  }).initialize();
}
