import type { Catalog } from '@scrinium/catalog';
import { messageOf, parsePid, ScriniumError } from '@scrinium/model';
import {
  type Finding,
  type HierarchyFolder,
  idAtPath,
  isArchived,
  isError,
  objectPath,
  validateHierarchyFolder,
  validateRootFiles,
  walkHierarchy,
} from '@scrinium/ocfl';
import { checkObject, isBeingWritten } from '../core/archive/check-object.js';
import type { DataFolder } from '../platform/data-folder.js';
import { nameOf, objectId } from '../platform/ids.js';

export interface Verdict extends Finding {
  kind: 'damage' | 'unchecked' | 'warning';
}

const verdictOf = (finding: Finding): Verdict => ({
  ...finding,
  kind: isError(finding) ? 'damage' : isArchived(finding) ? 'unchecked' : 'warning',
});

type Report = (name: string, findings: Finding[], id?: string) => void;

export interface VerifyObserver {
  progress(checked: number): void;
  /** Codes are OCFL's, or `UNREADABLE`, `LOST` and `W-ARCHIVED` for what only Scrinium can tell. */
  findings(name: string, findings: Verdict[], id?: string): void;
}

export const ROOT_NAME = 'storage root';

/** Checks the whole archive, or only some objects. It only reads, so it can run beside the server. */
export async function verify(data: DataFolder, observer: VerifyObserver, pids: string[] = []): Promise<void> {
  await data.mustExist();
  const report: Report = (name, findings, id) => {
    if (findings.length > 0) observer.findings(name, findings.map(verdictOf), id);
  };
  let checked = 0;
  const check = async (path: string): Promise<void> => {
    const id = idAtPath(path) ?? (await data.root.inventoryAt(path).catch(() => undefined))?.id;
    report(nameOf(id ?? path), (await checkObject(data, path)).findings, id);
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

/** An object that is gone whole leaves no trace in OCFL, but the index still knows it. */
async function findLost(data: DataFolder, report: Report): Promise<void> {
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
