import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { readdir, readFile, rm, rmdir, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { undecodable } from '@scrinium/media';
import { type Admissible, codeOf, ignoreMissing, messageOf, whenAdmitted } from '@scrinium/model';
import { flushFile, quickFs, type Storage } from '@scrinium/ocfl';
import { CacheSweep, sizeOnDisk } from './cache-sweep.js';
import type { Log } from './log.js';
import { SharedWork } from './shared-work.js';

/** A sweep goes below the cap, so that the next one is not due at once. */
const SWEEP_TO = 0.8;
/** A file's time of last use is written no more often than this. */
const TOUCH_MS = 60 * 60 * 1000;
const ATTEMPTS = 5;

/** A derivative is named by its source's digest and by its parameters, never by who asked. */
export interface DerivativeKey {
  digest: string;
  variant: string;
  /** Otherwise an empty result is a failure. */
  mayBeEmpty?: boolean;
  /** Not worth keeping for other machines. */
  isLocal?: boolean;
  /** Whether its source has left storage. */
  isOrphaned?: () => Promise<boolean>;
}

export interface CachedFile {
  file: string;
  size: number;
}

/** A caller who waits for a derivative and may leave. Background work passes none, and so never leaves. */
export interface Waiter extends Admissible {
  /** Aborts when the caller leaves. It is read only when something must be made, so it can be a lazy getter. */
  readonly signal: AbortSignal;
  /** Whether the caller asks only what the derivative is, as an HTTP HEAD does. */
  readonly wantsHeadersOnly?: boolean;
}

/** Writes a derivative to `target`. `signal` aborts when its last waiter has left. */
export type Make = (target: string, signal: AbortSignal) => Promise<void>;

const sharedFolderOf = (digest: string): string => `derivatives/${digest.slice(0, 40)}`;
const sharedPathOf = ({ digest, variant }: DerivativeKey): string => `${sharedFolderOf(digest)}/${variant}`;

/** Disposable files under a size cap. The folder can be deleted at any time. */
export class DerivativeCache {
  private readonly making = new SharedWork<CachedFile>();
  /** How many are using each file. */
  private readonly inUse = new Map<string, number>();
  private readonly listeners: ((digests: string[] | 'all') => void)[] = [];
  /** Unknown until the first sweep. */
  private used = Infinity;
  private sweeping: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    private readonly capBytes: number,
    private readonly log: Log,
    /** Where machines keep what they have made for each other. This folder then holds copies. */
    private readonly shared?: Storage,
  ) {}

  /**
   * Runs `use` on the derivative, which no sweep takes meanwhile. Equal requests in flight share one call
   * of `make`, which is aborted when the last of their waiters leaves.
   */
  async use<T>(
    key: DerivativeKey,
    make: Make,
    use: (cached: CachedFile) => Promise<T>,
    waiter?: Waiter,
  ): Promise<T> {
    const file = this.fileOf(key);
    this.inUse.set(file, (this.inUse.get(file) ?? 0) + 1);
    try {
      return await retryIfRemoved(async () => use(await this.findOrMake(key, make, waiter)));
    } finally {
      const users = (this.inUse.get(file) ?? 1) - 1;
      if (users > 0) this.inUse.set(file, users);
      else this.inUse.delete(file);
    }
  }

  /** Whether the derivative has been made, here or on another machine. */
  async has(key: DerivativeKey): Promise<boolean> {
    if (await this.find(key)) return true;
    const found = await this.openShared(key);
    found?.destroy();
    return found !== undefined;
  }

  /** The bytes of a small derivative, if it has been made. */
  async peek(key: DerivativeKey): Promise<Buffer | undefined> {
    return (await ignoreMissing(readFile(this.fileOf(key)))) ?? this.sharing(key)?.read(sharedPathOf(key));
  }

  async put(key: DerivativeKey, text: string): Promise<void> {
    await retryIfRemoved(() => this.write(key, (target) => writeFile(target, text)));
    await this.sharing(key)?.replaceFile(sharedPathOf(key), Buffer.from(text));
    await this.dropIfOrphaned(key);
  }

  /** For whoever keeps derivatives, or facts about them, in memory. */
  onEviction(listener: (digests: string[] | 'all') => void): void {
    this.listeners.push(listener);
  }

  /** Drops all that is kept for these digests: in memory, on this disk and in the bucket. A job that is running on one loses its output file, and so leaves nothing. */
  async evict(digests: string[]): Promise<void> {
    if (digests.length === 0) return;
    await this.evicting(digests, async () => {
      for (const digest of this.shared ? new Set(digests) : [])
        await this.shared?.removeFolder(sharedFolderOf(digest));
      for (const folder of new Set(digests.map((digest) => this.folderOf(digest)))) {
        if (await ignoreMissing(stat(folder)))
          await rm(folder, { recursive: true, force: true, maxRetries: 5 });
      }
    });
  }

  /** For when another machine may have evicted what this one has copies of. */
  async evictCopies(): Promise<void> {
    await this.evicting('all', async () => {
      for (const name of (this.shared && (await ignoreMissing(readdir(this.folder)))) ?? [])
        await rm(join(this.folder, name), { recursive: true, force: true, maxRetries: 5 });
    });
  }

  /** Memory goes last, or it could be filled again from a file that is about to go. */
  private async evicting(digests: string[] | 'all', removeFiles: () => Promise<void>): Promise<void> {
    await removeFiles().finally(() => {
      for (const listener of this.listeners) listener(digests);
    });
  }

  async close(): Promise<void> {
    await this.making.allEnded();
    await this.sweeping;
  }

  private folderOf(digest: string): string {
    return join(this.folder, digest.slice(0, 2), digest.slice(0, 40));
  }

  private fileOf({ digest, variant }: DerivativeKey): string {
    return join(this.folderOf(digest), variant);
  }

  private async findOrMake(key: DerivativeKey, make: Make, waiter: Waiter | undefined): Promise<CachedFile> {
    // The second look is for a run that ended during the first.
    const work = async (signal: AbortSignal) =>
      (await this.find(key)) ?? this.write(key, (target) => this.fetchOrMake(key, make, target, signal));
    const found = await this.find(key);
    if (found) return found;
    const file = this.fileOf(key);
    const run = () => this.making.run(file, work, waiter?.signal);
    // Joining costs nothing, so a burst of tiles queues only for its pyramid.
    return this.making.isRunning(file) ? run() : whenAdmitted(waiter, run);
  }

  private async find(key: DerivativeKey): Promise<CachedFile | undefined> {
    const file = this.fileOf(key);
    const found = await ignoreMissing(quickFs.statPath(file));
    if (!found || (found.size === 0 && !key.mayBeEmpty)) return undefined;
    if (Date.now() - found.mtimeMs > TOUCH_MS)
      await utimes(file, new Date(), new Date()).catch(() => undefined);
    return { file, size: found.size };
  }

  private sharing({ isLocal }: DerivativeKey): Storage | undefined {
    return isLocal ? undefined : this.shared;
  }

  private async openShared(key: DerivativeKey): Promise<Readable | undefined> {
    const shared = this.sharing(key);
    return shared && (await ignoreMissing(shared.open(sharedPathOf(key))))?.stream;
  }

  private async fetchOrMake(
    key: DerivativeKey,
    make: Make,
    target: string,
    signal: AbortSignal,
  ): Promise<void> {
    const found = await this.openShared(key);
    if (found) return pipeline(found, createWriteStream(target), { signal });
    await make(target, signal);
    const shared = this.sharing(key);
    if (!shared || (!key.mayBeEmpty && (await stat(target)).size === 0)) return;
    await shared.placeFile(sharedPathOf(key), { file: target });
    await this.dropIfOrphaned(key);
  }

  /** A purge removes the source and then its derivatives, so it misses one that is added later. */
  private async dropIfOrphaned({ digest, isOrphaned }: DerivativeKey): Promise<void> {
    if (await isOrphaned?.()) await this.evict([digest]);
  }

  private async write(key: DerivativeKey, make: (target: string) => Promise<void>): Promise<CachedFile> {
    const file = this.fileOf(key);
    const draft = `${file}.${randomUUID()}.part`;
    this.inUse.set(draft, 1);
    try {
      await quickFs.makeFolder(dirname(file), { recursive: true });
      await quickFs.close(await quickFs.open(draft, 'w'));
      // A decoder whose folder was removed blames its input. The stat then throws ENOENT in place of that error.
      await make(draft).finally(() => quickFs.statPath(draft));
      // A power cut must not leave half a derivative under its final name.
      await flushFile(draft);
      const { size } = await quickFs.statPath(draft);
      if (size === 0 && !key.mayBeEmpty) throw undecodable('its decoder made an empty file');
      await quickFs.rename(draft, file);
      this.count(size);
      return { file, size };
    } catch (error) {
      await rm(draft, { force: true });
      // The source may have been purged, and the folder's name would give away its digest.
      if (codeOf(error) === 'damaged') await rmdir(dirname(file)).catch(() => undefined);
      throw error;
    } finally {
      this.inUse.delete(draft);
    }
  }

  private count(size: number): void {
    this.used += sizeOnDisk(size);
    if (this.used <= this.capBytes || this.sweeping) return;
    this.sweeping = this.sweep()
      .catch((error: unknown) => this.log(`The cache could not be swept: ${messageOf(error)}`))
      .finally(() => (this.sweeping = undefined));
  }

  /** Measures the folder, and removes the least recently used files if it is over the cap. */
  private async sweep(): Promise<void> {
    do {
      // Files that are added during the sweep count on top.
      this.used = 0;
      const sweep = new CacheSweep(this.folder, (file) => this.inUse.has(file));
      const measured = await sweep.measure();
      this.used += measured;
      if (this.used <= this.capBytes) return;
      const freed = await sweep.free(this.used - this.capBytes * SWEEP_TO);
      if (freed === 0) return;
      this.used -= freed;
    } while (this.used > this.capBytes);
  }
}

/** Retries work whose files were removed under it, by hand or by a purge. One purge evicts several times. */
async function retryIfRemoved<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || attempt === ATTEMPTS) throw error;
    }
  }
}
