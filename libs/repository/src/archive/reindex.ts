import type { Catalog, IndexEntry } from '@scrinium/catalog';
import { forEachLimited, isOutage, messageOf } from '@scrinium/model';
import { idAtPath, objectPath } from '@scrinium/ocfl';
import { chronicled, unreadable } from './chronicle.js';
import { type Identity, identityOf, memberLogId, nameOf } from './ids.js';
import type { Loader } from './loader.js';
import type { Pids } from './pids.js';

const READERS = 8;
const BATCH = 200;
const LOG_BATCH = 20;

export interface ReindexObserver {
  progress(indexed: number): void;
  /** `name` is a PID where one can be told, else a path in the storage root. */
  problem(name: string, reason: string): void;
}

/** Rebuilds the index, and raises the PID marks, from storage alone. */
export async function reindex(
  loader: Loader,
  catalog: Catalog,
  pids: Pids,
  observer: ReindexObserver,
): Promise<void> {
  await catalog.clear();
  const batch: IndexEntry[] = [];
  let indexed = 0;
  const flush = async (): Promise<void> => {
    const entries = batch.splice(0);
    await catalog.update(entries);
    observer.progress((indexed += entries.length));
  };
  // A list's logs are found in no order, and must be replayed in theirs, once the objects are there.
  const lastLogs = new Map<string, number>();
  await forEachLimited(loader.root.objectPaths(), READERS, async (path) => {
    const found = await load(loader, path, observer, Infinity);
    const identity = found?.identity ?? identityOf(idAtPath(path) ?? '');
    if (identity?.kind === 'object') pids.note(identity.key);
    const marker = found ? undefined : unreadable(idAtPath(path) ?? '');
    if (marker) await catalog.update([marker]);
    if (found?.identity.log)
      lastLogs.set(found.identity.key, Math.max(lastLogs.get(found.identity.key) ?? 0, found.identity.log));
    else if (found && batch.push(found.entry) >= BATCH) await flush();
  });
  await flush();
  for (const [holder, last] of lastLogs) {
    for (let log = 1; log <= last; log++) {
      const id = memberLogId(holder, log);
      const path = objectPath(id);
      if ((await loader.root.storage.list(path)).length === 0)
        observer.problem(nameOf(id), 'missing, so members may be too');
      // One whose inventory is damaged has been reported above.
      if (!(await loader.root.inventoryAt(path).catch(() => undefined))) continue;
      const loaded = await load(loader, path, observer, 0);
      if (loaded && batch.push(loaded.entry) >= LOG_BATCH) await flush();
    }
  }
  await flush();
  await pids.save();
  await catalog.markComplete();
}

async function load(
  loader: Loader,
  path: string,
  observer: ReindexObserver,
  applied: number,
): Promise<{ entry: IndexEntry; identity: Identity } | undefined> {
  try {
    const inventory = await loader.root.inventoryAt(path);
    if (!inventory) return undefined;
    if (objectPath(inventory.id) !== path)
      throw new Error(`it holds ${nameOf(inventory.id)}, which belongs elsewhere`);
    const entry = await loader.entry(inventory, applied);
    if (entry.kind === 'object' && entry.value?.stored.rules === 'unreadable') {
      observer.problem(entry.key, 'indexed, but closed to others because its RIGHTS cannot be read');
    }
    return { entry: await chronicled(loader, inventory, entry), identity: identityOf(inventory.id) ?? entry };
  } catch (error) {
    if (isOutage(error)) throw error;
    observer.problem(nameOf(idAtPath(path) ?? path), `skipped, because ${messageOf(error)}`);
    return undefined;
  }
}
