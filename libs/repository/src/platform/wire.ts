import type { Role } from '@scrinium/catalog';
import { type FfmpegPrograms, Media } from '@scrinium/media';
import { Changes } from './changes.js';
import { DataFolder } from './data-folder.js';
import { DerivativeCache } from './derivative-cache.js';
import { EmbeddedPlatform } from './embedded-platform.js';
import { Links } from './links.js';
import type { Log } from './log.js';
import { Outbox } from './outbox.js';
import type { Closers, Platform, PlatformOptions } from './platform.js';
import { loadIdentity } from './repository-id.js';
import type { Settings } from './settings.js';
import { SharedFolder } from './shared-folder.js';
import { SharedPlatform } from './shared-platform.js';
import { Staging } from './staging.js';
import { poll } from './tasks/poller.js';
import { Tasks } from './tasks/tasks.js';
import { waitAtMost } from './wait.js';

/** Writes that come within this time share one look at the table of tasks. */
const WAKE_DELAY_MS = 25;
/** How long a stop waits for the tasks in hand. */
const STOP_MS = 5000;

/** The one place where the platform is chosen. */
export async function choosePlatform(settings: Settings, role: Role, log: Log): Promise<Platform> {
  const { databaseUrl } = settings;
  // A command keeps nobody waiting, so its reads have no deadline.
  const searchSeconds = role === 'node' ? settings.searchSeconds : undefined;
  return databaseUrl === undefined
    ? new EmbeddedPlatform(new DataFolder(settings.data), searchSeconds, log)
    : new SharedPlatform(await SharedFolder.open(settings, databaseUrl, role, searchSeconds), databaseUrl);
}

/** For commands that open no repository, but work on its files. */
export async function withData<T>(settings: Settings, use: (data: DataFolder) => Promise<T>): Promise<T> {
  const { data } = await choosePlatform(settings, 'command', () => undefined);
  return use(data).finally(() => data.close());
}

export type PlatformLayer = Awaited<ReturnType<typeof wirePlatform>>;

export async function wirePlatform(
  platform: Platform,
  { settings, ffmpeg, log }: { settings: Settings; ffmpeg: FfmpegPrograms | undefined; log: Log },
  options: PlatformOptions,
  closers: Closers,
) {
  const { data } = platform;
  const { catalog, secrets } = await platform.openDatabases(options, closers);
  const { id, uuid } = await loadIdentity(data.root.storage, settings.repositoryId);
  const cache = new DerivativeCache(data.cache, settings.cacheBytes, log, platform.derivativeStorage);
  closers.push(() => cache.close());
  const tasks = new Tasks(catalog.tasks, platform.exclusive, log);
  return {
    platform,
    settings,
    log,
    data,
    catalog,
    secrets,
    uuid,
    cache,
    links: new Links(id, settings.publicUrl),
    staging: new Staging(data.staging),
    media: new Media(settings.decoding, ffmpeg, data.staging, settings.ocr),
    changes: new Changes(),
    tasks,
    outbox: new Outbox(secrets.outbox, tasks, settings.mail !== undefined),
  };
}

/** Only servers and workers run the table's tasks. They begin with what was left when the last one stopped. */
export async function startTasks(layer: PlatformLayer, works: boolean, closers: Closers): Promise<void> {
  const { platform, tasks, changes } = layer;
  const polling = poll(tasks, await platform.startDispatcher(layer, works, closers));
  closers.push(() => waitAtMost(STOP_MS, polling));
  let timer: NodeJS.Timeout | undefined;
  changes.subscribe(() => {
    timer ??= setTimeout(() => {
      timer = undefined;
      if (!tasks.signal.aborted) tasks.wakeAfterWrites().catch(() => tasks.wakeAll());
    }, WAKE_DELAY_MS).unref();
  });
}

export async function stopTasks({ tasks, media }: PlatformLayer): Promise<void> {
  const stopped = tasks.stop();
  media.close();
  await waitAtMost(STOP_MS, stopped);
}
