import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type FolderLock, tryLock } from '@scrinium/catalog';
import { ScriniumError } from '@scrinium/model';
import { DiskStorage, Journal, makeFolderFlushed, StorageRoot } from '@scrinium/ocfl';

/** The places inside `SCRINIUM_DATA`. */
export class DataFolder {
  readonly index: string;
  readonly secrets: string;
  readonly staging: string;
  readonly cache: string;
  readonly root: StorageRoot;
  readonly journal: Journal;

  constructor(readonly path: string) {
    this.index = join(path, 'index.sqlite');
    this.secrets = join(path, 'secrets.sqlite');
    this.staging = join(path, 'staging');
    this.cache = join(path, 'cache');
    this.root = new StorageRoot(new DiskStorage(join(path, 'ocfl'), this.staging));
    this.journal = new Journal(join(path, 'journal'));
  }

  /** For commands that make no sense on an empty folder, where a mistyped path must not look like success. */
  async mustExist(hint = 'Is SCRINIUM_DATA right?'): Promise<void> {
    if ((await this.root.storage.list('')).length > 0) return;
    throw new ScriniumError('invalid-setup', `There is no repository in ${this.path}. ${hint}`);
  }

  /** Makes the folder ready and takes it for this process alone. */
  async takeForWriting(): Promise<FolderLock> {
    await makeFolderFlushed(this.path, 0o700);
    const lock = tryLock(join(this.path, 'lock'));
    if (!lock) {
      const message = `Another Scrinium process, probably the server, holds ${this.path}. Stop it first.`;
      throw new ScriniumError('invalid-setup', message);
    }
    try {
      await this.prepare();
      return lock;
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  async deleteIndex(): Promise<void> {
    for (const suffix of ['', '-wal', '-shm']) await rm(this.index + suffix, { force: true });
  }

  private async prepare(): Promise<void> {
    for (const name of ['ocfl', 'staging', 'journal']) await makeFolderFlushed(join(this.path, name));
    if ((await stat(this.staging)).dev !== (await stat(join(this.path, 'ocfl'))).dev) {
      const message = `ocfl and staging in ${this.path} must be on one file system, because files move between them.`;
      throw new ScriniumError('invalid-setup', message);
    }
    // Only our own leftovers: the folder may be a link to a place that holds other things.
    for (const name of await readdir(this.staging)) {
      if (/^[0-9a-f-]{36}$/.test(name)) await rm(join(this.staging, name), { recursive: true, force: true });
    }
  }
}
