import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { Catalog, Secrets } from '@scrinium/catalog';
import { ScriniumError } from '@scrinium/model';
import type { DataFolder } from './data-folder.js';
import type { Log } from './log.js';
import type { Background, Closers, Databases, Platform, PlatformOptions } from './platform.js';
import { IDENTITY_FILE } from './repository-id.js';
import { type Dispatcher, localDispatcher } from './tasks/poller.js';
import type { Exclusive } from './tasks/tasks.js';
import { UploadFolder } from './upload-folder.js';
import { LocalWriting, type UpdateIndex, type Writing } from './writing.js';

const NO_SECRETS =
  'is missing, so there are no passwords, tokens or webhooks. To get them back, stop the server and copy it from a backup.';

/** One process, which holds the data folder and keeps SQLite files in it. */
export class EmbeddedPlatform implements Platform {
  readonly uploadStore: UploadFolder;
  readonly derivativeStorage = undefined;
  readonly exclusive: Exclusive = (_name, work) => work();
  readonly processName = randomUUID();

  constructor(
    readonly data: DataFolder,
    private readonly searchSeconds: number | undefined,
    private readonly log: Log,
  ) {
    this.uploadStore = new UploadFolder(data.staging);
  }

  isRunning(processName: string): Promise<boolean> {
    return Promise.resolve(processName === this.processName);
  }

  starting<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  async openDatabases({ rebuildIndex }: PlatformOptions, closers: Closers): Promise<Databases> {
    const { data, log } = this;
    // Starting afresh on a volume that is not mounted would give out the same PIDs again.
    if (existsSync(data.index) && !(await data.root.exists())) {
      const message = `${data.path} has an index but no archive in ocfl. Mount or restore it, or delete index.sqlite to start empty.`;
      throw new ScriniumError('invalid-setup', message);
    }
    // The identity is stored after the secrets are made, so without it this is the first start.
    if (await data.root.storage.read(IDENTITY_FILE)) {
      await data.checkSecrets();
      if (!existsSync(data.secrets)) log(`${data.secrets} ${NO_SECRETS}`, { level: 'warn' });
    }
    await data.root.prepare();
    if (rebuildIndex || !existsSync(data.index)) await data.deleteIndex();
    const catalog = await Catalog.open(data.index, this.searchSeconds);
    closers.push(() => catalog.close());
    const secrets = await Secrets.open(data.secrets, this.searchSeconds);
    closers.push(() => secrets.close());
    return { catalog, secrets };
  }

  writing(updateIndex: UpdateIndex): Writing {
    return new LocalWriting(this.data.root.storage, this.data.journal, updateIndex);
  }

  sharedCount(): undefined {
    return undefined;
  }

  demandWritable(): Promise<void> {
    return Promise.resolve();
  }

  startDispatcher({ tasks }: Background): Promise<Dispatcher> {
    return Promise.resolve(localDispatcher(tasks));
  }
}
