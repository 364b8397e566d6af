import type { Catalog, IndexEntry } from '@scrinium/catalog';
import { allEnded, forEachLimited, isOutage, messageOf, tellsOfShortage } from '@scrinium/model';
import { idAtPath, objectPath } from '@scrinium/ocfl';
import { withHistory } from './chronicle.js';
import { type Identity, identityOf, memberLogId, nameOf } from '../../platform/ids.js';
import type { Loader } from './loader.js';
import type { Pids } from './pids.js';

/** One batch is read while the other is written. */
const BATCHES_AT_ONCE = 2;
/** SQLite's statements slow down as their transaction grows. */
const BATCH = 50;
const LOG_BATCH = 20;
const LIST_BATCH = 5000;

export interface ReindexObserver {
  listed?(found: number): void;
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
  let indexed = 0;
  const write = async (entries: IndexEntry[]): Promise<void> => {
    await catalog.update(entries);
    observer.progress((indexed += entries.length));
  };
  // A list's logs are found in no order, and must be replayed in theirs, once the objects are there.
  const lastLogs = new Map<string, number>();
  const entryAt = async (path: string): Promise<IndexEntry[]> => {
    const found = await load(loader, path, observer, Infinity);
    const identity = found?.identity ?? identityOf(idAtPath(path) ?? '');
    if (identity?.kind === 'object') pids.note(identity.key);
    if (!found?.identity.log) return found ? [found.entry] : [];
    lastLogs.set(found.identity.key, Math.max(lastLogs.get(found.identity.key) ?? 0, found.identity.log));
    return [];
  };
  await forEachLimited(batchesOf(pathsInOrder(loader, catalog, observer)), BATCHES_AT_ONCE, async (paths) => {
    const loads = paths.map(entryAt);
    await allEnded(loads);
    await write((await Promise.all(loads)).flat());
  });
  const batch: IndexEntry[] = [];
  for (const [holder, last] of lastLogs) {
    for (let log = 1; log <= last; log++) {
      const id = memberLogId(holder, log);
      const path = objectPath(id);
      if ((await loader.root.storage.list(path)).length === 0)
        observer.problem(nameOf(id), 'missing, so members may be too');
      // One whose inventory is damaged has been reported above.
      if (!(await loader.root.inventoryAt(path).catch(() => undefined))) continue;
      const loaded = await load(loader, path, observer, 0);
      if (loaded && batch.push(loaded.entry) >= LOG_BATCH) await write(batch.splice(0));
    }
  }
  await write(batch);
  await pids.save();
  await catalog.markComplete();
}

async function* batchesOf(paths: AsyncIterable<string>): AsyncGenerator<string[]> {
  const batch: string[] = [];
  for await (const path of paths) if (batch.push(path) === BATCH) yield batch.splice(0);
  yield batch;
}

/**
 * By id, so that the index grows at its ends: in the order of storage, each object would change a dozen pages of its
 * own. The catalog does the sorting, so memory stays flat. What is never read stays listed there, for the audit.
 */
async function* pathsInOrder(
  loader: Loader,
  catalog: Catalog,
  observer: ReindexObserver,
): AsyncGenerator<string> {
  const ids: string[] = [];
  let found = 0;
  for await (const path of loader.root.objectPaths()) {
    observer.listed?.(++found);
    const id = idAtPath(path);
    if (id === undefined || !identityOf(id)) yield path;
    else if (ids.push(id) >= LIST_BATCH) await catalog.archived.addUnread(ids.splice(0));
  }
  await catalog.archived.addUnread(ids);
  for await (const id of catalog.archived.unread()) yield objectPath(id);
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
    const identity = identityOf(inventory.id) ?? entry;
    const isOnlyListed = entry.kind === 'members' && applied === Infinity;
    return { entry: isOnlyListed ? entry : await withHistory(loader, inventory, entry), identity };
  } catch (error) {
    if (isOutage(error) || tellsOfShortage(messageOf(error))) throw error;
    observer.problem(nameOf(idAtPath(path) ?? path), `skipped, because ${messageOf(error)}`);
    return undefined;
  }
}
