import { type FfmpegPrograms, locateFfmpeg } from '@scrinium/media';
import { messageOf } from '@scrinium/model';
import type { ReindexObserver } from './core/archive/reindex.js';
import { ContentModels } from './core/models/content-models.js';
import { type CoreLayer, openArchive, wireCore } from './core/wire.js';
import { wireDerive } from './derive/wire.js';
import { wireDiscover } from './discover/wire.js';
import { wireIngest } from './ingest/wire.js';
import type { Log } from './platform/log.js';
import type { Closers, PlatformOptions } from './platform/platform.js';
import type { Settings } from './platform/settings.js';
import { waitAtMost } from './platform/wait.js';
import { choosePlatform, type PlatformLayer, startTasks, stopTasks, wirePlatform } from './platform/wire.js';
import { wirePreserve } from './preserve/wire.js';
import { wireIdentifiers } from './publish/identifiers/wire.js';
import { wireStatistics } from './publish/statistics/wire.js';
import { wirePublish } from './publish/wire.js';

export interface Repository {
  useCases: UseCases;
  ffmpeg: FfmpegPrograms | undefined;
  /** Begins to run tasks. Without `works`, they are left to other machines. */
  startBackground(works: boolean): Promise<void>;
  /** Finishes the writes in hand and lets go of the data folder. */
  close(): Promise<void>;
}

export interface OpenOptions extends PlatformOptions {
  log: Log;
  /** Told about a rebuild of the index, which also happens unasked when the index is missing. */
  observer: ReindexObserver;
  /** Refuses to start a new repository. */
  mustExist?: boolean;
}

/** A server is not reported as ready before the check of its index has ended, or has taken this long. */
const CHECK_WAIT_MS = 2000;

export type UseCases = ReturnType<typeof useCasesOf>;

/** The use cases, which are all that a face or a command gets. */
function useCasesOf(base: PlatformLayer, core: CoreLayer) {
  const { settings, links, staging } = base;
  const derive = wireDerive(base, core);
  const discover = wireDiscover(base, core, derive);
  return {
    settings,
    links,
    staging,
    ...core.useCases,
    ...derive,
    ...discover,
    ...wirePreserve(base, core, derive),
    ...wirePublish(base, core),
    ...wireIdentifiers(base, core),
    ...wireStatistics(base, core),
    ...wireIngest(base, core, discover.search, derive.ocr),
  };
}

/** Opens the repository for writing, and settles whatever a crash left in it. */
export async function openRepository(settings: Settings, options: OpenOptions): Promise<Repository> {
  const { log } = options;
  const models = await ContentModels.load(settings.models);
  const ffmpeg = locateFfmpeg(settings.ffmpeg, settings.isTrial);
  const platform = await choosePlatform(settings, options.role ?? 'command', log);
  const { data } = platform;
  const closers: Closers = [() => data.close()];
  try {
    if (options.mustExist) await data.mustExist();
    const lock = await data.takeForWriting();
    closers.push(() => lock.release());
    const { base, core } = await platform.starting(async () => {
      const base = await wirePlatform(platform, { settings, ffmpeg, log }, options, closers);
      return {
        base,
        core: wireCore(base, models, await openArchive(base, models, options.observer, closers)),
      };
    });
    const useCases = useCasesOf(base, core);
    closers.push(() => useCases.counter.close());
    core.archive.retryLater();
    const checking =
      options.role === 'node' && base.catalog.check().catch((error: unknown) => log(messageOf(error)));
    return {
      useCases,
      ffmpeg,
      async startBackground(works) {
        await waitAtMost(CHECK_WAIT_MS, Promise.resolve(checking));
        await startTasks(base, works, closers);
      },
      close: () => closeAll([...closers.splice(0), () => stopTasks(base), () => useCases.jobs.stop()], log),
    };
  } catch (error) {
    await closeAll(closers, log);
    throw error;
  }
}

async function closeAll(closers: Closers, log: Log): Promise<void> {
  for (const closer of closers.reverse())
    await Promise.resolve(closer()).catch((error: unknown) => log(`While closing: ${messageOf(error)}`));
}
