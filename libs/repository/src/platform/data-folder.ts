import { constants, existsSync } from 'node:fs';
import { access, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Catalog, type FolderLock, Secrets, tryLock } from '@scrinium/catalog';
import { codeOf, ignoreMissing, ScriniumError } from '@scrinium/model';
import { DiskStorage, idsOf, Journal, makeFolderFlushed, type Storage, StorageRoot } from '@scrinium/ocfl';

/** The places inside `SCRINIUM_DATA`. */
export class DataFolder {
  readonly index: string;
  readonly secrets: string;
  readonly staging: string;
  readonly cache: string;
  readonly root: StorageRoot;
  readonly journal: Journal;

  constructor(
    readonly path: string,
    storage?: Storage,
  ) {
    this.index = join(path, 'index.sqlite');
    this.secrets = join(path, 'secrets.sqlite');
    this.staging = join(path, 'staging');
    this.cache = join(path, 'cache');
    this.root = new StorageRoot(storage ?? new DiskStorage(join(path, 'ocfl'), this.staging));
    this.journal = new Journal(join(path, 'journal'));
  }

  /** For commands that make no sense on an empty folder, where a mistyped path must not look like success. */
  async mustExist(hint = 'Is SCRINIUM_DATA right?'): Promise<void> {
    if ((await this.root.storage.list('')).length > 0) return;
    throw new ScriniumError('invalid-setup', `There is no repository in ${this.path}. ${hint}`);
  }

  /** Makes the folder ready and takes it for this process alone. */
  async takeForWriting(): Promise<FolderLock> {
    await this.mustBeWritable();
    await makeFolderFlushed(this.path, 0o700);
    const lock = tryLock(join(this.path, 'lock'));
    if (!lock) {
      const message = `Another Scrinium process, probably the server, holds ${this.path}. Stop it first.`;
      throw new ScriniumError('invalid-setup', message);
    }
    try {
      await this.prepare(0, ['ocfl', 'staging', 'journal']);
      return lock;
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  async deleteIndex(): Promise<void> {
    for (const suffix of ['', '-wal', '-shm']) await rm(this.index + suffix, { force: true });
  }

  async idsBeingWritten(): Promise<string[]> {
    return (await this.journal.entries()).flatMap(({ intent }) => (intent ? idsOf(intent) : []));
  }

  /** Lends the index to read, beside a server. Undefined if there is none. */
  async withCatalog<T>(use: (catalog: Catalog) => Promise<T>): Promise<T | undefined> {
    if (!existsSync(this.index)) return undefined;
    return Catalog.readWith(this.index, use);
  }

  /** Into a new SQLite file. False if there are none. */
  async copySecrets(file: string): Promise<boolean> {
    if (existsSync(this.secrets)) await Secrets.copy(this.secrets, file);
    return existsSync(file);
  }

  /** Throws if they are damaged. */
  async checkSecrets(): Promise<void> {
    if (existsSync(this.secrets)) await Secrets.demandSound(this.secrets);
  }

  async close(): Promise<void> {
    // Nothing is open.
  }

  /** SQLite's own message would name neither the file nor the cause. */
  protected async mustBeWritable(): Promise<void> {
    const inside = ['lock', 'index.sqlite', 'secrets.sqlite', 'ocfl', 'staging', 'journal'];
    for (const path of [this.path, ...inside.map((name) => join(this.path, name))]) {
      await ignoreMissing(access(path, constants.W_OK)).catch((error: unknown) => {
        if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) ?? '')) throw error;
        const message = `${path} is read-only. Let this user write it, or mount it for writing. Only "verify" and "backup" work without that.`;
        throw new ScriniumError('invalid-setup', message);
      });
    }
  }

  /** Also removes from staging what was left there longer ago than `ageMs`. */
  protected async prepare(ageMs: number, folders: string[]): Promise<void> {
    await makeFolderFlushed(this.path, 0o700);
    for (const name of folders) await makeFolderFlushed(join(this.path, name));
    if (
      folders.includes('ocfl') &&
      (await stat(this.staging)).dev !== (await stat(join(this.path, 'ocfl'))).dev
    ) {
      const message = `ocfl and staging in ${this.path} must be on one file system, because files move between them.`;
      throw new ScriniumError('invalid-setup', message);
    }
    // Only our own leftovers: the folder may be a link to a place that holds other things.
    for (const name of await readdir(this.staging)) {
      const path = join(this.staging, name);
      const isOld =
        ageMs === 0 || ((await ignoreMissing(stat(path)))?.mtimeMs ?? Infinity) < Date.now() - ageMs;
      if (isOld && /^[0-9a-f-]{36}$/.test(name)) await rm(path, { recursive: true, force: true });
    }
  }
}
