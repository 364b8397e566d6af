import { existsSync } from 'node:fs';
import { Catalog, Secrets } from '@scrinium/catalog';
import { type FfmpegPrograms, locateFfmpeg, Media } from '@scrinium/media';
import { codeOf, messageOf, ScriniumError } from '@scrinium/model';
import { Archive } from './archive/archive.js';
import { Loader } from './archive/loader.js';
import { Pids } from './archive/pids.js';
import { reindex, type ReindexObserver } from './archive/reindex.js';
import { loadIdentity } from './archive/repository-id.js';
import { Staging } from './archive/staging.js';
import { DataFolder } from './data-folder.js';
import { DerivativeCache } from './disseminate/derivative-cache.js';
import { Links } from './links.js';
import type { Log } from './log.js';
import { listUnlisted } from './members/list-unlisted.js';
import { ContentModels } from './models/content-models.js';
import { storeModels } from './models/model-objects.js';
import type { Settings } from './settings.js';
import { type UseCases, useCasesOf } from './use-cases.js';

export interface Repository {
  useCases: UseCases;
  ffmpeg: FfmpegPrograms | undefined;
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
}

/** Opens the data folder for writing, and settles whatever a crash left in it. */
export async function openRepository(
  settings: Settings,
  { log, observer, rebuildIndex, mustExist }: OpenOptions,
): Promise<Repository> {
  const models = await ContentModels.load(settings.models);
  const ffmpeg = locateFfmpeg(settings.ffmpeg, settings.isTrial);
  const data = new DataFolder(settings.data);
  if (mustExist) await data.mustExist();
  const lock = await data.takeForWriting();
  const closers: (() => Promise<void> | void)[] = [() => lock.release()];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) {
      await Promise.resolve(closer()).catch((error: unknown) => log(`While closing: ${messageOf(error)}`));
    }
  };
  try {
    await prepareStorage(data);
    if (rebuildIndex || !existsSync(data.index)) await data.deleteIndex();
    const catalog = await openCatalog(data);
    closers.push(() => catalog.close());
    const secrets = await Secrets.open(data.secrets);
    closers.push(() => secrets.close());

    const staging = new Staging(data.staging);
    const archive = new Archive(new Loader(data.root), data.journal, catalog, staging, log);
    const pids = new Pids(data.root.storage, settings.namespace);
    const cache = new DerivativeCache(data.cache, settings.cacheBytes, log);
    const media = new Media(settings.decoding, ffmpeg, data.staging);
    const { id, uuid } = await loadIdentity(data.root.storage, settings.repositoryId);
    const links = new Links(id);
    const useCases = useCasesOf({
      data,
      uuid,
      settings,
      models,
      catalog,
      secrets,
      archive,
      staging,
      pids,
      cache,
      media,
      links,
      log,
    });
    closers.push(
      () => cache.close(),
      () => (pids.hasUnusedBlock ? pids.save() : undefined),
      () => archive.close(),
      () => useCases.preparer.stop(),
      () => useCases.courier.stop(),
      () => useCases.audit.stop(),
      () => useCases.jobs.stop(),
    );
    await archive.start();
    if (!(await pids.load()) || !(await catalog.isComplete())) {
      await reindex(archive.loader, catalog, pids, observer);
      await listUnlisted(archive, catalog, log);
    }
    await storeModels(models, archive, catalog, log);
    return { useCases, ffmpeg, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function prepareStorage(data: DataFolder): Promise<void> {
  // Starting afresh on a volume that is not mounted would give out the same PIDs again.
  if (existsSync(data.index) && !(await data.root.exists())) {
    const message = `${data.path} has an index but no archive in ocfl. Mount or restore it, or delete index.sqlite to start empty.`;
    throw new ScriniumError('invalid-setup', message);
  }
  await data.root.prepare();
}

async function openCatalog(data: DataFolder): Promise<Catalog> {
  try {
    return await Catalog.open(data.index);
  } catch (error) {
    if (!/^SQLITE_(NOTADB|CORRUPT)/.test(codeOf(error) ?? '')) throw error;
    throw new ScriniumError('invalid-setup', `${data.index} is damaged. Rebuild it with "scrinium reindex".`);
  }
}
