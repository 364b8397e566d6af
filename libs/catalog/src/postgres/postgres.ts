import { randomUUID } from 'node:crypto';
import { codeOf, messageOf, outage, ScriniumError, KeyedMutex } from '@scrinium/model';
import { DataSource, type EntityManager } from 'typeorm';
import { type Database, inTransaction, type WriteOptions } from '../database.js';
import { INDEX_SCHEMA } from '../index-db/catalog.js';
import { SECRETS_SCHEMA } from '../secrets/secrets.js';
import { LongReads } from '../long-reads.js';
import { type Parameters, sql } from '../sql.js';
import { CreateJournal1797753600000, SharedJournal } from './journal.js';
import { calling, Locks, WRITE_LOCK } from './locks.js';
import { type SessionOptions, sessionOptions } from './sessions.js';

/** A server or a worker, which other processes can see running; or else a command. */
export type Role = 'node' | 'command';

const CONNECTIONS = { reading: 10, locking: 20 };
/** The other connections stay free for quick reads. */
const LONG_READS = 6;
/** A holder of a lock that all writes need counts as stuck after this long without a new statement. */
const STUCK_SECONDS = 5;
/** Ends the write of a frozen process, whose machine still answers keep-alives. */
const IDLE_WRITE_SECONDS = 60;

/** One PostgreSQL database, with the index, the secrets and the journal. */
export class Postgres implements Database {
  readonly isShared = true;
  readonly longReads: LongReads;
  readonly locks: Locks;
  readonly journal: SharedJournal;
  private readonly mutex = new KeyedMutex();
  private readonly connectionMutexes = new WeakMap<EntityManager, KeyedMutex>();

  private constructor(
    private readonly reading: DataSource,
    private readonly locking: DataSource,
    readonly name: string,
    private readonly lockSeconds: number,
    private readonly searchSeconds: number | undefined,
  ) {
    this.longReads = new LongReads((...query) => this.readLong(...query), LONG_READS, searchSeconds);
    this.locks = new Locks(locking);
    this.journal = new SharedJournal(reading.manager, this.locks);
  }

