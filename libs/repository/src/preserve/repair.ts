import type { Catalog } from '@scrinium/catalog';
import { SYSTEM_USER } from '@scrinium/model';
import { Copies, LAYOUT, mendObject, objectPath, ROOT_DECLARATION } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { identityOf, nameOf, turnOf } from '../archive/ids.js';
import { IDENTITY_FILE, readIdentity } from '../archive/repository-id.js';
import { DataFolder } from '../data-folder.js';
import { BackupFolder } from './backup-folder.js';
import type { Fixity } from './fixity.js';

export interface Repaired {
  name: string;
  mended: string[];
  isSound: boolean;
  /** Whether the index had been built without a part of a list, which must be replayed in order. */
  needsRebuild: boolean;
}

/** The first step of a repair: the few files without which the repository does not open. It gives their names. */
export async function repairRoot(dataPath: string, backupPath: string): Promise<string[]> {
  const [data, backup] = [new DataFolder(dataPath), new BackupFolder(backupPath)];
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
    private readonly fixity: Fixity,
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
    const wasIndexed = Boolean((await this.catalog.archived.find(id))?.version);
    const mended = await this.archive
      .holding([turnOf(id)], async () => {
        // Without the backup, an object can still mend its inventories from each other.
        const spare = (await this.mayPredatePurge(backup, id)) ? this.data.root : backup.root;
        const result = await mendObject(this.data.root, spare, id, copies);
        if (result.mended.length > 0) await this.archive.refresh([id]);
        return result.mended;
      })
      .finally(() => copies.discard());
    const check = await (mended.length > 0
      ? this.fixity.repaired(id, SYSTEM_USER, mended)
      : this.fixity.check(id, SYSTEM_USER));
    return {
      name: nameOf(id),
      mended,
      isSound: check?.faults?.length === 0,
      needsRebuild: mended.length > 0 && !wasIndexed && identityOf(id)?.kind === 'members',
    };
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
