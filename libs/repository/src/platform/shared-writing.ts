import { randomUUID } from 'node:crypto';
import type { Postgres } from '@scrinium/catalog';
import { clock, forEachLimited, messageOf } from '@scrinium/model';
import {
  completeReplacement,
  idsOf,
  indexBehind,
  type Intent,
  stageVersion,
  markOf,
  type NewVersion,
  planVersion,
  replacementOf,
  commitRoot,
  type Storage,
  unstageVersion,
} from '@scrinium/ocfl';
import { lockKeyOf } from './ids.js';
import type { UpdateIndex, Writing } from './writing.js';
import type { Log } from './log.js';

const OBJECTS_AT_ONCE = 4;

const keysOf = (intent: Intent): string[] => [...new Set(idsOf(intent).map(lockKeyOf))];
const lockOf = (name: string): string => `write ${name}`;

/**
 * For processes that share a repository. PostgreSQL's locks order them, and its journal decides each write.
 * A writer holds a lock on its own entry, so an entry whose lock is free was left behind, and anyone may end it.
 */
export class SharedWriting implements Writing {
  readonly retryMs = 2000;
  /** Few, as each holds one of the connections that all writers need. */
  readonly writesAtOnce = 4;
  /** Writes that lost their locks. They may have staged more after someone else had undone them. */
  private readonly abandoned = new Set<Intent>();

  constructor(
    private readonly storage: Storage,
    private readonly postgres: Postgres,
    private readonly updateIndex: UpdateIndex,
  ) {}

  async start(log: Log): Promise<void> {
    await this.catchUp().catch((error: unknown) =>
      log(`An interrupted write could not be finished: ${messageOf(error)}`),
    );
  }

  withLock<T>(keys: string[], work: () => Promise<T>): Promise<T> {
    const { locks, journal } = this.postgres;
    const afterLeftovers = async () => {
      for (const { name } of keys.length > 0 ? await journal.entries(keys) : [])
        await locks.withLock([lockOf(name)], () => this.resolve(name));
      return work();
    };
    return locks.withLock(keys, afterLeftovers, true);
  }

  async oldestWrite(): Promise<number> {
    const { locks, journal, read } = this.postgres;
    // In this order: a write that dies in between has an entry by then.
    return Math.min(clock.now(), await locks.oldestWrite(locks.held ?? read), await journal.oldest());
  }

  async catchUp(): Promise<void> {
    const { locks, journal } = this.postgres;
    for (const { name } of await journal.entries())
      await locks.ifFree(lockOf(name), () => this.resolve(name));
  }

  async recoverFailed(): Promise<void> {
    await this.catchUp();
    for (const intent of this.abandoned) {
      await this.withLock(keysOf(intent), () => this.undo(intent));
      this.abandoned.delete(intent);
    }
  }

  async commit(versions: NewVersion[]): Promise<void> {
    const plans = versions.map(planVersion);
    const intent = { versions: plans.map(markOf) };
    await this.journalled(intent, false, async (name) => {
      try {
        await forEachLimited(plans, OBJECTS_AT_ONCE, (plan) => stageVersion(this.storage, plan));
        await this.postgres.journal.decide(name);
      } catch (error) {
        // `resolve` reads the journal first, so a writer that has lost its lock removes nothing.
        await this.resolve(name).catch(() => this.abandoned.add(intent));
        throw error;
      }
      await this.finish(name, intent, () =>
        forEachLimited(plans, OBJECTS_AT_ONCE, (plan) => commitRoot(this.storage, plan)),
      );
    });
  }

  async replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void> {
    const intent = replacementOf(version, removals);
    await this.journalled(intent, true, (name) =>
      this.finish(name, intent, () => completeReplacement(this.storage, intent)),
    );
  }

  idle(): Promise<void> {
    return this.postgres.locks.idle();
  }

  private journalled(
    intent: Intent,
    isDecided: boolean,
    work: (name: string) => Promise<void>,
  ): Promise<void> {
    const { locks, journal } = this.postgres;
    const name = randomUUID();
    return locks.withLock([lockOf(name)], async () => {
      await journal.record(
        { name, intent: JSON.stringify(intent), isDecided, began: await this.oldestWrite() },
        keysOf(intent),
      );
      await work(name);
    });
  }

  private async finish(name: string, intent: Intent, complete: () => Promise<void>): Promise<void> {
    try {
      await complete();
      await this.updateIndex(idsOf(intent));
      await this.postgres.journal.clear(name);
    } catch (cause) {
      throw indexBehind(cause);
    }
  }

  /** Call it while holding the entry's lock. Its objects' next writers wait for that. */
  private async resolve(name: string): Promise<void> {
    const entry = await this.postgres.journal.find(name);
    if (!entry) return;
    const intent = JSON.parse(entry.intent) as Intent;
    if (entry.isDecided) {
      for (const mark of intent.versions) await commitRoot(this.storage, mark);
      await completeReplacement(this.storage, intent);
      await this.updateIndex(idsOf(intent));
    } else await this.undo(intent);
    await this.postgres.journal.clear(name);
  }

  private async undo({ versions }: Intent): Promise<void> {
    for (const mark of versions) await unstageVersion(this.storage, mark);
  }
}
