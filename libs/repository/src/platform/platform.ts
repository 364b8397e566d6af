import type { Catalog, Facts, Locks, Role, Secrets } from '@scrinium/catalog';
import type { Storage } from '@scrinium/ocfl';
import type { Changes } from './changes.js';
import type { DataFolder } from './data-folder.js';
import type { DerivativeCache } from './derivative-cache.js';
import type { Dispatcher } from './tasks/poller.js';
import type { Exclusive, Tasks } from './tasks/tasks.js';
import type { UploadStore } from './upload-store.js';
import type { UpdateIndex, Writing } from './writing.js';

/** Every deposit takes it, to mint its PID. */
export const MARKS_LOCK = 'marks';

export interface PlatformOptions {
  rebuildIndex?: boolean;
  /** Where machines share the repository: what this process is, and whether no server may be running. */
  role?: Role;
  mustBeAlone?: boolean;
}

export interface Databases {
  catalog: Catalog;
  secrets: Secrets;
}

/** Where machines keep one count of PIDs. */
export interface SharedCount {
  locks: Locks;
  facts: Facts;
}

/** Undo steps, which run last first when the repository closes. */
export type Closers = (() => Promise<void> | void)[];

/** What background work needs of the parts that every platform has. */
export interface Background {
  catalog: Catalog;
  cache: DerivativeCache;
  changes: Changes;
  tasks: Tasks;
}

/** All that differs between one process with a data folder, and machines that share PostgreSQL. */
export interface Platform {
  readonly data: DataFolder;
  readonly uploadStore: UploadStore;
  /** Where machines share derivatives, if not in the data folder. */
  readonly derivativeStorage: Storage | undefined;
  readonly exclusive: Exclusive;
  /** Tells this process from all others, earlier ones too. */
  readonly processName: string;
  isRunning(processName: string): Promise<boolean>;
  /** Processes that start together take turns, so that only one makes the tables and the archive. */
  starting<T>(work: () => Promise<T>): Promise<T>;
  openDatabases(options: PlatformOptions, closers: Closers): Promise<Databases>;
  writing(updateIndex: UpdateIndex): Writing;
  sharedCount(catalog: Catalog): SharedCount | undefined;
  /** Throws if writes are known to fail. */
  demandWritable(): Promise<void>;
  /** Without `works`, tasks are left to other machines, if there are any. */
  startDispatcher(background: Background, works: boolean, closers: Closers): Promise<Dispatcher>;
}