  static async connect(
    url: string,
    role: Role,
    lockSeconds: number,
    searchSeconds?: number,
  ): Promise<Postgres> {
    const { default: pg } = await import('pg');
    for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC])
      pg.types.setTypeParser(type, Number);
    const name = `scrinium ${role} ${randomUUID()}`;
    const open = (poolSize: number, connectTimeoutMS: number) =>
      new DataSource({
        type: 'postgres',
        driver: pg,
        url,
        applicationName: name,
        poolSize,
        connectTimeoutMS,
        extra: sessionOptions(lockSeconds),
        installExtensions: false,
        // An idle connection that breaks is simply dropped.
        poolErrorHandler: () => undefined,
        entities: [...INDEX_SCHEMA.entities, ...SECRETS_SCHEMA.entities],
        migrations: [...INDEX_SCHEMA.migrations, ...SECRETS_SCHEMA.migrations, CreateJournal1797753600000],
      }).initialize();
    try {
      return new Postgres(
        await open(CONNECTIONS.reading, 10_000),
        await open(CONNECTIONS.locking, 60_000),
        name,
        lockSeconds,
        searchSeconds,
      );
    } catch (error) {
      throw new ScriniumError(
        'invalid-setup',
        `The database of SCRINIUM_DATABASE_URL cannot be reached: ${messageOf(error) || codeOf(error)}.`,
      );
    }
  }

  get read(): EntityManager {
    return this.reading.manager;
  }

  /** For another pool on this database. */
  get sessionOptions(): SessionOptions {
    return sessionOptions(this.lockSeconds);
  }

  /** It waits for no lock, so that it answers at once under load. `keys` are further locks that writes need. */
  async demandWritable(keys: string[]): Promise<void> {
    const [mode] = await sql<{ transaction_read_only: string }>(this.read, 'SHOW transaction_read_only');
    if (mode?.transaction_read_only === 'on') throw outage('the database is read-only');
    if (await this.locks.isStuck(this.read, keys, Math.min(STUCK_SECONDS, this.lockSeconds)))
      throw outage('a lock that writes need is held by a database session that does not go on');
  }

  async isMigrated(): Promise<boolean> {
    return (
      (await sql<{ found: boolean }>(this.read, "SELECT to_regclass('journal') IS NOT NULL AS found"))[0]
        ?.found ?? false
    );
  }

  /** Call it under a lock. Ranks and cursors count on text sorting by its bytes, whatever the database's own locale. */
  async migrate(): Promise<void> {
    await this.reading.runMigrations();
    const tables = this.reading.entityMetadatas.map(({ tableName }) => tableName);
    const columns = await sql<{ table_name: string; column_name: string }>(
      this.read,
      `SELECT table_name, column_name FROM information_schema.columns
        WHERE table_schema = current_schema() AND table_name IN (:...tables) AND data_type = 'text' AND collation_name IS NULL`,
      { tables },
    );
    const changes = columns.map(
      (one) => `ALTER TABLE "${one.table_name}" ALTER "${one.column_name}" TYPE text COLLATE "C";`,
    );
    await this.read.query(changes.join(''));
  }

  /** In turn across all machines, as events are numbered and members counted in these transactions. */
  async write<T>(
    work: (manager: EntityManager) => Promise<T>,
    { beforeTurn }: WriteOptions = {},
  ): Promise<T> {
    const deadline = performance.now() + this.lockSeconds * 1000;
    const takeTurn = calling('pg_advisory_xact_lock', [WRITE_LOCK]);
    const transact = (manager: EntityManager) => {
      // The time in this process's queue counts, or each writer would wait out the timeouts of all before it.
      const waitMs = Math.max(Math.round(deadline - performance.now()), 1);
      const begin = `BEGIN; SET LOCAL lock_timeout = ${waitMs};
        SET LOCAL idle_in_transaction_session_timeout = '${IDLE_WRITE_SECONDS}s';`;
      if (!beforeTurn) return inTransaction(manager, begin + takeTurn, work);
      return inTransaction(manager, begin, async () => {
        await beforeTurn(manager);
        await manager.query(takeTurn);
        return work(manager);
      });
    };
    // One transaction at a time on a connection. Those without locks share one place, so that reads keep the others.
    const { held } = this.locks;
    if (held) return this.mutexOf(held).run(['write'], () => transact(held));
    return this.mutex.run(['write'], () => {
      const runner = this.reading.createQueryRunner();
      return transact(runner.manager).finally(() => runner.release());
    });
  }

  private mutexOf(connection: EntityManager): KeyedMutex {
    const mutex = this.connectionMutexes.get(connection) ?? new KeyedMutex();
    this.connectionMutexes.set(connection, mutex);
    return mutex;
  }

  private async readLong(text: string, parameters: Parameters, signal: AbortSignal): Promise<unknown[]> {
    const runner = this.reading.createQueryRunner();
    // The timeout is for a process that dies before it can cancel. Compiling these queries takes longer than running them.
    const begin = `BEGIN READ ONLY; SET LOCAL statement_timeout = '${(this.searchSeconds ?? -1) + 1}s'; SET LOCAL jit = off`;
    let cancelling: Promise<unknown> | undefined;
    let cancel = (): void => undefined;
    try {
      const { processID } = (await runner.connect()) as { processID: number };
      cancel = () => {
        cancelling = this.read.query('SELECT pg_cancel_backend($1)', [processID]).catch(() => undefined);
      };
      signal.addEventListener('abort', cancel);
      return await inTransaction(runner.manager, begin, (manager) =>
        signal.aborted ? Promise.resolve([]) : sql(manager, text, parameters),
      );
    } finally {
      signal.removeEventListener('abort', cancel);
      // Or the cancel could hit the connection's next user.
      await cancelling;
      await runner.release();
    }
  }

  async *atOneMoment<T>(work: (manager: EntityManager) => AsyncIterable<T>): AsyncIterable<T> {
    const runner = this.reading.createQueryRunner();
    try {
      await runner.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
      yield* work(runner.manager);
    } finally {
      await runner.query('ROLLBACK').finally(() => runner.release());
    }
  }

  /** Its own vacuum does that. */
  forgetOldRows(): Promise<boolean> {
    return Promise.resolve(true);
  }

  /** Whether the process with this `name` has a session. */
  async isConnected(name: string): Promise<boolean> {
    const query = 'SELECT 1 FROM pg_stat_activity WHERE application_name = :name LIMIT 1';
    return (await sql(this.read, query, { name })).length > 0;
  }

  async otherNodes(): Promise<number> {
    const query = `SELECT COUNT(DISTINCT application_name) AS count FROM pg_stat_activity
      WHERE datname = current_database() AND application_name LIKE 'scrinium node %' AND application_name <> :name`;
    return (await sql<{ count: number }>(this.read, query, { name: this.name }))[0]?.count ?? 0;
  }

  async close(): Promise<void> {
    await this.mutex.idle();
    for (const source of [this.locking, this.reading]) if (source.isInitialized) await source.destroy();
  }
}
