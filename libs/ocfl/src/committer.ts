import { forEachLimited, messageOf, ScriniumError, KeyedMutex } from '@scrinium/model';
import {
  completeVersion,
  isCommitted,
  markOf,
  type NewVersion,
  planVersion,
  undoVersion,
  writeVersion,
} from './commit-steps.js';
import { idsOf, type Intent, type Journal } from './journal.js';
import { objectPath } from './layout.js';
import type { Storage } from './storage.js';

const OBJECTS_AT_ONCE = 4;

/** A write in the journal, and what storage still needs before it can be cleared. */
interface OpenWrite {
  name: string;
  intent: Intent;
  needs: 'undo' | 'completion' | 'nothing';
}

/**
 * Writes versions so that a failure or a crash at any step leaves all of them or none.
 * Callers must serialise the writes to one object.
 */
export class Committer {
  /** Writes that failed and could not be finished then, by the id of each object in them. */
  private readonly unfinished = new Map<string, OpenWrite>();
  private readonly retries = new KeyedMutex();

  /** `updateIndex` brings an index in line with storage. A write stays in the journal until it has succeeded. */
  constructor(
    private readonly storage: Storage,
    private readonly journal: Journal,
    private readonly updateIndex: (ids: string[]) => Promise<void>,
  ) {}

  async commit(versions: NewVersion[]): Promise<void> {
    const plans = versions.map(planVersion);
    const intent = { versions: plans.map(markOf) };
    const name = await this.journal.record(intent);
    try {
      await forEachLimited(plans, OBJECTS_AT_ONCE, (plan) => writeVersion(this.storage, plan));
    } catch (error) {
      // The first error is the one to report; a failed undo is kept for later.
      await this.resolve({ name, intent, needs: 'undo' }).catch(() => undefined);
      throw error;
    }
    await this.finish({ name, intent, needs: 'nothing' });
  }

  /** Replaces an object and its history by one small version, and removes others. Once it is in the journal, it will happen. */
  async replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void> {
    const intent = replacementOf(version, removals);
    await this.finish({
      name: await this.journal.record(intent),
      intent,
      needs: 'completion',
    });
  }

  /** Completes or undoes what a crash left in the journal. A write that cannot be finished blocks only its own objects. */
  async recover(report: (problem: string) => void): Promise<void> {
    for (const { name, intent } of await this.journal.entries()) {
      if (!intent) {
        await this.journal.clear(name);
        continue;
      }
      let whole = true;
      for (const mark of intent.versions) whole &&= await isCommitted(this.storage, mark);
      await this.resolve({
        name,
        intent,
        needs: whole ? 'completion' : 'undo',
      }).catch((error: unknown) => {
        report(
          `An interrupted write to ${idsOf(intent).join(', ')} could not be finished: ${messageOf(error)}`,
        );
      });
    }
  }

  unfinishedIds(): string[] {
    return [...this.unfinished.keys()];
  }

  /** Finishes the failed writes to these objects. Call it before reading them in order to change them. */
  async catchUp(ids: string[]): Promise<void> {
    for (const id of ids) {
      if (!this.unfinished.has(id)) continue;
      // Retries are serialised, because one unfinished write can cover the objects of two callers.
      await this.retries.run(['any'], async () => {
        const write = this.unfinished.get(id);
        if (write) await this.resolve(write);
      });
    }
  }

  private async finish(write: OpenWrite): Promise<void> {
    try {
      await this.resolve(write).catch(() => this.catchUp(idsOf(write.intent)));
    } catch (cause) {
      throw indexBehind(cause);
    }
  }

  private async resolve(write: OpenWrite): Promise<void> {
    const { name, intent } = write;
    const ids = idsOf(intent);
    try {
      if (write.needs === 'undo') for (const mark of intent.versions) await undoVersion(this.storage, mark);
      if (write.needs === 'completion') await this.complete(intent);
      write.needs = 'nothing';
      await this.updateIndex(ids);
      await this.journal.clear(name);
    } catch (error) {
      for (const id of ids) this.unfinished.set(id, write);
      throw error;
    }
    for (const id of ids) this.unfinished.delete(id);
  }

  private async complete(intent: Intent): Promise<void> {
    for (const mark of intent.versions) await completeVersion(this.storage, mark);
    await completeReplacement(this.storage, intent);
  }
}

export function replacementOf(version: Omit<NewVersion, 'previous'>, removals: string[]): Intent {
  const files: Record<string, string> = {};
  for (const [path, source] of planVersion({ ...version, previous: undefined }).files) {
    if (!Buffer.isBuffer(source)) throw new Error('A replacement must be in memory.');
    files[path] = source.toString('base64');
  }
  return { versions: [], replacement: { id: version.id, files, removals } };
}

export async function completeReplacement(storage: Storage, { replacement }: Intent): Promise<void> {
  if (!replacement) return;
  for (const id of replacement.removals) await storage.removeFolder(objectPath(id));
  const path = objectPath(replacement.id);
  const files = Object.entries(replacement.files).map(
    ([name, text]) => [name, Buffer.from(text, 'base64')] as const,
  );
  await storage.removeFolder(path);
  await storage.addFolder(path, new Map(files));
}

export function indexBehind(cause: unknown): ScriniumError {
  const message = 'The change is recorded but does not show yet. The server keeps trying to finish it.';
  return new ScriniumError('index-behind', message, {}, { cause });
}
