import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { readdir, readFile, rm, rmdir, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { undecodable } from '@scrinium/media';
import { codeOf, ignoreMissing, messageOf } from '@scrinium/model';
import { flushFile, quickFs, type Storage } from '@scrinium/ocfl';
import type { Log } from './log.js';

const BLOCK = 4096;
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

type Make = (target: string) => Promise<void>;

const sharedFolderOf = (digest: string): string => `derivatives/${digest.slice(0, 40)}`;
const sharedPathOf = ({ digest, variant }: DerivativeKey): string => `${sharedFolderOf(digest)}/${variant}`;

const onDisk = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

/** Disposable files under a size cap. The folder can be deleted at any time. */
export class DerivativeCache {
  private readonly making = new Map<string, Promise<CachedFile>>();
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
   * of `make`, which writes to the path that it is given.
   */
  async use<T>(key: DerivativeKey, make: Make, use: (cached: CachedFile) => Promise<T>): Promise<T> {
    const file = this.fileOf(key);
    this.inUse.set(file, (this.inUse.get(file) ?? 0) + 1);
    try {
      return await despiteRemovals(async () => use(await this.share(key, make)));
    } finally {
      const users = (this.inUse.get(file) ?? 1) - 1;
      if (users > 0) this.inUse.set(file, users);
      else this.inUse.delete(file);
    }
  }

  /** A small file, if it is there. */
  async peek(key: DerivativeKey): Promise<Buffer | undefined> {
    return (await ignoreMissing(readFile(this.fileOf(key)))) ?? this.sharing(key)?.read(sharedPathOf(key));
  }

  async put(key: DerivativeKey, text: string): Promise<void> {
    await despiteRemovals(() => this.write(key, (target) => writeFile(target, text)));
    await this.sharing(key)?.replaceFile(sharedPathOf(key), Buffer.from(text));
    await this.dropIfOrphaned(key);
  }

  /** For whoever keeps derivatives, or facts about them, in memory. */
  onEviction(listener: (digests: string[] | 'all') => void): void {
    this.listeners.push(listener);
  }

  /** Drops all that is kept for these digests: in memory, on this disk and in the bucket. Work on them loses its file, and so leaves nothing. */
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
    await Promise.allSettled(this.making.values());
    await this.sweeping;
  }

  private folderOf(digest: string): string {
    return join(this.folder, digest.slice(0, 2), digest.slice(0, 40));
  }

  private fileOf({ digest, variant }: DerivativeKey): string {
    return join(this.folderOf(digest), variant);
  }

  private share(key: DerivativeKey, make: Make): Promise<CachedFile> {
    const file = this.fileOf(key);
    let work = this.making.get(file);
    if (!work) {
      work = this.findOrMake(key, make).finally(() => this.making.delete(file));
      this.making.set(file, work);
    }
    return work;
  }

  private async findOrMake(key: DerivativeKey, make: Make): Promise<CachedFile> {
    const file = this.fileOf(key);
    const found = await ignoreMissing(quickFs.statPath(file));
    if (!found || (found.size === 0 && !key.mayBeEmpty))
      return this.write(key, (target) => this.fetchOrMake(key, make, target));
    if (Date.now() - found.mtimeMs > TOUCH_MS)
      await utimes(file, new Date(), new Date()).catch(() => undefined);
    return { file, size: found.size };
  }

  private sharing({ isLocal }: DerivativeKey): Storage | undefined {
    return isLocal ? undefined : this.shared;
  }

  private async fetchOrMake(key: DerivativeKey, make: Make, target: string): Promise<void> {
    const shared = this.sharing(key);
    const found = shared && (await ignoreMissing(shared.open(sharedPathOf(key))));
    if (found) return pipeline(found.stream, createWriteStream(target));
    await make(target);
    if (!shared || (!key.mayBeEmpty && (await stat(target)).size === 0)) return;
    await shared.placeFile(sharedPathOf(key), { file: target });
    await this.dropIfOrphaned(key);
  }

  /** A purge removes the source and then its derivatives, so it misses one that is added later. */
  private async dropIfOrphaned({ digest, isOrphaned }: DerivativeKey): Promise<void> {
    if (await isOrphaned?.()) await this.evict([digest]);
  }

  private async write(key: DerivativeKey, make: Make): Promise<CachedFile> {
    const file = this.fileOf(key);
    const draft = `${file}.${randomUUID()}.part`;
    this.inUse.set(draft, 1);
    try {
      await quickFs.makeFolder(dirname(file), { recursive: true });
      await quickFs.close(await quickFs.open(draft, 'w'));
      // A decoder that lost its folder blames its input, so this is asked first.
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
      // Its source may have been purged, and then not even the folder's name stays.
      if (codeOf(error) === 'damaged') await rmdir(dirname(file)).catch(() => undefined);
      throw error;
    } finally {
      this.inUse.delete(draft);
    }
  }

  private count(size: number): void {
    this.used += onDisk(size);
    if (this.used <= this.capBytes || this.sweeping) return;
    this.sweeping = this.sweep()
      .catch((error: unknown) => this.log(`The cache could not be swept: ${messageOf(error)}`))
      .finally(() => (this.sweeping = undefined));
  }

  /** Counts what is there, and removes what was used longest ago. */
  private async sweep(): Promise<void> {
    do {
      // Files that are added during the sweep count on top.
      this.used = 0;
      const files = await this.list(this.folder);
      this.used += files.reduce((sum, { size }) => sum + size, 0);
      if (this.used <= this.capBytes) return;
      // Facts and outcomes go last, as objects show them.
      const rank = ({ file }: { file: string }) => Number(file.endsWith('.json'));
      const removable = files
        .filter(({ file }) => !this.inUse.has(file))
        .sort((a, b) => rank(a) - rank(b) || a.used - b.used);
      if (removable.length === 0) return;
      for (const { file, size } of removable) {
        if (this.used <= this.capBytes * SWEEP_TO) break;
        if (this.inUse.has(file)) continue;
        await rm(file, { force: true });
        this.used -= size;
      }
    } while (this.used > this.capBytes);
  }

  private async list(folder: string): Promise<{ file: string; size: number; used: number }[]> {
    const files = [];
    for (const name of (await ignoreMissing(readdir(folder))) ?? []) {
      const file = join(folder, name);
      const facts = await ignoreMissing(stat(file));
      if (facts?.isDirectory()) for (const inner of await this.list(file)) files.push(inner);
      else if (facts && !(name.endsWith('.part') && this.inUse.has(file)))
        files.push({ file, size: onDisk(facts.size), used: facts.mtimeMs });
    }
    return files;
  }
}

/** The folder can be taken away meanwhile, by hand or by a purge, and one purge clears it several times. */
async function despiteRemovals<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || attempt === ATTEMPTS) throw error;
    }
  }
}
