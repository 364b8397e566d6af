import { yieldIfBusy } from '@scrinium/model';
import { digestOf } from './digest.js';
import {
  headOf,
  type Inventory,
  INVENTORY,
  SIDECAR,
  sidecarFor,
  type VersionInfo,
  withVersion,
} from './inventory.js';
import { objectPath } from './layout.js';
import type { Source, Storage } from './storage.js';

/** A logical file's bytes. Without a source, the object must already hold that digest. */
export interface Content {
  digest: string;
  source?: Source;
}

export function contentOf(bytes: Buffer | string): Content {
  const source = Buffer.from(bytes);
  return { digest: digestOf(source), source };
}

export interface Version {
  /** Every logical file. */
  files: Map<string, Content>;
  info: VersionInfo;
}

export interface NewVersion extends Version {
  id: string;
  /** The inventory that the change was based on; none for a new object. */
  previous: Inventory | undefined;
  /** For a new object that comes with a history: the versions before this one. */
  earlier?: Version[];
  /** For a new object: the files of its `logs` folder. */
  logs?: Map<string, Buffer>;
}

export interface VersionMark {
  id: string;
  version: number;
  inventoryDigest: string;
  /** Whether the whole object is new, where its version does not show that. */
  isNew?: boolean | undefined;
}

/** A version's files and inventory, computed before anything is written. */
export interface Plan extends VersionMark {
  next: Inventory;
  inventory: Buffer;
  /** The files of the version's folder or, for a new object, of the object's. */
  files: Map<string, Source>;
}

export const OBJECT_DECLARATION: [string, Buffer] = ['0=ocfl_object_1.1', Buffer.from('ocfl_object_1.1\n')];

export function planVersion({ id, previous, earlier = [], logs = new Map(), ...last }: NewVersion): Plan {
  if (previous) return planFolder(id, previous, last);
  const whole = new Map<string, Source>([OBJECT_DECLARATION]);
  const add = (before: Inventory | undefined, version: Version): Plan => {
    const plan = planFolder(id, before, version);
    for (const [path, source] of plan.files) whole.set(`v${plan.version}/${path}`, source);
    return plan;
  };
  const plan = add(
    earlier.reduce<Inventory | undefined>((before, version) => add(before, version).next, undefined),
    last,
  );
  for (const [name, bytes] of logs) whole.set(`logs/${name}`, bytes);
  whole.set(INVENTORY, plan.inventory).set(SIDECAR, sidecarFor(plan.inventoryDigest));
  return { ...plan, isNew: true, files: whole };
}

function planFolder(id: string, previous: Inventory | undefined, { files, info }: Version): Plan {
  const digests = new Map([...files].map(([path, { digest }]) => [path, digest]));
  const next = withVersion(id, previous, digests, info);
  const inventory = Buffer.from(`${JSON.stringify(next)}\n`);
  const inventoryDigest = digestOf(inventory);
  const added = new Map<string, Source>();
  for (const [path, { digest, source }] of files) {
    if (previous?.manifest[digest]) continue;
    if (!source) throw new Error(`${id} has no bytes for ${path}.`);
    added.set(`content/${digest}`, source);
  }
  added.set(INVENTORY, inventory).set(SIDECAR, sidecarFor(inventoryDigest));
  return { id, version: headOf(next), inventoryDigest, next, inventory, files: added };
}

/** The root inventory is the commit point. */
export async function writeVersion(storage: Storage, plan: Plan): Promise<void> {
  await yieldIfBusy();
  const path = objectPath(plan.id);
  if (plan.isNew) return storage.addFolder(path, plan.files);
  await storage.addFolder(`${path}/v${plan.version}`, plan.files);
  await storage.replaceFile(`${path}/${INVENTORY}`, plan.inventory);
  await storage.replaceFile(`${path}/${SIDECAR}`, sidecarFor(plan.inventoryDigest));
}

export async function holds(storage: Storage, folder: string, mark: VersionMark): Promise<boolean> {
  const inventory = await storage.read(`${folder}/${INVENTORY}`);
  return inventory !== undefined && digestOf(inventory) === mark.inventoryDigest;
}

export async function isCommitted(storage: Storage, mark: VersionMark): Promise<boolean> {
  return holds(storage, objectPath(mark.id), mark);
}

/** Does what is left after the commit point. */
export async function completeVersion(storage: Storage, mark: VersionMark): Promise<void> {
  await storage.replaceFile(`${objectPath(mark.id)}/${SIDECAR}`, sidecarFor(mark.inventoryDigest));
}

/** Takes back a version that was never acknowledged, from whichever step it had reached. */
export async function undoVersion(storage: Storage, mark: VersionMark): Promise<void> {
  const path = objectPath(mark.id);
  const folder = `${path}/v${mark.version}`;
  const isNew = mark.isNew ?? mark.version === 1;
  if (!(await holds(storage, folder, mark))) {
    // The version is missing, or another writer's. A new object may still have left empty folders.
    if (isNew && (await storage.list(path)).length === 0) await storage.removeFolder(path);
    return;
  }
  // If a later version exists, this one was acknowledged and must stay.
  if ((await storage.list(`${path}/v${mark.version + 1}`)).length > 0) return;
  if (isNew) return storage.removeFolder(path);
  for (const name of [INVENTORY, SIDECAR]) {
    const earlier = await storage.read(`${path}/v${mark.version - 1}/${name}`);
    if (!earlier) throw new Error(`${mark.id} cannot go back to v${mark.version - 1}, which has no ${name}.`);
    if (!(await storage.read(`${path}/${name}`))?.equals(earlier))
      await storage.replaceFile(`${path}/${name}`, earlier);
  }
  await storage.removeFolder(folder);
}

export const markOf = ({ id, version, inventoryDigest, isNew }: Plan): VersionMark => ({
  id,
  version,
  inventoryDigest,
  isNew,
});
