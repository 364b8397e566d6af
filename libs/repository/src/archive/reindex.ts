import type { Catalog, IndexEntry } from '@scrinium/catalog';
import { forEachLimited, messageOf, pidFromUri } from '@scrinium/model';
import { idAtPath, objectPath } from '@scrinium/ocfl';
import { nameOf } from './ids.js';
import type { Loader } from './loader.js';
import type { Pids } from './pids.js';

const READERS = 8;
const BATCH = 200;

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
  await forEachLimited(loader.root.objectPaths(), READERS, async (path) => {
    const entry = await load(loader, path, observer);
    const pid = entry?.kind === 'object' ? entry.key : pidFromUri(idAtPath(path) ?? '');
    if (pid) pids.note(pid);
    if (entry && batch.push(entry) >= BATCH) await flush();
  });
  await flush();
  await pids.save();
  await catalog.markComplete();
}

async function load(
  loader: Loader,
  path: string,
  observer: ReindexObserver,
): Promise<IndexEntry | undefined> {
  try {
    const inventory = await loader.root.inventoryAt(path);
    if (!inventory) return undefined;
    if (objectPath(inventory.id) !== path)
      throw new Error(`it holds ${nameOf(inventory.id)}, which belongs elsewhere`);
    const entry = await loader.entry(inventory);
    if (entry.kind === 'object' && entry.value?.rules === 'unreadable') {
      observer.problem(entry.key, 'indexed, but closed to others because its RIGHTS cannot be read');
    }
    return entry;
  } catch (error) {
    observer.problem(nameOf(idAtPath(path) ?? path), `skipped, because ${messageOf(error)}`);
    return undefined;
  }
}
