// The steps of a commit where several machines write. A version is first staged whole, and shown only once its
// write is decided. Each step is conditional, so a writer that has lost its lock can harm nothing that came after it.
import { codeOf } from '@scrinium/model';
import { holds, type Plan, type VersionMark } from './commit-steps.js';
import { headOf, INVENTORY, inventorySchema, SIDECAR, sidecarFor } from './inventory.js';
import { objectPath } from './layout.js';
import type { Storage } from './storage.js';

/** No write takes this long between its decision and its root inventory without being in the journal. */
const ORPHAN_MS = 10 * 60 * 1000;
/** A late writer of the version before can put its sidecar between our read and our write. */
const SIDECAR_ATTEMPTS = 3;

const parsed = (bytes: Buffer | undefined) => bytes && inventorySchema.parse(JSON.parse(bytes.toString()));

/** Writes all of a version but the root inventory. The version's own inventory goes first, and fails if another writer's is there. */
export async function stageVersion(storage: Storage, plan: Plan): Promise<void> {
  const path = objectPath(plan.id);
  const version = `v${plan.version}`;
  const files = new Map([
    [plan.isNew ? `${version}/${INVENTORY}` : INVENTORY, plan.inventory],
    ...plan.files,
  ]);
  if (plan.isNew) for (const name of [INVENTORY, SIDECAR]) files.delete(name);
  const add = () => storage.addFolder(plan.isNew ? path : `${path}/${version}`, files);
  await add().catch(async (error: unknown) => {
    if (
      !['EEXIST', 'ENOTEMPTY'].includes(codeOf(error) ?? '') ||
      plan.isNew ||
      !(await isOrphan(storage, plan))
    )
      throw error;
    await storage.removeFolder(`${path}/${version}`);
    await add();
  });
}

/** Whether the version's folder was left by a writer that staged it after losing its lock, and then crashed. */
async function isOrphan(storage: Storage, { id, version }: VersionMark): Promise<boolean> {
  const other = parsed(await storage.read(`${objectPath(id)}/v${version}/${INVENTORY}`));
  const created = Date.parse(other?.versions[`v${version}`]?.created ?? '1970-01-01');
  return created < Date.now() - ORPHAN_MS && !(await isRootAt(storage, { id, version }));
}

async function isRootAt(
  storage: Storage,
  { id, version }: Pick<VersionMark, 'id' | 'version'>,
): Promise<boolean> {
  return headOf(parsed(await storage.read(`${objectPath(id)}/${INVENTORY}`))) >= version;
}

/** The commit point. Doing it again, however late, changes nothing. */
export async function commitRoot(
  storage: Storage,
  mark: VersionMark & { inventory?: Buffer },
): Promise<void> {
  const path = objectPath(mark.id);
  const inventory = mark.inventory ?? (await storage.read(`${path}/v${mark.version}/${INVENTORY}`));
  if (!inventory) throw new Error(`${mark.id} has lost its version ${mark.version}.`);
  const isBefore = (current: Buffer | undefined) =>
    current ? headOf(parsed(current)) === mark.version - 1 : mark.isNew === true;
  if (await storage.replaceIf(`${path}/${INVENTORY}`, inventory, isBefore))
    await replaceSidecar(storage, path, mark);
  else if (!(await isRootAt(storage, mark)))
    throw new Error(`The root inventory of ${mark.id} is not the one before version ${mark.version}.`);
}

/** Ends only when the sidecar is this version's, or a later version's writer has taken over that duty. */
async function replaceSidecar(storage: Storage, path: string, mark: VersionMark): Promise<void> {
  const isLatest = () => holds(storage, path, mark);
  for (let attempt = 0; attempt < SIDECAR_ATTEMPTS; attempt++) {
    if (await storage.replaceIf(`${path}/${SIDECAR}`, sidecarFor(mark.inventoryDigest), isLatest)) return;
    if (!(await isLatest())) return;
  }
  throw new Error(`The root ${SIDECAR} of ${mark.id} kept changing while version ${mark.version} was shown.`);
}

/** Removes what was staged for a write that was never decided. */
export async function unstageVersion(storage: Storage, mark: VersionMark): Promise<void> {
  const path = objectPath(mark.id);
  const folder = `${objectPath(mark.id)}/v${mark.version}`;
  const isOurs =
    (await holds(storage, folder, mark)) || (await storage.read(`${folder}/${INVENTORY}`)) === undefined;
  if (
    isOurs &&
    !(await isRootAt(storage, mark)) &&
    (!mark.isNew || !(await storage.read(`${path}/${INVENTORY}`)))
  )
    await storage.removeFolder(mark.isNew ? path : folder);
}
