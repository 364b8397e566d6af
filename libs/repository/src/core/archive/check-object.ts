import { setTimeout as sleep } from 'node:timers/promises';
import { isInColdStorage, messageOf, outage } from '@scrinium/model';
import {
  ARCHIVED,
  type Finding,
  type Inventory,
  isArchived,
  isError,
  objectPath,
  parseInventory,
  type ReadOnlyStorage,
  SIDECAR,
  validateObject,
} from '@scrinium/ocfl';
import type { DataFolder } from '../../platform/data-folder.js';
import { identityOf } from '../../platform/ids.js';
import { Loader } from './loader.js';

/** What a write in progress looks like from outside: a new version that the root does not show yet. */
const MID_WRITE = /^(E046|E064|E060 inventory\.json|E063|E058 inventory\.json)/;
const ATTEMPTS = 3;

export async function isBeingWritten(data: DataFolder, path: string): Promise<boolean> {
  const ids = await data.idsBeingWritten();
  return ids.some((id) => `${objectPath(id)}/`.startsWith(`${path}/`));
}

export interface Checked {
  findings: Finding[];
  /** The inventory of an object without faults, and its sidecar as it was before the check. */
  sound?: { inventory: Inventory; sidecar: string | undefined } | undefined;
}

/** Leaves out what only a write in progress makes it look like. */
export async function checkObject(
  data: DataFolder,
  path: string,
  storage: ReadOnlyStorage = data.root.storage,
): Promise<Checked> {
  const sidecar = () =>
    storage.read(`${path}/${SIDECAR}`).then(String, (error: unknown) => {
      if (!isInColdStorage(error)) throw error;
      return undefined;
    });
  for (let attempt = 1; ; attempt++) {
    const before = await sidecar();
    const { findings, inventory } = await examine(data, path, storage);
    if (!findings.some(isError)) return { findings, sound: inventory && { inventory, sidecar: before } };
    const missed = findings.find(({ message }) => message.includes('EUNAVAILABLE'));
    if (missed) throw outage(`the storage, while it was checked: ${missed.message}`);
    const disturbed = (await isBeingWritten(data, path)) || before !== (await sidecar());
    if (!disturbed) return { findings: (await storage.list(path)).length === 0 ? [] : findings };
    const rest = findings.filter(({ code, message }) => !MID_WRITE.test(`${code} ${message}`));
    if (!rest.some(isError) || attempt === ATTEMPTS) return { findings: rest };
    await sleep(100 * attempt);
  }
}

async function examine(
  data: DataFolder,
  path: string,
  storage: ReadOnlyStorage,
): Promise<{ findings: Finding[]; inventory?: Inventory }> {
  let findings: Finding[] = [];
  try {
    const validation = await validateObject(storage, path);
    const { id } = validation;
    findings = validation.findings;
    if (id !== undefined && objectPath(id) !== path) {
      findings.push({
        code: 'E083',
        message: `${id} belongs at ${objectPath(id)}`,
      });
    }
    if (findings.some(isError) || !validation.inventory) return { findings };
    const inventory = parseInventory(validation.inventory);
    // With another algorithm it is sound OCFL, but was not written here.
    if (inventory.digestAlgorithm !== 'sha512') return { findings };
    await demandReadable(new Loader(data.root), inventory);
    return { findings, inventory };
  } catch (error) {
    if (!isInColdStorage(error)) return { findings: [{ code: 'UNREADABLE', message: messageOf(error) }] };
    // The validator names archived content itself, such as a record that the loader cannot read.
    if (findings.some(isArchived)) return { findings };
    const message = 'a file of its OCFL structure is archived in cold storage, so it was not checked';
    return { findings: [{ code: ARCHIVED, message }] };
  }
}

/** Of an object, it leaves out what only the index needs. */
async function demandReadable(loader: Loader, inventory: Inventory): Promise<void> {
  if (identityOf(inventory.id)?.kind !== 'object') await loader.entry(inventory);
  else if ((await loader.object(inventory)).rules === 'unreadable')
    throw new Error('its RIGHTS cannot be read');
}
