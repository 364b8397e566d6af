import type { Catalog, IndexEntry } from '@scrinium/catalog';
import { codeOf, type LogEntry, messageOf, ScriniumError, yieldIfBusy } from '@scrinium/model';
import { type Inventory, type NewVersion, objectPath, type VersionInfo } from '@scrinium/ocfl';
import type { Changes } from '../../platform/changes.js';
import type { Log } from '../../platform/log.js';
import { withHistory, eventsOfLogEntry } from './chronicle.js';
import { HarvestMark } from './harvest-mark.js';
import { accountId, type Identity, identityOf, nameOf } from '../../platform/ids.js';
import { type Loader, namingDamage } from './loader.js';
import { appendToLog } from './object-log.js';
import type { Staging } from '../../platform/staging.js';
import type { UpdateIndex, Writing } from '../../platform/writing.js';

const COMPLAINT_MS = 60_000;

export function versionInfo(author: string, created: string, message: string): VersionInfo {
  return {
    created,
    message,
    user: { name: author, address: accountId(author) },
  };
}

/** The one way in: every write is committed to OCFL here, and the index then follows storage. */
export class Archive {
  private readonly writing: Writing;
  private readonly harvestMark: HarvestMark;
  private retrying: NodeJS.Timeout | undefined;
  private complainedAt = 0;

  constructor(
    readonly loader: Loader,
    writingFor: (updateIndex: UpdateIndex) => Writing,
    private readonly catalog: Catalog,
    private readonly staging: Staging,
    private readonly changes: Changes,
    private readonly log: Log,
  ) {
    this.writing = writingFor((ids) => this.refresh(ids));
    this.harvestMark = new HarvestMark(catalog.facts);
  }

  get writesAtOnce(): number {
    return this.writing.writesAtOnce;
  }

  async start(): Promise<void> {
    await this.harvestMark.load();
    await this.writing.start(this.log);
  }

  /** Nothing else reads these OCFL objects for writing, or writes them, until the work ends. */
  async withLock<T>(ids: string[], work: (locked: ReadonlySet<string>) => Promise<T>): Promise<T> {
    return this.writing.withLock(ids, async () => {
      if (this.catalog.isShared) await this.harvestMark.load();
      const locked = new Set(ids);
      // Emptied, so that nothing that outlives the locks can still count on them.
      return work(locked).finally(() => locked.clear());
    });
  }

  /** A time from which a later harvest misses nothing. */
  async harvestTime(): Promise<number> {
    // In this order: a write that did not see the mark is then in hand, or has ended.
    const mark = await this.harvestMark.raise();
    return Math.min(mark, await this.oldestWrite());
  }

  /** When the oldest write in hand began, or else now. No version that is yet to show has an earlier time. */
  oldestWrite(): Promise<number> {
    return this.writing.oldestWrite();
  }

  /** Waits until no failed write is left that the index may not show. */
  async catchUp(): Promise<void> {
    await this.writing.catchUp();
  }

  async inventory(id: string): Promise<Inventory | undefined> {
    return namingDamage(nameOf(id), this.loader.root.inventory(id));
  }

  /** How many changes a list of members has had. */
  memberLogLength(holder: string): Promise<number> {
    return this.catalog.members.logLength(holder);
  }

  /** Whether storage has anything of it, sound or not. */
  async has(id: string): Promise<boolean> {
    return (await this.loader.root.storage.list(objectPath(id))).length > 0;
  }

  /** All the versions or none. Call it inside `withLock` on their objects. */
  async commit(versions: NewVersion[]): Promise<void> {
    if (versions.length === 0) return;
    this.catalog.demandSound();
    await this.staging.checkRoom(0);
    await this.writing.commit(versions).catch((error: unknown) => {
      const { damage } = this.catalog;
      if (!damage || codeOf(error) !== 'index-behind') throw error;
      throw new ScriniumError('index-behind', `The change is recorded but does not show: ${damage.message}`);
    });
  }

  async replace(version: Omit<NewVersion, 'previous'>, removals: string[]): Promise<void> {
    this.catalog.demandSound();
    await this.writing.replace(version, removals);
  }

  /** Adds to an object's log. Call it inside `withLock` on the object. The index is first, so damage is known even if the log cannot be written. */
  async note(id: string, entry: LogEntry): Promise<void> {
    await this.catalog.record(id, entry, eventsOfLogEntry(id, entry), await this.oldestWrite());
    this.changes.notify();
    await appendToLog(this.loader.root, id, entry);
  }

  async close(): Promise<void> {
    clearTimeout(this.retrying);
    this.retrying = undefined;
    await this.writing.idle();
  }

  /** Brings the index in line with storage. Call it inside `withLock` on the objects. */
  async refresh(ids: string[]): Promise<void> {
    const entries: IndexEntry[] = [];
    for (const id of new Set(ids)) {
      await yieldIfBusy();
      const identity = identityOf(id);
      if (identity) entries.push(await this.load(id, identity));
    }
    // Lists last, so that they find their new members.
    entries.sort((a, b) => Number(a.kind === 'members') - Number(b.kind === 'members'));
    await this.catalog.update(entries, await this.oldestWrite());
    this.changes.notify();
  }

  private async load(id: string, { kind, key }: Identity): Promise<IndexEntry> {
    try {
      const inventory = await this.loader.root.inventory(id);
      if (!inventory) return { kind, key, value: undefined, removed: id };
      const entry = await this.loader.entry(
        inventory,
        kind === 'members' ? await this.catalog.members.logLength(key) : 0,
      );
      return await withHistory(this.loader, inventory, entry, await this.catalog.archived.find(id));
    } catch (error) {
      if (codeOf(error) !== 'damaged') throw error;
      this.log(`${nameOf(id)} is damaged and left out of the index: ${messageOf(error)}`);
      return { kind, key, value: undefined };
    }
  }

  /** A write that failed past its commit point is finished as soon as the disk allows. */
  retryLater(): void {
    const retry = async (): Promise<void> => {
      try {
        await this.writing.recoverFailed();
      } catch (error) {
        if (Date.now() - this.complainedAt > COMPLAINT_MS) {
          this.complainedAt = Date.now();
          this.log(`A write may still be unfinished: ${messageOf(error)}`);
        }
      }
      this.retrying?.refresh();
    };
    this.retrying = setTimeout(() => void retry(), this.writing.retryMs).unref();
  }
}
