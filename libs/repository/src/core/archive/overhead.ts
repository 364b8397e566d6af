import type { Overhead } from '@scrinium/catalog';
import { CHANGE_FILE, OBJECT_FILE, type ObjectRecord, serializeObjectRecord } from '@scrinium/model';
import { headOf, type Inventory, sidecarFor, type StorageRoot } from '@scrinium/ocfl';
import { ACCOUNT_FILE, GROUP_FILE } from './loader.js';

const OWN_FILES = [OBJECT_FILE, CHANGE_FILE, ACCOUNT_FILE, GROUP_FILE];
const SIDECAR_BYTES = sidecarFor('0'.repeat(128)).length;

const jsonBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));
/** What a key and its value add to a JSON object that has others. */
const entryBytes = (key: string, value: unknown): number => jsonBytes(key) + jsonBytes(value) + 2;

/**
 * What each version after the first `known` added to the archive besides datastreams: its record, its inventory,
 * and the growth of the root inventory. `latest` is the head's record, if it has been read already.
 */
export async function overheadOf(
  root: StorageRoot,
  inventory: Inventory,
  known: number,
  latest: ObjectRecord | undefined,
): Promise<Overhead[]> {
  const head = headOf(inventory);
  const overheads: Overhead[] = [];
  // An inventory is the one before it with one more version, so the earlier ones need not be read.
  let inventoryBytes = jsonBytes(inventory) + 1 + SIDECAR_BYTES;
  for (let version = head; version > known; version--) {
    const block = inventory.versions[`v${version}`];
    const added = Object.entries(block?.state ?? {}).filter(([digest]) =>
      inventory.manifest[digest]?.[0]?.startsWith(`v${version}/`),
    );
    const growth =
      version === 1
        ? inventoryBytes
        : added.reduce(
            (sum, [digest]) => sum + entryBytes(digest, inventory.manifest[digest]),
            entryBytes(`v${version}`, block) + `${version}`.length - `${version - 1}`.length,
          );
    const [digest] = added.find(([, paths]) => paths.some((path) => OWN_FILES.includes(path))) ?? [];
    const record =
      version === head && latest
        ? serializeObjectRecord(latest)
        : digest && (await root.storage.read(root.contentPath(inventory, digest)));
    overheads.push({
      author: block?.user?.name ?? '',
      bytes: inventoryBytes + growth + Buffer.byteLength(record ?? ''),
    });
    inventoryBytes -= growth;
  }
  return overheads;
}
