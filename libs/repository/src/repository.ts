import { existsSync } from 'node:fs';
import { Catalog, Secrets } from '@scrinium/catalog';
import { codeOf, messageOf, ScriniumError } from '@scrinium/model';
import { Accounts } from './accounts/accounts.js';
import { Directory } from './accounts/directory.js';
import { Groups } from './accounts/groups.js';
import { SignIn } from './accounts/sign-in.js';
import { Tokens } from './accounts/tokens.js';
import { Archive } from './archive/archive.js';
import { Loader } from './archive/loader.js';
import { Pids } from './archive/pids.js';
import { reindex, type ReindexObserver } from './archive/reindex.js';
import { Staging } from './archive/staging.js';
import { DataFolder } from './data-folder.js';
import { DerivativeCache } from './disseminate/derivative-cache.js';
import { Disseminators } from './disseminate/disseminators.js';
import type { Log } from './log.js';
import { ContentModels } from './models/content-models.js';
import { storeModels } from './models/model-objects.js';
import { Access } from './objects/access.js';
import { DatastreamReads } from './objects/datastream-reads.js';
import { DatastreamWrites } from './objects/datastream-writes.js';
import { Deposits } from './objects/deposits.js';
import { Editor } from './objects/editor.js';
import { History } from './objects/history.js';
import { DatastreamChecks } from './objects/known-datastreams.js';
import { Properties } from './objects/properties.js';
import { Purges } from './objects/purges.js';
import { Relations } from './objects/relations.js';
import { Search } from './objects/search.js';
import type { Settings } from './settings.js';

interface Parts {
  settings: Settings;
  models: ContentModels;
  catalog: Catalog;
  secrets: Secrets;
  archive: Archive;
  staging: Staging;
  pids: Pids;
  cache: DerivativeCache;
  log: Log;
}

/** The use cases, which are all that a face or a command gets. */
function useCasesOf({ settings, models, catalog, secrets, archive, staging, pids, cache, log }: Parts) {
  const { loader } = archive;
  const access = new Access(catalog);
  const checks = new DatastreamChecks(settings.limits);
  const editor = new Editor(archive, access, models);
  const history = new History(archive, access, editor);
  const directory = new Directory(archive);
  return {
    settings,
    models,
    staging,
    access,
    checks,
    editor,
    history,
    deposits: new Deposits(archive, catalog, pids, models, checks, editor, access),
    properties: new Properties(editor, access, catalog, checks),
    purges: new Purges(archive, editor, cache, catalog, log),
    datastreamReads: new DatastreamReads(access, history, loader),
    datastreamWrites: new DatastreamWrites(editor, checks, loader),
    relations: new Relations(editor, access, catalog, models),
    search: new Search(catalog, access),
    disseminators: new Disseminators(access, models, loader.root.storage, cache),
    accounts: new Accounts(directory, catalog, secrets),
    groups: new Groups(directory, catalog),
    signIn: new SignIn(catalog, secrets),
    tokens: new Tokens(catalog, secrets),
  };
}

export interface Repository {
  useCases: ReturnType<typeof useCasesOf>;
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
    closers.push(
      () => cache.close(),
      () => (pids.hasUnusedBlock ? pids.save() : undefined),
      () => archive.close(),
    );
    await archive.start();
    if (!(await pids.load()) || !(await catalog.isComplete()))
      await reindex(archive.loader, catalog, pids, observer);
    await storeModels(models, archive, catalog, log);
    return {
      useCases: useCasesOf({ settings, models, catalog, secrets, archive, staging, pids, cache, log }),
      close,
    };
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
