import { createReadStream } from 'node:fs';
import { appendFile, rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { type Catalog, DamagedDatabase } from '@scrinium/catalog';
import { forEachLimited, isDiskFull, isOutage, messageOf, ScriniumError } from '@scrinium/model';
import { flushFile, flushFolder, idAtPath } from '@scrinium/ocfl';
import { nameOf } from '../platform/ids.js';
import { MARKS_FILE } from '../core/archive/pids.js';
import { IDENTITY_FILE } from '../platform/repository-id.js';
import type { DataFolder } from '../platform/data-folder.js';
import { BackupFolder } from './backup-folder.js';
import { ObjectCopier } from './object-copier.js';

export interface BackupObserver {
  progress(objects: number): void;
  problem(name: string, reason: string): void;
}

export interface BackupSummary {
  objects: number;
  /** The objects that were new or had changed, and the bytes of their new content. */
  copied: number;
  bytes: number;
}

const OBJECTS_AT_ONCE = 4;

/** Brings a backup up to the moment at which it starts. It only reads the repository, so it can run beside the server. */
export async function backup(
  data: DataFolder,
  targetPath: string,
  observer: BackupObserver,
): Promise<BackupSummary> {
  const target = new BackupFolder(targetPath);
  await data.mustExist();
  await target.mustSuit(data);
  const lock = await target.takeForWriting();
  try {
    const asOf = new Date().toISOString();
    const damaged = new Set(await target.damaged());
    await target.saveState({ asOf: null, damaged: [...damaged] });
    const copier = new ObjectCopier(data, target);
    await copier.prepare();
    await copyRootFile(data, target, IDENTITY_FILE);

    let objects = 0;
    await forEachLimited(snapshotOf(data, target.scratchFile()), OBJECTS_AT_ONCE, async ({ id, version }) => {
      const problems = await copier.copy(id, version, damaged.has(id)).catch((error: unknown) => {
        if (isDiskFull(error))
          throw new ScriniumError('storage-full', `There is no room left in ${target.path}.`);
        return [`not copied, because ${messageOf(error)}`];
      });
      for (const problem of problems) observer.problem(nameOf(id), problem);
      if (problems.length === 0) damaged.delete(id);
      else if (!damaged.has(id)) await target.saveState({ asOf: null, damaged: [...damaged.add(id)] });
      observer.progress(++objects);
    });
    // Last, so that they cover every PID and every account above.
    await copyRootFile(data, target, MARKS_FILE);
    await copySecrets(data, target).catch((error: unknown) => {
      if (!(error instanceof DamagedDatabase)) throw error;
      observer.problem('secrets', `not copied, so the backup keeps those that it has: ${error.message}`);
    });
    await target.saveState({ asOf, damaged: [...damaged] });
    return { objects, copied: copier.copied, bytes: copier.bytes };
  } finally {
    lock.release();
  }
}

/**
 * The index shows each write whole or not at all, so the versions that it names at one moment are a consistent
 * repository. They are written to `spool` at once, so that the server's database is not held back for hours.
 */
async function* snapshotOf(data: DataFolder, spool: string): AsyncGenerator<{ id: string; version: number }> {
  if (!(await spoolIndex(data, spool))) {
    await rm(spool, { force: true });
    // No server writes without a complete and sound index.
    for await (const path of data.root.objectPaths())
      yield { id: idAtPath(path) ?? (await idIn(data, path)), version: 0 };
    return;
  }
  try {
    for await (const line of createInterface({ input: createReadStream(spool) }))
      yield JSON.parse(line) as { id: string; version: number };
  } finally {
    await rm(spool, { force: true });
  }
}

async function idIn({ root }: DataFolder, path: string): Promise<string> {
  return (await root.inventoryAt(path).catch(() => undefined))?.id ?? path;
}

async function spoolIndex(data: DataFolder, spool: string): Promise<boolean> {
  let hasBegun = false;
  const write = async (catalog: Catalog) => {
    hasBegun = await catalog.isInUse();
    for await (const rows of hasBegun ? catalog.archived.snapshot() : [])
      await appendFile(spool, rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  };
  await data.withCatalog(write).catch((error: unknown) => {
    if (error instanceof DamagedDatabase) hasBegun = false;
    if (hasBegun || isOutage(error)) throw error;
  });
  return hasBegun;
}

async function copyRootFile(data: DataFolder, target: DataFolder, name: string): Promise<void> {
  const bytes = await data.root.storage.read(name);
  try {
    JSON.parse(String(bytes));
  } catch {
    // A damaged one must not replace the one that can mend it.
    return;
  }
  if (bytes) await target.root.storage.replaceFile(name, bytes);
}

async function copySecrets(data: DataFolder, target: BackupFolder): Promise<void> {
  const copy = target.scratchFile();
  if (!(await data.copySecrets(copy))) return;
  await flushFile(copy);
  await rename(copy, target.secrets);
  await flushFolder(target.path);
}
