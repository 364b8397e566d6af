import { clock, type MemberChange, type ObjectRecord, ScriniumError } from '@scrinium/model';
import type { NewVersion, Version } from '@scrinium/ocfl';
import { lockKeyOf, objectId } from '../../platform/ids.js';
import { type Archive, versionInfo } from '../archive/archive.js';
import { namingDamage } from '../archive/loader.js';
import type { Pids } from '../archive/pids.js';
import { Draft } from './draft.js';
import { memberLogIds, nextLogVersion } from './member-log.js';

/** A change to one list of members, while it is being put together. */
export interface ListDraft {
  change: MemberChange;
  /** For the check against the content models. */
  holder?: ObjectRecord;
  joining: ObjectRecord[];
  leaving: ObjectRecord[];
}

/**
 * All that one write changes: objects, and lists of members. It is committed whole or not at all, and refuses an
 * object that is not locked. `locked` is what `Archive.withLock` gives.
 */
export class UnitOfWork {
  readonly drafts = new Map<string, Draft>();
  readonly lists = new Map<string, ListDraft>();
  private readonly imported: NewVersion[] = [];
  private readonly minted = new Set<string>();

  constructor(
    protected readonly archive: Archive,
    private readonly locked: ReadonlySet<string>,
    readonly author: string,
  ) {}

  /** From storage, which is the truth. */
  async draft(pid: string): Promise<Draft> {
    const known = this.drafts.get(pid);
    if (known) return known;
    this.demandLocked(objectId(pid));
    const inventory = await this.archive.inventory(objectId(pid));
    if (!inventory) throw outOfStep(pid);
    const stored = await namingDamage(pid, this.archive.loader.object(inventory));
    return this.add(Draft.after(stored, inventory, this.author));
  }

  add(draft: Draft): Draft {
    this.demandLocked(objectId(draft.record.pid));
    this.drafts.set(draft.record.pid, draft);
    return draft;
  }

  list(holder: string): ListDraft {
    this.demandLocked(objectId(holder));
    const list = this.lists.get(holder) ?? {
      change: { format: 1, remove: [], place: [] },
      joining: [],
      leaving: [],
    };
    this.lists.set(holder, list);
    return list;
  }

  /** A new OCFL object that comes with its whole history. */
  addImported(id: string, versions: Version[], logs: Map<string, Buffer>): void {
    this.demandLocked(lockKeyOf(id));
    const last = versions.at(-1);
    if (last) this.imported.push({ id, previous: undefined, ...last, earlier: versions.slice(0, -1), logs });
  }

  /** Nobody else knows a PID that is minted here, so it counts as locked. */
  async mint(pids: Pids): Promise<string> {
    const pid = await pids.mint();
    this.minted.add(objectId(pid));
    return pid;
  }

  async commit(message: string): Promise<void> {
    await this.archive.commit(await this.toVersions(message));
  }

  /** Replaces an object, with its history and its list of members, by a tombstone. */
  async purge(record: ObjectRecord, message: string): Promise<void> {
    const tombstone = this.add(Draft.tombstone(record, this.author));
    await this.archive.replace(tombstone.toVersion(message), await memberLogIds(this.archive, record.pid));
  }

  /** A draft that changes nothing makes no version. */
  protected async toVersions(message: string): Promise<NewVersion[]> {
    for (const pid of [...this.drafts.keys(), ...this.lists.keys()]) this.demandLocked(objectId(pid));
    const versions = [...this.drafts.values()]
      .filter((draft) => draft.isChanged)
      .map((draft) => draft.toVersion(message));
    const info = versionInfo(this.author, clock.timestamp(), message);
    for (const [holder, { change }] of this.lists) {
      if (change.remove.length + change.place.length > 0)
        versions.push(await nextLogVersion(this.archive, holder, change, info));
    }
    return [...this.imported, ...versions];
  }

  protected isLocked(key: string): boolean {
    return this.locked.has(key) || this.minted.has(key);
  }

  private demandLocked(key: string): void {
    if (!this.isLocked(key)) throw new Error(`${key} is not locked, so it cannot be written.`);
  }
}

export function outOfStep(pid: string): ScriniumError {
  const message = `The stored copy of ${pid} is not what the index knows. Run "scrinium verify", then "scrinium reindex".`;
  return new ScriniumError('damaged', message);
}
