import { Batcher, forEachLimited, messageOf, ScriniumError, KeyedMutex } from '@scrinium/model';
import {
  completeVersion,
  isCommitted,
  markOf,
  type NewVersion,
  type Plan,
  planVersion,
  undoVersion,
  type VersionMark,
  writeVersion,
} from './commit-steps.js';
import { idsOf, type Intent, type Journal, writesIn } from './journal.js';
import { objectPath } from './layout.js';
import type { Storage } from './storage.js';

const OBJECTS_AT_ONCE = 4;
/** One group writes its files while the other is indexed. */
const GROUPS = { width: 2, size: 64 };
/** A write with more versions goes alone, so that it keeps no small one waiting. */
const MAX_VERSIONS_IN_GROUP = 8;

interface Write {
  plans: Plan[];
  failure?: { error: unknown };
}

/** An entry of the journal, and what storage still needs before it can be cleared. */
interface OpenEntry {
  /** Several only after a split that failed. */
  names: string[];
  intent: Intent;
  toUndo?: VersionMark[];
  toComplete?: Intent;
}

/**
 * Writes versions so that a failure or a crash at any step leaves all of them or none. Writes that come together
 * share a journal entry and an update of the index. Callers must serialise the writes to one object.
 */
export class Committer {
  /** Entries that could not be finished, by the id of each object in them. */
  private readonly unfinished = new Map<string, OpenEntry>();
  private readonly retries = new KeyedMutex();
  private readonly groups = new Batcher<Write>((writes) => this.commitGroup(writes), GROUPS);

  /** `updateIndex` brings an index in line with storage. A write stays in the journal until it has succeeded. */
  constructor(
    private readonly storage: Storage,
    private readonly journal: Journal,
    private readonly updateIndex: (ids: string[]) => Promise<void>,
  ) {}

  async commit(versions: NewVersion[]): Promise<void> {
    const write: Write = { plans: versions.map(planVersion) };
    await (versions.length > MAX_VERSIONS_IN_GROUP ? this.commitGroup([write]) : this.groups.add(write));
    if (write.failure) throw write.failure.error;
  }

  /** Replaces an object and its history by one small version, and removes others. Once it is in the journal, it will happen. */
  async replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void> {
    const intent = replacementOf(version, removals);
    const entry = { names: [await this.journal.record(intent)], intent, toComplete: intent };
    await this.resolve(entry).catch(() => this.finish(idsOf(intent)));
  }

  /** Completes or undoes what a crash left in the journal. A write that cannot be finished blocks only its own objects. */
  async recover(report: (problem: string) => void): Promise<void> {
    for (const { name, intent } of await this.journal.entries()) {
      if (!intent) {
        await this.journal.clear(name);
        continue;
      }
      const broken = new Set<number | undefined>();
      for (const mark of intent.versions)
        if (!(await isCommitted(this.storage, mark))) broken.add(mark.write);
      await this.resolve({
        names: [name],
        intent,
        toUndo: intent.versions.filter(({ write }) => broken.has(write)),
        toComplete: { ...intent, versions: intent.versions.filter(({ write }) => !broken.has(write)) },
      }).catch(async () => {
        for (const ids of writesIn(intent).map(idsOf))
          await this.catchUp(ids).catch((error: unknown) => {
            report(`An interrupted write to ${ids.join(', ')} could not be finished: ${messageOf(error)}`);
          });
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
        // If the journal takes no more, as on a full disk, an undo may still make room.
        await this.split(this.unfinished.get(id)).catch(() => undefined);
        const entry = this.unfinished.get(id);
        if (entry) await this.resolve(entry);
      });
    }
  }

  /** A write whose files fail is undone alone. No write is acknowledged while the entry is still needed for another. */
  private async commitGroup(writes: Write[]): Promise<void> {
    const versions = writes.flatMap(({ plans }, write) => plans.map((plan) => ({ ...markOf(plan), write })));
    const intent = { versions };
    const name = await this.journal.record(intent);
    await Promise.all(
      writes.map((write) =>
        forEachLimited(write.plans, OBJECTS_AT_ONCE, (plan) => writeVersion(this.storage, plan)).catch(
          (error: unknown) => (write.failure = { error }),
        ),
      ),
    );
    const toUndo = versions.filter(({ write }) => writes[write]?.failure);
    await this.resolve({ names: [name], intent, toUndo }).catch(async () => {
      for (const write of writes)
        await this.finish(write.plans.map(({ id }) => id)).catch((error: unknown) => {
          // The first error is the one to report; a failed undo is kept for later.
          write.failure ??= { error };
        });
    });
  }

  /** The second attempt at what follows the commit point. */
  private async finish(ids: string[]): Promise<void> {
    await this.catchUp(ids).catch((cause: unknown) => {
      throw indexBehind(cause);
    });
  }

  /** Gives each write of a group an entry of its own, so that one which is stuck blocks no other. */
  private async split(group: OpenEntry | undefined): Promise<void> {
    const intents = group ? writesIn(group.intent) : [];
    if (!group || intents.length < 2) return;
    const earlier = [...group.names];
    const parts: OpenEntry[] = [];
    for (const intent of intents) {
      const own = (marks: VersionMark[] = []) => intent.versions.filter((mark) => marks.includes(mark));
      const name = await this.journal.record(intent);
      group.names.push(name);
      const toComplete = { versions: own(group.toComplete?.versions) };
      parts.push({ names: [name], intent, toUndo: own(group.toUndo), toComplete });
    }
    for (const name of earlier) await this.journal.clear(name);
    for (const part of parts) for (const id of idsOf(part.intent)) this.unfinished.set(id, part);
  }

  private async resolve(entry: OpenEntry): Promise<void> {
    const ids = idsOf(entry.intent);
    try {
      for (const mark of entry.toUndo ?? []) await undoVersion(this.storage, mark);
      if (entry.toComplete) await this.complete(entry.toComplete);
      entry.toUndo = entry.toComplete = undefined;
      await this.updateIndex(ids);
      for (const name of entry.names) await this.journal.clear(name);
    } catch (error) {
      for (const id of ids) this.unfinished.set(id, entry);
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
