import { setTimeout as sleep } from 'node:timers/promises';
import type { Catalog } from '@scrinium/catalog';
import { isInColdStorage, messageOf, outage, parsePid, ScriniumError } from '@scrinium/model';
import {
  ARCHIVED,
  type Finding,
  type HierarchyFolder,
  idAtPath,
  isArchived,
  isError,
  objectPath,
  type ReadOnlyStorage,
  SIDECAR,
  validateHierarchyFolder,
  validateObject,
  validateRootFiles,
  walkHierarchy,
} from '@scrinium/ocfl';
import type { DataFolder } from '../data-folder.js';
import { nameOf, objectId } from './ids.js';
import { Loader } from './loader.js';

export interface VerifyObserver {
  progress(checked: number): void;
  /** Codes are OCFL's, or `UNREADABLE`, `LOST` and `W-ARCHIVED` for what only Scrinium can tell. */
  findings(name: string, findings: Finding[], id?: string): void;
}

/** What a write in progress looks like from outside: a new version that the root does not show yet. */
const MID_WRITE = /^(E046|E064|E060 inventory\.json|E063|E058 inventory\.json)/;
const ATTEMPTS = 3;
export const ROOT_NAME = 'storage root';

/** Checks the whole archive, or only some objects. It only reads, so it can run beside the server. */
export async function verify(data: DataFolder, observer: VerifyObserver, pids: string[] = []): Promise<void> {
  await data.mustExist();
  const report: VerifyObserver['findings'] = (name, findings, id) => {
    if (findings.length > 0) observer.findings(name, findings, id);
  };
  let checked = 0;
  const check = async (path: string): Promise<void> => {
    const id = idAtPath(path) ?? (await data.root.inventoryAt(path).catch(() => undefined))?.id;
    report(nameOf(id ?? path), await checkObject(data, path), id);
    observer.progress(++checked);
  };
  for (const id of pids.map((pid) => objectId(parsePid(pid)))) {
    if ((await data.root.storage.list(objectPath(id))).length > 0) await check(objectPath(id));
    else report(nameOf(id), [{ code: 'LOST', message: 'storage has no such object' }], id);
  }
  if (pids.length > 0) return;

  report(ROOT_NAME, await validateRootFiles(data.root.storage));
  for await (const folder of walkHierarchy(data.root.storage)) {
    if (folder.isObject) await check(folder.path);
    else report(ROOT_NAME, await checkFolder(data, folder));
  }
  await findLost(data, report);
}

/** A mistyped PID is no damage. */
export async function demandKnown(data: DataFolder, pids: string[]): Promise<void> {
  await data.mustExist();
  for (const pid of pids) {
    if ((await data.root.storage.list(objectPath(objectId(parsePid(pid))))).length > 0) continue;
    if (await data.withCatalog((catalog) => catalog.objects.find(pid))) continue;
    throw new ScriniumError('not-found', `There is no object ${pid}, in storage or in the index.`);
  }
}

/** Checks all but the objects. */
export async function isRootSound(data: DataFolder): Promise<boolean> {
  const { storage } = data.root;
  for await (const folder of walkHierarchy(storage))
    if (!folder.isObject && validateHierarchyFolder(folder).length > 0) return false;
  return !(await validateRootFiles(storage)).some(isError);
}

export async function isBeingWritten(data: DataFolder, path: string): Promise<boolean> {
  const ids = await data.idsBeingWritten();
  return ids.some((id) => `${objectPath(id)}/`.startsWith(`${path}/`));
}

async function checkFolder(data: DataFolder, folder: HierarchyFolder): Promise<Finding[]> {
  const { path } = folder;
  if (validateHierarchyFolder(folder).length === 0 || (await isBeingWritten(data, path))) return [];
  // A writer may have filled or removed it since it was listed.
  const slash = path.lastIndexOf('/');
  const siblings = await data.root.storage.list(path.slice(0, Math.max(slash, 0)));
  if (!siblings.some(({ name }) => name === path.slice(slash + 1))) return [];
  return validateHierarchyFolder({
    ...folder,
    entries: await data.root.storage.list(path),
  });
}

/** Leaves out what only a write in progress makes it look like. */
export async function checkObject(
  data: DataFolder,
  path: string,
  storage: ReadOnlyStorage = data.root.storage,
): Promise<Finding[]> {
  const sidecar = () =>
    storage.read(`${path}/${SIDECAR}`).then(String, (error: unknown) => {
      if (!isInColdStorage(error)) throw error;
    });
  for (let attempt = 1; ; attempt++) {
    const before = await sidecar();
    const findings = await examine(data, path, storage);
    if (!findings.some(isError)) return findings;
    const missed = findings.find(({ message }) => message.includes('EUNAVAILABLE'));
    if (missed) throw outage(`the storage, while it was checked: ${missed.message}`);
    const disturbed = (await isBeingWritten(data, path)) || before !== (await sidecar());
    if (!disturbed) return (await storage.list(path)).length === 0 ? [] : findings;
    const rest = findings.filter(({ code, message }) => !MID_WRITE.test(`${code} ${message}`));
    if (!rest.some(isError) || attempt === ATTEMPTS) return rest;
    await sleep(100 * attempt);
  }
}

async function examine(data: DataFolder, path: string, storage: ReadOnlyStorage): Promise<Finding[]> {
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
    const inventory = findings.some(isError)
      ? undefined
      : await data.root.inventoryAt(path).catch(() => undefined);
    const entry = inventory && (await new Loader(data.root).entry(inventory));
    if (entry?.kind === 'object' && entry.value?.stored.rules === 'unreadable')
      throw new Error('its RIGHTS cannot be read');
    return findings;
  } catch (error) {
    if (!isInColdStorage(error)) return [{ code: 'UNREADABLE', message: messageOf(error) }];
    // The validator names archived content itself, such as a record that the loader cannot read.
    if (findings.some(isArchived)) return findings;
    const message = 'a file of its OCFL structure is archived in cold storage, so it was not checked';
    return [{ code: ARCHIVED, message }];
  }
}

/** An object that is gone whole leaves no trace in OCFL, but the index still knows it. */
async function findLost(data: DataFolder, report: VerifyObserver['findings']): Promise<void> {
  const compare = async (catalog: Catalog) => {
    for await (const { record, version } of catalog.objects.all()) {
      const path = objectPath(objectId(record.pid));
      const isStored = async (number: number) =>
        (await data.root.storage.list(`${path}/v${number}`)).length > 0;
      if ((await isStored(version)) || (await isBeingWritten(data, path))) continue;
      // It may have been purged meanwhile.
      const now = await catalog.objects.find(record.pid);
      if (now && !(await isStored(now.version))) {
        report(
          record.pid,
          [
            {
              code: 'LOST',
              message: `the index knows version ${version}, but storage lacks it`,
            },
          ],
          objectId(record.pid),
        );
      }
    }
  };
  await data
    .withCatalog(compare)
    .catch((error: unknown) =>
      report('index', [{ code: 'W-INDEX', message: `not compared with storage: ${messageOf(error)}` }]),
    );
}
