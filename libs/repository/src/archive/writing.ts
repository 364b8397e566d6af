import { clock, Turns } from '@scrinium/model';
import { Committer, type Journal, type NewVersion, type Storage } from '@scrinium/ocfl';
import type { Log } from '../log.js';

/** Brings the index in line with storage. */
export type Settled = (ids: string[]) => Promise<void>;

/** How writers take turns, and how a write that was cut off is ended. */
export interface Writing {
  /** How often `settleLeftovers` is worth calling. */
  readonly retryMs: number;
  start(log: Log): Promise<void>;
  holding<T>(keys: string[], work: () => Promise<T>): Promise<T>;
  oldestWrite(): Promise<number>;
  /** Waits until no failed write is left that the index may not show. */
  catchUp(): Promise<void>;
  settleLeftovers(): Promise<void>;
  commit(versions: NewVersion[]): Promise<void>;
  replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void>;
  idle(): Promise<void>;
}

/** For the one process that holds a data folder. */
export class LocalWriting implements Writing {
  readonly retryMs = 250;
  private readonly turns = new Turns();
  private readonly inHand = new Set<{ began: number }>();
  private readonly committer: Committer;

  constructor(storage: Storage, journal: Journal, settled: Settled) {
    this.committer = new Committer(storage, journal, settled);
  }

  start(log: Log): Promise<void> {
    return this.committer.recover(log);
  }

  async holding<T>(keys: string[], work: () => Promise<T>): Promise<T> {
    const write = { began: clock.now() };
    this.inHand.add(write);
    try {
      return await this.turns.take(keys, async () => {
        await this.committer.catchUp(keys);
        return work();
      });
    } finally {
      this.inHand.delete(write);
    }
  }

  oldestWrite(): Promise<number> {
    const [oldest] = this.inHand;
    return Promise.resolve(oldest?.began ?? clock.now());
  }

  catchUp(): Promise<void> {
    return this.committer.catchUp(this.committer.unsettledIds());
  }

  async settleLeftovers(): Promise<void> {
    const ids = this.committer.unsettledIds();
    if (ids.length > 0) await this.holding(ids, () => Promise.resolve());
  }

  commit(versions: NewVersion[]): Promise<void> {
    return this.committer.commit(versions);
  }

  replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void> {
    return this.committer.replace(version, removals);
  }

  idle(): Promise<void> {
    return this.turns.idle();
  }
}
