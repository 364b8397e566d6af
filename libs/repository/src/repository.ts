import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Catalog, type Role, Secrets } from '@scrinium/catalog';
import { type FfmpegPrograms, locateFfmpeg, Media } from '@scrinium/media';
import { messageOf, ScriniumError } from '@scrinium/model';
import { Archive } from './core/archive/archive.js';
import { Loader } from './core/archive/loader.js';
import { Pids } from './core/archive/pids.js';
import { reindex, type ReindexObserver } from './core/archive/reindex.js';
import { IDENTITY_FILE, loadIdentity } from './core/archive/repository-id.js';
import { Staging } from './platform/staging.js';
import { LocalWriting, type UpdateIndex } from './platform/writing.js';
import { type Background, localBackground } from './background.js';
import { openData, SharedFolder } from './platform/shared-folder.js';
import { SharedUploads } from './platform/shared-uploads.js';
import { SharedWriting } from './platform/shared-writing.js';
import type { DataFolder } from './platform/data-folder.js';
import { DerivativeCache } from './platform/derivative-cache.js';
import { Links } from './platform/links.js';
import type { Log } from './platform/log.js';
import { listUnlisted } from './core/writes/list-unlisted.js';
import { ContentModels } from './core/models/content-models.js';
import { storeModels } from './core/writes/model-objects.js';
import type { Settings } from './platform/settings.js';
import { UploadFolder } from './platform/upload-folder.js';
import { type Parts, type UseCases, useCasesOf } from './use-cases.js';

export interface Repository {
  useCases: UseCases;
  ffmpeg: FfmpegPrograms | undefined;
  startBackground(works: boolean): Promise<void>;
  /** Finishes the writes in hand and lets go of the data folder. */
  close(): Promise<void>;
}

export interface OpenOptions {
  log: Log;
  /** Told about a rebuild of the index, which also happens unasked when the index is missing. */
  observer: ReindexObserver;
  rebuildIndex?: boolean;
  /** Refuses to start a new repository. */
  mustExist?: boolean;
  /** Where machines share the repository: what this process is, and whether no server may be running. */
  role?: Role;
  mustBeAlone?: boolean;
}

const NO_SECRETS =
  'is missing, so there are no passwords, tokens or webhooks. To get them back, stop the server and copy it from a backup.';
/** A server is not reported as ready before the check of its index has ended, or has taken this long. */
const CHECK_WAIT_MS = 2000;

type Closers = (() => Promise<void> | void)[];

/** Opens the repository for writing, and settles whatever a crash left in it. */
export async function openRepository(settings: Settings, options: OpenOptions): Promise<Repository> {
  const { log } = options;
  const models = await ContentModels.load(settings.models);
  const ffmpeg = locateFfmpeg(settings.ffmpeg, settings.isTrial);
  const data = await openData(settings, options.role ?? 'command');
  const closers: Closers = [() => data.close()];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) {
      await Promise.resolve(closer()).catch((error: unknown) => log(`While closing: ${messageOf(error)}`));
    }
  };
  try {
    if (options.mustExist) await data.mustExist();
    const lock = await data.takeForWriting();
    closers.push(() => lock.release());
    const media = new Media(settings.decoding, ffmpeg, data.staging);
    const start = () => openParts({ data, settings, models, media, log }, options, closers);
    // Machines that start together take turns, so that only one makes the tables and the archive.
    const parts = await (data instanceof SharedFolder ? data.postgres.locks.starting(start) : start());
    const useCases = useCasesOf(parts);
    parts.archive.retryLater();
    const checking =
      options.role === 'node' && parts.catalog.check().catch((error: unknown) => log(messageOf(error)));
    let background = localBackground(useCases);
    closers.push(
      () => background.stop(),
      () => useCases.jobs.stop(),
    );
    const startBackground = async (works: boolean) => {
      await Promise.race([checking, sleep(CHECK_WAIT_MS, undefined, { ref: false })]);
      background = (await queuedWork(parts, useCases)) ?? background;
      useCases.uploads.startSweeping();
      await background.start(works);
    };
    return { useCases, ffmpeg, startBackground, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function queuedWork(
  { data, catalog, secrets, settings, log }: Parts,
  useCases: UseCases,
): Promise<Background | undefined> {
  if (!(data instanceof SharedFolder)) return undefined;
  const { QueuedWork } = await import('./cluster/queued-work.js');
  return new QueuedWork(
    { postgres: data.postgres, catalog, webhooks: secrets.webhooks, useCases, log },
    settings.databaseUrl ?? '',
  );
}

async function openParts(
  given: Pick<Parts, 'data' | 'settings' | 'models' | 'media' | 'log'>,
  options: OpenOptions,
  closers: Closers,
): Promise<Parts> {
  const { data, settings, models, log } = given;
  const shared = data instanceof SharedFolder ? data : undefined;
  const { catalog, secrets } = await (shared
    ? openShared(shared, options)
    : openEmbedded(data, options, closers));
  const { storage } = data.root;
  const staging = new Staging(data.staging);
  const writing = (updateIndex: UpdateIndex) =>
    shared
      ? new SharedWriting(storage, shared.postgres, updateIndex)
      : new LocalWriting(storage, data.journal, updateIndex);
  const archive = new Archive(new Loader(data.root), writing, catalog, staging, log);
  const pids = new Pids(
    storage,
    settings.namespace,
    shared && { locks: shared.postgres.locks, facts: catalog.facts },
  );
  const cache = new DerivativeCache(data.cache, settings.cacheBytes, log, shared?.bucket && shared.work);
  const uploadStore = shared ? new SharedUploads(shared.work, data.staging) : new UploadFolder(data.staging);
  const { id, uuid } = await loadIdentity(storage, settings.repositoryId);
  closers.push(
    () => cache.close(),
    () => (pids.hasUnusedBlock ? pids.save() : undefined),
    () => archive.close(),
  );
  await archive.start();
  if (!(await pids.load()) || !(await catalog.isComplete()) || (shared && options.rebuildIndex)) {
    await reindex(archive.loader, catalog, pids, options.observer);
    await listUnlisted(archive, catalog, log);
  }
  await storeModels(models, archive, catalog, log);
  return {
    ...given,
    uuid,
    catalog,
    secrets,
    archive,
    staging,
    pids,
    cache,
    uploadStore,
    links: new Links(id),
  };
}

async function openEmbedded(data: DataFolder, { rebuildIndex, log }: OpenOptions, closers: Closers) {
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
  const catalog = await Catalog.open(data.index);
  closers.push(() => catalog.close());
  const secrets = await Secrets.open(data.secrets);
  closers.push(() => secrets.close());
  return { catalog, secrets };
}

async function openShared(data: SharedFolder, { rebuildIndex, mustBeAlone }: OpenOptions) {
  const { postgres } = data;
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
  return { catalog, secrets };
}
