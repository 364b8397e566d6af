import { existsSync } from 'node:fs';
import { Catalog, type Postgres, Secrets } from '@scrinium/catalog';
import { ScriniumError } from '@scrinium/model';
import type { Storage } from '@scrinium/ocfl';
import {
  type Background,
  type Closers,
  type Databases,
  MARKS_LOCK,
  type Platform,
  type PlatformOptions,
  type SharedCount,
} from './platform.js';
import type { SharedFolder } from './shared-folder.js';
import { SharedUploads } from './shared-uploads.js';
import { SharedWriting } from './shared-writing.js';
import { StaleCopies } from './stale-copies.js';
import type { Dispatcher } from './tasks/poller.js';
import type { Exclusive } from './tasks/tasks.js';
import { pause } from './wait.js';
import type { UpdateIndex, Writing } from './writing.js';

const WATCH_MS = 500;

/** Machines that share PostgreSQL, and a bucket or a file system. */
export class SharedPlatform implements Platform {
  readonly uploadStore: SharedUploads;
  readonly derivativeStorage: Storage | undefined;
  readonly exclusive: Exclusive = (name, work) => this.postgres.locks.alone(name, work);
  readonly processName: string;
  private readonly postgres: Postgres;

  constructor(
    readonly data: SharedFolder,
    private readonly databaseUrl: string,
  ) {
    this.postgres = data.postgres;
    this.uploadStore = new SharedUploads(data.work, data.staging);
    this.derivativeStorage = data.bucket && data.work;
    this.processName = data.postgres.name;
  }

  isRunning(processName: string): Promise<boolean> {
    return this.postgres.isConnected(processName);
  }

  starting<T>(work: () => Promise<T>): Promise<T> {
    return this.postgres.locks.starting(work);
  }

  async openDatabases({ rebuildIndex, mustBeAlone }: PlatformOptions): Promise<Databases> {
    const { data, postgres } = this;
    const others = (rebuildIndex ?? mustBeAlone) ? await postgres.otherNodes() : 0;
    if (others > 0)
      throw new ScriniumError(
        'invalid-setup',
        `${others} servers or workers are using this database. Stop them first.`,
      );
    await postgres.migrate();
    const catalog = new Catalog(postgres);
    const secrets = new Secrets(postgres);
    if ((await catalog.isComplete()) && !(await data.root.exists()))
      throw new ScriniumError(
        'invalid-setup',
        'The database has an index, but the storage has no archive. Is SCRINIUM_STORAGE_URL, or SCRINIUM_DATA, right?',
      );
    await data.root.prepare();
    // This is how the accounts of a backup come in.
    if (existsSync(data.secrets) && (await secrets.isEmpty())) {
      await data.checkSecrets();
      const earlier = await Secrets.open(data.secrets);
      await secrets.takeAll(earlier).finally(() => earlier.close());
    }
    if (rebuildIndex) await catalog.markIncomplete();
    return { catalog, secrets };
  }

  writing(updateIndex: UpdateIndex): Writing {
    return new SharedWriting(this.data.root.storage, this.postgres, updateIndex);
  }

  sharedCount({ facts }: Catalog): SharedCount {
    return { locks: this.postgres.locks, facts };
  }

  demandWritable(): Promise<void> {
    return this.postgres.demandWritable([MARKS_LOCK]);
  }

  async startDispatcher(background: Background, works: boolean, closers: Closers): Promise<Dispatcher> {
    const { PgBossDispatcher } = await import('./tasks/pg-boss-dispatcher.js');
    const dispatcher = new PgBossDispatcher(background.tasks, this.postgres, this.databaseUrl);
    closers.push(() => dispatcher.stop());
    await dispatcher.start(works);
    const watching = watchOtherMachines(background);
    closers.push(() => watching);
    return dispatcher;
  }
}

/** Their writes show as new events. */
async function watchOtherMachines({ catalog, cache, changes, tasks }: Background): Promise<void> {
  const staleCopies = new StaleCopies(catalog, cache);
  for (let seen = -1; !tasks.signal.aborted;) {
    try {
      const last = await catalog.events.last();
      if (last !== seen) {
        changes.notify();
        await staleCopies.dropUpTo(last);
      }
      seen = last;
    } catch (error) {
      tasks.complain(error);
    }
    await pause(WATCH_MS, tasks.signal);
  }
}
