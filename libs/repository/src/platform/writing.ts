import { clock, KeyedMutex } from '@scrinium/model';
import { Committer, type Journal, type NewVersion, type Storage } from '@scrinium/ocfl';
import type { Log } from './log.js';

/** Brings the index in line with storage. */
export type UpdateIndex = (ids: string[]) => Promise<void>;

/** How writers take turns, and how a write that was cut off is ended. */
export interface Writing {
  /** How often `recoverFailed` is worth calling. */
  readonly retryMs: number;
  /** How many small writes bulk work should have in hand. */
  readonly writesAtOnce: number;
  start(log: Log): Promise<void>;
  withLock<T>(keys: string[], work: () => Promise<T>): Promise<T>;
  oldestWrite(): Promise<number>;
  /** Waits until no failed write is left that the index may not show. */
  catchUp(): Promise<void>;
  recoverFailed(): Promise<void>;
  commit(versions: NewVersion[]): Promise<void>;
  replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void>;
  idle(): Promise<void>;
}

/** For the one process that holds a data folder. */
export class LocalWriting implements Writing {
  readonly retryMs = 250;
  /** So many that they share their commits. */
  readonly writesAtOnce = 64;
  private readonly mutex = new KeyedMutex();
  private readonly running = new Set<{ began: number }>();
  private readonly committer: Committer;

  constructor(storage: Storage, journal: Journal, updateIndex: UpdateIndex) {
    this.committer = new Committer(storage, journal, updateIndex);
  }

  start(log: Log): Promise<void> {
    return this.committer.recover(log);
  }

  async withLock<T>(keys: string[], work: () => Promise<T>): Promise<T> {
    const write = { began: clock.now() };
    this.running.add(write);
    try {
      return await this.mutex.run(keys, async () => {
        await this.committer.catchUp(keys);
        return work();
      });
    } finally {
      this.running.delete(write);
    }
  }

  oldestWrite(): Promise<number> {
    const [oldest] = this.running;
    return Promise.resolve(oldest?.began ?? clock.now());
  }

  catchUp(): Promise<void> {
    return this.committer.catchUp(this.committer.unfinishedIds());
  }

  async recoverFailed(): Promise<void> {
    const ids = this.committer.unfinishedIds();
    if (ids.length > 0) await this.withLock(ids, () => Promise.resolve());
  }

  commit(versions: NewVersion[]): Promise<void> {
    return this.committer.commit(versions);
  }

  replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void> {
    return this.committer.replace(version, removals);
  }

  idle(): Promise<void> {
    return this.mutex.idle();
  }
}
