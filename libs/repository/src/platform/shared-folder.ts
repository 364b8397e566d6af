import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Catalog, type FolderLock, Postgres, type Role, Secrets } from '@scrinium/catalog';
import { ScriniumError } from '@scrinium/model';
import { DiskStorage, idsOf, type Intent, openBucket, type Storage } from '@scrinium/ocfl';
import { DataFolder } from './data-folder.js';
import type { Settings } from './settings.js';

const DAY_MS = 24 * 60 * 60 * 1000;

/** The places of a repository on PostgreSQL. With a bucket, `SCRINIUM_DATA` holds only what is disposable. */
export class SharedFolder extends DataFolder {
  private constructor(
    path: string,
    readonly postgres: Postgres,
    /** For resumable uploads and, with a bucket, for derivatives. */
    readonly work: Storage,
    readonly bucket: { archive: Storage; close(): void } | undefined,
  ) {
    super(path, bucket?.archive);
  }

  static async open(
    settings: Settings,
    databaseUrl: string,
    role: Role,
    searchSeconds: number | undefined,
  ): Promise<SharedFolder> {
    const { data, storageUrl, storageSeconds, lockSeconds } = settings;
    const bucket = storageUrl === undefined ? undefined : await openBucket(storageUrl, storageSeconds);
    const work = bucket?.work ?? new DiskStorage(join(data, 'work'), join(data, 'staging'));
    return new SharedFolder(
      data,
      await Postgres.connect(databaseUrl, role, lockSeconds, searchSeconds),
      work,
      bucket,
    );
  }

  /** Others may be using the folder, so only what is old in staging is a leftover. */
  override async takeForWriting(): Promise<FolderLock> {
    if (!this.bucket && existsSync(this.index)) {
      const message = `${this.path} has an index.sqlite, which would go stale. Stop the server that uses it, and delete it.`;
      throw new ScriniumError('invalid-setup', message);
    }
    // Without the permission to list, a server could start on an existing archive and then fail every write.
    await this.bucket?.archive.list('extensions');
    await this.prepare(DAY_MS, this.bucket ? ['staging'] : ['ocfl', 'staging', 'work']);
    return { release: () => undefined };
  }

  override async idsBeingWritten(): Promise<string[]> {
    const entries = (await this.postgres.isMigrated()) ? await this.postgres.journal.entries() : [];
    return entries.flatMap(({ intent }) => idsOf(JSON.parse(intent) as Intent));
  }

  override async withCatalog<T>(use: (catalog: Catalog) => Promise<T>): Promise<T | undefined> {
    return (await this.postgres.isMigrated()) ? use(new Catalog(this.postgres)) : undefined;
  }

  override async copySecrets(file: string): Promise<boolean> {
    const copy = await Secrets.open(file);
    await copy.takeAll(new Secrets(this.postgres)).finally(() => copy.close());
    return true;
  }

  override async close(): Promise<void> {
    await this.postgres.close();
    this.bucket?.close();
  }
}
