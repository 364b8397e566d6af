import { type FileHandle, open } from 'node:fs/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { KeyedMutex } from '@scrinium/model';
import type BetterSqlite3 from 'better-sqlite3';
import { DataSource, type DataSourceOptions, type EntityManager } from 'typeorm';
import { checkElsewhere, DamagedDatabase, isCorruption } from './damage.js';
import { type Database, inTransaction, type Schema, type WriteOptions } from './database.js';
import { LongReads } from './long-reads.js';
import { withReadable } from './read-only.js';
import { READ_THREADS, ReadThreads } from './read-threads.js';
import { type Parameters, sql } from './sql.js';
import { clearUnusedSpace } from './unused-space.js';

const BUSY_MS = 5000;
const READER_WAIT_MS = 50;
/** Room for the statements of a write, as compiling one takes longer than running it. */
const STATEMENTS_KEPT = 300;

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
  /** A connection that only reads is beside the process that writes. */
  readonly isShared: boolean;
  readonly longReads: LongReads;
  private readonly mutex = new KeyedMutex();
  private batch: Batch | undefined;
  /** It stays open to the end: closing it would drop the locks that SQLite holds on the file. */
  private ownFile: FileHandle | undefined;

  private readonly closing = new AbortController();
  damage: DamagedDatabase | undefined;

  private constructor(
    private readonly file: string,
    private readonly schema: Schema,
    private readonly writer: DataSource,
    private readonly reader: DataSource,
    private readonly writeAheadLog?: FileHandle,
    private readonly threads?: ReadThreads,
    searchSeconds?: number,
  ) {
    this.isShared = writer === reader;
    this.longReads = new LongReads((...query) => this.readLong(...query), READ_THREADS, searchSeconds);
    for (const source of new Set([writer, reader])) this.watchForDamage(source);
  }

  /** With `searchSeconds`, as in a server, long reads run in threads and under that deadline. */
  static async open(file: string, schema: Schema, searchSeconds?: number): Promise<Sqlite> {
    const writer = await connect(file, schema, {
      migrations: schema.migrations,
      migrationsRun: true,
      statementCacheSize: STATEMENTS_KEPT,
      prepareDatabase: (connection: BetterSqlite3.Database) => {
        connection.pragma('journal_mode = WAL');
        // FULL only adds a flush of the log to each commit, on the one thread. `write` makes that flush on another.
        connection.pragma('synchronous = NORMAL');
        // What is purged or revoked must not linger in free pages.
        connection.pragma('secure_delete = ON');
        // A savepoint would otherwise keep its pages in a file.
        connection.pragma('temp_store = MEMORY');
      },
    });
    const reader = await connect(file, schema, { readonly: true });
    const writeAheadLog = await open(`${file}-wal`, 'r+');
    const threads = searchSeconds === undefined ? undefined : new ReadThreads(file);
    return new Sqlite(file, schema, writer, reader, writeAheadLog, threads, searchSeconds);
  }

  /** For commands that run beside the server, or on a folder that is read-only. */
  static async readWith<T>(file: string, schema: Schema, use: (database: Sqlite) => Promise<T>): Promise<T> {
    return withReadable(file, async (readable) => {
      const reader = await connect(readable, schema, { readonly: true });
      const database = new Sqlite(readable, schema, reader, reader);
      return use(database).finally(() => database.close());
    });
  }

  async check(): Promise<void> {
    const { signal } = this.closing;
    const isSound = await checkElsewhere(this.file, signal).catch((error: unknown) => {
      if (signal.aborted) return true;
      throw error;
    });
    if (!isSound) throw this.noteDamage();
  }

  /** The same at once, for a small file. */
  async checkNow(): Promise<void> {
    const [verdict] = await this.read.query<{ quick_check: string }[]>('PRAGMA quick_check(1)');
    if (verdict?.quick_check !== 'ok') throw this.noteDamage();
  }

  private noteDamage(cause?: unknown): DamagedDatabase {
    return (this.damage ??= new DamagedDatabase(this.file, this.schema.remedy, cause));
  }

  /** Every query of a data source passes through its one query runner. */
  private watchForDamage(source: DataSource): void {
    const runner = source.createQueryRunner();
    const query = runner.query.bind(runner) as (...parts: unknown[]) => Promise<never>;
    runner.query = (...parts: unknown[]) =>
      query(...parts).catch((error: unknown) => {
        throw isCorruption(error) ? this.noteDamage(error) : error;
      });
  }

  get read(): EntityManager {
    return this.reader.manager;
  }

  private async readLong(text: string, parameters: Parameters, signal: AbortSignal): Promise<unknown[]> {
    if (!this.threads) return sql(this.read, text, parameters);
    const [query, values] = this.reader.driver.escapeQueryWithParameters(text, parameters);
    return this.threads.query(query, values, signal).catch((error: unknown) => {
      throw isCorruption(error) ? this.noteDamage(error) : error;
    });
  }

  /** Writes that wait share a transaction, and so one flush. Each still fails alone. */
  async write<T>(
    inTurn: (manager: EntityManager) => Promise<T>,
    { onVisible, beforeTurn }: WriteOptions = {},
  ): Promise<T> {
    const work = async (manager: EntityManager) => {
      await beforeTurn?.(manager);
      return inTurn(manager);
    };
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
    const flushed = this.mutex.run(['write'], async () => {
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

  forgetOldRows(): Promise<boolean> {
    return this.mutex.run(['write'], () => this.emptyLog());
  }

  async clearUnusedSpace(signal: AbortSignal): Promise<void> {
    const [{ page_size: pageBytes }] = await this.read.query<[{ page_size: number }]>('PRAGMA page_size');
    const step = async (position: number) => {
      // A page in the log or in the writer's memory would be written over the one that is cleared.
      if (!(await this.emptyLog())) return position;
      await this.writer.query('PRAGMA shrink_memory');
      this.ownFile ??= await open(this.file, 'r+');
      return clearUnusedSpace(this.ownFile, pageBytes, position);
    };
    for (let position = 0; ;) {
      signal.throwIfAborted();
      const next = await this.mutex.run(['write'], () => step(position));
      if (next === undefined) break;
      if (next === position) await setTimeout(READER_WAIT_MS);
      position = next;
    }
    await this.ownFile?.sync();
  }

  /** The write-ahead log holds old copies of rows. */
  private async emptyLog(): Promise<boolean> {
    // SQLite would wait for a reader on the one thread.
    await this.writer.query('PRAGMA busy_timeout = 0');
    try {
      const [result] = await this.writer.query<{ busy: number }[]>('PRAGMA wal_checkpoint(TRUNCATE)');
      return result?.busy === 0;
    } finally {
      await this.writer.query(`PRAGMA busy_timeout = ${BUSY_MS}`);
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.mutex.idle();
    await this.threads?.close();
    await this.writeAheadLog?.close();
    await this.reader.destroy();
    if (this.writer.isInitialized) await this.writer.destroy();
    await this.ownFile?.close();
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

type ConnectOptions = Omit<Extract<DataSourceOptions, { type: 'better-sqlite3' }>, 'type' | 'database'>;

async function connect(
  file: string,
  { entities, remedy }: Schema,
  options: ConnectOptions,
): Promise<DataSource> {
  try {
    return await new DataSource({
      type: 'better-sqlite3',
      database: file,
      entities,
      timeout: BUSY_MS,
      ...options,
    }).initialize();
  } catch (error) {
    throw isCorruption(error) ? new DamagedDatabase(file, remedy, error) : error;
  }
}
