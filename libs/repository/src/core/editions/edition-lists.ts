import type { Catalog } from '@scrinium/catalog';
import {
  type Caller,
  codeOf,
  inEditionOrder,
  isDraft,
  isSucceededBy,
  MAX_EDITIONS,
  PREDICATES,
  type StoredObject,
  targetsOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';

/** The one that readers of `pid` are pointed to: the last that is no draft, unless `pid` itself comes later. */
export function newestAmong(editions: ObjectView[], pid: string): string {
  const newest = editions.findLast((view) => view.object.record.pid === pid || !isDraft(view));
  return newest?.object.record.pid ?? pid;
}

/** Finds the editions of a work, along the relation `hasSuccessor`. */
export class EditionLists {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {}

  /** Oldest first, with the object itself, whoever may see them. One that is hidden still links the others. */
  async all(start: StoredObject): Promise<StoredObject[]> {
    const found = new Map([[start.record.pid, start]]);
    // The loop also visits those that it adds.
    for (const { record } of found.values()) {
      const candidates = [
        ...targetsOf(record, PREDICATES.hasSuccessor),
        ...targetsOf(record, PREDICATES.replaces),
        ...(await this.catalog.relations.predecessorsOf(record, MAX_EDITIONS)),
      ];
      for (const pid of candidates) {
        if (found.size >= MAX_EDITIONS) return inEditionOrder([...found.values()]);
        await yieldIfBusy();
        const other = found.has(pid) ? undefined : await this.access.find(pid);
        if (other && (isSucceededBy(record, other.record) || isSucceededBy(other.record, record)))
          found.set(pid, other);
      }
    }
    return inEditionOrder([...found.values()]);
  }

  /** Those that the caller sees, and the object itself. */
  async visibleTo(caller: Caller, start: StoredObject): Promise<ObjectView[]> {
    const views = await this.access.viewsOf(caller, await this.all(start));
    return views.filter(
      (view) => view.object === start || (view.object.record.state !== 'Deleted' && view.may('see')),
    );
  }

  /** The PID of the newest edition. The address of one that was deleted still leads to a later one. */
  async newest(caller: Caller, pid: string): Promise<string> {
    const from = async (object: StoredObject) => newestAmong(await this.visibleTo(caller, object), pid);
    return this.access.view(caller, pid).then(
      ({ object }) => from(object),
      async (error: unknown) => {
        const deleted = codeOf(error) === 'gone' ? await this.access.find(pid) : undefined;
        const newest = deleted ? await from(deleted) : pid;
        if (newest === pid) throw error;
        return newest;
      },
    );
  }
}
