import type { Catalog } from '@scrinium/catalog';
import { ADMIN, isSystemPid, SYSTEM_USER } from '@scrinium/model';
import {
  Copies,
  headOf,
  type Inventory,
  LAYOUT,
  mendObject,
  objectPath,
  ROOT_DECLARATION,
} from '@scrinium/ocfl';
import { OPERATOR } from '../core/accounts/accounts.js';
import { Directory } from '../core/accounts/directory.js';
import type { Archive } from '../core/archive/archive.js';
import { identityOf, nameOf, lockKeyOf } from '../platform/ids.js';
import { IDENTITY_FILE, readIdentity } from '../platform/repository-id.js';
import type { DataFolder } from '../platform/data-folder.js';
import { UnitOfWork } from '../core/writes/unit-of-work.js';
import { BackupFolder } from './backup-folder.js';
import type { FixityChecks } from '../core/archive/fixity-checks.js';

export interface Repaired {
  name: string;
  mended: string[];
  /** Says which versions neither storage nor the backup has. */
  lost: string | undefined;
  isClosed: boolean;
  isSound: boolean;
  /** Whether the index had been built without a part of a list, which must be replayed in order. */
  needsRebuild: boolean;
}

/** The first step of a repair: the few files without which the repository does not open. It gives their names. */
export async function repairRoot(data: DataFolder, backupPath: string): Promise<string[]> {
  const backup = new BackupFolder(backupPath);
  await data.mustExist();
  await backup.mustExist('Is the path of the backup right?');
  await backup.mustBeOf(data);
  const lock = await data.takeForWriting();
  try {
    const { storage } = data.root;
    const identity = await readIdentity(storage);
    const names = [ROOT_DECLARATION, 'ocfl_layout.json', `extensions/${LAYOUT}/config.json`];
    const mended: string[] = [];
    for (const name of identity === 'damaged' || !identity.uuid ? [...names, IDENTITY_FILE] : names) {
      const spare = await backup.root.storage.read(name);
      if (!spare || (await storage.read(name))?.equals(spare)) continue;
      await storage.placeFile(name, spare);
      mended.push(name);
    }
    return mended;
  } finally {
    lock.release();
  }
}

/** Mends objects from a backup. It never undoes a purge. */
export class Repair {
  constructor(
    private readonly data: DataFolder,
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly fixity: FixityChecks,
  ) {}

  /** What the backup has and storage lacks, even if the index has forgotten it. */
  async *lost(backupPath: string): AsyncGenerator<string> {
    const { root } = new BackupFolder(backupPath);
    for await (const path of root.objectPaths()) {
      if ((await this.data.root.storage.list(path)).length > 0) continue;
      const id = (await root.inventoryAt(path).catch(() => undefined))?.id;
      if (id !== undefined && objectPath(id) === path && !(await this.isOfPurged(id))) yield id;
    }
  }

  async mend(backupPath: string, id: string): Promise<Repaired> {
    const backup = new BackupFolder(backupPath);
    const copies = new Copies(this.data.staging);
    const known = (await this.catalog.archived.find(id))?.version ?? 0;
    const work = async (locked: ReadonlySet<string>) => {
      const wasThere = (await this.data.root.storage.list(objectPath(id))).length > 0;
      // Without the backup, an object can still mend its inventories from each other.
      const spare = (await this.mayPredatePurge(backup, id)) ? this.data.root : backup.root;
      const { mended } = await mendObject(this.data.root, spare, id, copies);
      const inventory = await this.data.root.inventory(id).catch(() => undefined);
      const lost =
        inventory && headOf(inventory) < known
          ? `the versions after ${headOf(inventory)}, up to ${known}, are lost`
          : undefined;
      const isClosed =
        inventory &&
        (lost !== undefined || (!wasThere && known === 0)) &&
        (await this.close(inventory, locked));
      if (mended.length > 0 || lost) await this.archive.refresh([id]);
      return { mended, lost, isClosed: isClosed === true };
    };
    const { mended, lost, isClosed } = await this.archive
      .withLock([lockKeyOf(id)], work)
      .finally(() => copies.discard());
    const isChanged = mended.length > 0 || lost !== undefined;
    const faults = lost === undefined ? undefined : [{ code: 'LOST', message: lost }];
    const check = await (isChanged
      ? this.fixity.repaired(id, SYSTEM_USER, { mended, faults })
      : this.fixity.check(id, SYSTEM_USER));
    const needsRebuild =
      isChanged && (known === 0 || lost !== undefined) && identityOf(id)?.kind === 'members';
    return { name: nameOf(id), mended, lost, isClosed, isSound: check?.faults?.length === 0, needsRebuild };
  }

  /** A version that the backup lacks may have closed an object or an account, so it is closed until someone has looked. */
  private async close(inventory: Inventory, locked: ReadonlySet<string>): Promise<boolean> {
    const message = 'Closed, as it came from a backup that may lack its latest changes';
    const entry = await this.archive.loader.entry(inventory).catch(() => undefined);
    if (entry?.kind === 'account' && entry.value) {
      const account = (await this.catalog.accounts.find(entry.key)) ?? {
        ...entry.value,
        disabled: entry.key !== ADMIN,
      };
      await new Directory(this.archive).save(OPERATOR, message, [account]);
      return account.disabled;
    }
    if (entry?.kind !== 'object' || !entry.value || isSystemPid(entry.key)) return false;
    const unit = new UnitOfWork(this.archive, locked, SYSTEM_USER);
    const draft = await unit.draft(entry.key);
    const indexed = (await this.catalog.objects.find(entry.key))?.record;
    const latest = indexed ?? draft.record;
    draft.setOwner(latest.owner);
    // A role holds on a draft too, and may have been taken away since.
    draft.restoreSharing(indexed ?? { ...latest, grants: undefined, home: undefined });
    draft.restoreRegistrations(latest);
    draft.setState(latest.state === 'Deleted' ? 'Deleted' : 'Inactive');
    await unit.commit(message);
    return draft.isChanged;
  }

  /** Objects that the index holds to be damaged. They may have been mended by hand since. */
  async *marked(): AsyncGenerator<string> {
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = await this.catalog.archived.failures({ limit: 500, cursor });
      yield* page.items.map(({ id }) => id);
      cursor = page.next;
    }
  }

  private async isOfPurged(id: string): Promise<boolean> {
    const identity = identityOf(id);
    const isObjects = identity?.kind === 'object' || identity?.kind === 'members';
    return isObjects && (await this.catalog.objects.find(identity.key))?.record.purged === true;
  }

  private async mayPredatePurge(backup: DataFolder, id: string): Promise<boolean> {
    const identity = identityOf(id);
    // A list whose holder cannot be read may be that of a purged one.
    if (identity?.kind === 'members' && !(await this.catalog.objects.find(identity.key))) return true;
    if (!(await this.isOfPurged(id))) return false;
    const spare = await backup.root.inventory(id).catch(() => undefined);
    return spare?.versions.v1?.created !== (await this.catalog.archived.find(id))?.began;
  }
}
