import { ignoreMissing, isInColdStorage } from '@scrinium/model';
import { OBJECT_DECLARATION, planVersion } from './commit-steps.js';
import { digestOfStream } from './digest.js';
import { headOf, type Inventory, INVENTORY, SIDECAR, sidecarFor, versionNumber } from './inventory.js';
import { objectPath } from './layout.js';
import { type Copies, shareHistory, versionsOf } from './replay.js';
import type { StorageRoot } from './storage-root.js';

/**
 * Repairs an object from a copy of it, and returns the paths that it wrote and those that are still damaged. Every
 * file is checked against the object's own inventory, so nothing is taken from a copy with another history, such as
 * one from before a purge.
 */
export async function mendObject(
  root: StorageRoot,
  copy: StorageRoot,
  id: string,
  copies: Copies,
): Promise<{ mended: string[]; left: string[] }> {
  const path = objectPath(id);
  const names = (await root.storage.list(path)).map(({ name }) => name);
  const stored = names.filter((name) => /^v\d+$/.test(name)).map(versionNumber);
  const inventory = await bestInventory(root, copy, id, stored);
  if (!inventory) return { mended: [], left: [INVENTORY] };

  const mended: string[] = [];
  const left: string[] = [];
  for (const [digest, [file = ''] = []] of Object.entries(inventory.manifest)) {
    if (!(await isDamaged(root, `${path}/${file}`, digest))) continue;
    const spare = await ignoreMissing(copies.of(copy.storage, `${path}/${file}`));
    if (spare?.digest === digest) await root.storage.placeFile(`${path}/${file}`, spare);
    (spare?.digest === digest ? mended : left).push(file);
  }
  // An earlier inventory in the root would hide the versions after it.
  if (stored.some((version) => version > headOf(inventory))) return { mended, left: [...left, INVENTORY] };
  for (const [file, bytes] of structureOf(inventory)) {
    if ((await root.storage.read(`${path}/${file}`).catch(() => undefined))?.equals(bytes)) continue;
    await root.storage.placeFile(`${path}/${file}`, bytes);
    mended.push(file);
  }
  if (names.length > 0) return { mended, left };
  for (const [name, bytes] of await copy.logs(id))
    await root.storage.placeFile(`${path}/logs/${name}`, bytes);
  return { mended, left };
}

async function isDamaged({ storage }: StorageRoot, path: string, digest: string): Promise<boolean> {
  try {
    return (await digestOfStream((await storage.open(path)).stream)) !== digest;
  } catch (error) {
    // A file that the disk cannot read is damaged too, but nothing is known of one in cold storage.
    return !isInColdStorage(error);
  }
}

/** The latest sound inventory that is of this very object. */
async function bestInventory(
  root: StorageRoot,
  copy: StorageRoot,
  id: string,
  stored: number[],
): Promise<Inventory | undefined> {
  const path = objectPath(id);
  const sound = async (from: StorageRoot, folder: string) => {
    const inventory = await from.inventoryAt(folder).catch(() => undefined);
    return inventory?.id === id ? inventory : undefined;
  };
  let own = await sound(root, path);
  for (const version of stored.toSorted((a, b) => b - a)) {
    if (version > headOf(own)) own = (await sound(root, `${path}/v${version}`)) ?? own;
  }
  const spare = await sound(copy, path);
  if (!spare || headOf(spare) <= headOf(own)) return own;
  if (own) return shareHistory(own, spare) ? spare : own;
  // Content files are named by their digests, so those that remain show whether the copy is of this object.
  const remains = await root.storage.list(`${path}/v1/content`);
  return remains.every(({ name }) => name in spare.manifest) ? spare : undefined;
}

/** The declaration, inventories and sidecars, all rebuilt from the inventory. The root's come last. */
function* structureOf(inventory: Inventory): Generator<[string, Buffer]> {
  yield OBJECT_DECLARATION;
  let previous: Inventory | undefined;
  for (const version of versionsOf(inventory, () => Buffer.alloc(0))) {
    const plan = planVersion({ id: inventory.id, previous, ...version });
    for (const folder of [`v${plan.version}/`, ...(plan.version === headOf(inventory) ? [''] : [])]) {
      yield [folder + INVENTORY, plan.inventory];
      yield [folder + SIDECAR, sidecarFor(plan.inventoryDigest)];
    }
    previous = plan.next;
  }
}
