import { AsyncLocalStorage } from 'node:async_hooks';
import { createHash } from 'node:crypto';
import { clock } from '@scrinium/model';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';

/** The first halves of our advisory locks' keys. */
const LOCK_CLASS = {
  object: 1_396_900_001,
  named: 1_396_900_002,
  began: 1_396_900_003,
  write: 1_396_900_004,
};
/** Objects share so many locks, as PostgreSQL has room for only some thousands. */
const OBJECT_LOCKS = 2048;
const EPOCH_SECONDS = Date.UTC(2020, 0) / 1000;

type Lock = [kind: number, number: number];

interface Session {
  runner: QueryRunner | undefined;
  /** A wait for several locks that fails keeps those that it has got, even if the caller goes on. */
  hasFailed?: boolean;
}

/** Held by each transaction that writes. */
export const WRITE_LOCK: Lock = [LOCK_CLASS.write, 0];
const IN_THIS_DATABASE = 'database = (SELECT oid FROM pg_database WHERE datname = current_database())';

function lockOf(key: string): Lock {
  const hash = createHash('sha1').update(key).digest().readUInt32BE() >>> 1;
  return key.startsWith('info:fedora/') ? [LOCK_CLASS.object, hash % OBJECT_LOCKS] : [LOCK_CLASS.named, hash];
}

export const calling = (name: string, locks: Lock[]): string =>
  locks.map((lock) => `SELECT ${name}(${lock.join(', ')});`).join('');

/**
 * Advisory locks. Work that holds some has one connection, which all its locks and writes use:
 * when that is lost, so are the locks, and no write of its can pass any more.
 */
export class Locks {
  private readonly context = new AsyncLocalStorage<Session>();
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly source: DataSource) {}

  /** The connection of the work that is running, if it holds locks. */
  get held(): EntityManager | undefined {
    return this.context.getStore()?.runner?.manager;
  }

  /** With `isWrite`, it counts for `oldestWrite`. */
  withLock<T>(keys: string[], work: () => Promise<T>, isWrite = false): Promise<T> {
    // In one order, so that no two wait for each other.
    const locks = [...new Map(keys.map(lockOf).map((lock) => [lock.join(), lock])).values()].sort(
      (a, b) => a[0] - b[0] || a[1] - b[1],
    );
    const stamps: Lock[] = isWrite
      ? [[LOCK_CLASS.began, Math.floor(clock.now() / 1000) - EPOCH_SECONDS]]
      : [];
    return this.between(
      calling('pg_advisory_lock_shared', stamps) + calling('pg_advisory_lock', locks),
      calling('pg_advisory_unlock', locks) + calling('pg_advisory_unlock_shared', stamps),
      work,
    );
  }

  /** Processes start in turn. This wait has no timeout, as the one before may be rebuilding the index. */
  starting<T>(work: () => Promise<T>): Promise<T> {
    const locks = [lockOf('start')];
    return this.between(
      `SET LOCAL lock_timeout = 0;${calling('pg_advisory_lock', locks)}`,
      calling('pg_advisory_unlock', locks),
      work,
    );
  }

  /** Undefined, without doing the work, if another holds it. */
  ifFree<T>(key: string, work: () => Promise<T>): Promise<T | undefined> {
    const lock = lockOf(key);
    return this.connected(async (runner) => {
      const [answer] = await runner.manager.query<{ taken: boolean }[]>(
        `SELECT pg_try_advisory_lock(${lock.join(', ')}) AS taken`,
      );
      if (!answer?.taken) return undefined;
      return work().finally(() => runner.query(calling('pg_advisory_unlock', [lock])).catch(() => undefined));
    });
  }

  /**
   * Like `ifFree`, for work that takes further locks side by side. Each of those gets a connection of its own:
   * on a shared one, a wait for one lock would hold up the release of another.
   */
  alone<T>(key: string, work: () => Promise<T>): Promise<T | undefined> {
    return this.ifFree(key, () => this.context.run({ runner: undefined }, work));
  }

  /** When the oldest write in hand on any machine began, to the second. */
  async oldestWrite(manager: EntityManager): Promise<number> {
    const [row] = await manager.query<{ seconds: number | null }[]>(
      `SELECT MIN(CAST(objid AS bigint)) AS seconds FROM pg_locks WHERE locktype = 'advisory' AND classid = ${LOCK_CLASS.began}
        AND ${IN_THIS_DATABASE}`,
    );
    return row?.seconds ? (row.seconds + EPOCH_SECONDS) * 1000 : Infinity;
  }

  /** Whether the write lock, or that of one of `keys`, is held by a session that has done nothing new for so long. */
  async isStuck(manager: EntityManager, keys: string[], seconds: number): Promise<boolean> {
    const locks = [WRITE_LOCK, ...keys.map(lockOf)].map((lock) => `(${lock.join(', ')})`);
    const holders = await manager.query<unknown[]>(
      `SELECT 1 FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted AND (classid, objid) IN (${locks.join(', ')}) AND ${IN_THIS_DATABASE}
          AND state_change < now() - interval '${seconds} seconds'`,
    );
    return holders.length > 0;
  }

  async idle(): Promise<void> {
    while (this.running.size > 0) await Promise.allSettled(this.running);
  }

  private between<T>(lock: string, unlock: string, work: () => Promise<T>): Promise<T> {
    return this.connected(async (runner) => {
      await runner.query(lock);
      try {
        return await work();
      } finally {
        await runner.query(unlock).catch(() => undefined);
      }
    });
  }

  private async connected<T>(work: (runner: QueryRunner) => Promise<T>): Promise<T> {
    const attempt = (session: Session, runner: QueryRunner) =>
      work(runner).catch((error: unknown) => {
        session.hasFailed = true;
        throw error;
      });
    const outer = this.context.getStore();
    if (outer?.runner) return attempt(outer, outer.runner);
    const runner = this.source.createQueryRunner();
    const session: Session = { runner };
    const working = this.context.run(session, attempt, session, runner);
    this.running.add(working);
    try {
      return await working;
    } finally {
      session.runner = undefined;
      if (session.hasFailed) await runner.query('SELECT pg_advisory_unlock_all()').catch(() => undefined);
      this.running.delete(working);
      await runner.release();
    }
  }
}
