import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ignoreMissing, messageOf } from '@scrinium/model';
import type { Log } from '../log.js';

const BLOCK = 4096;
/** A sweep goes below the cap, so that the next one is not due at once. */
const SWEEP_TO = 0.8;
/** A file's time of last use is written no more often than this. */
const TOUCH_MS = 60 * 60 * 1000;

/** A derivative is named by its source's digest and by its parameters, never by who asked. */
export interface DerivativeKey {
  digest: string;
  variant: string;
}

export interface CachedFile {
  file: string;
  size: number;
}

const onDisk = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

/** Disposable files under a size cap. The folder can be deleted at any time. */
export class DerivativeCache {
  private readonly making = new Map<string, Promise<CachedFile>>();
  /** Unknown until the first sweep. */
  private used = Infinity;
  private sweeping: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    private readonly capBytes: number,
    private readonly log: Log,
  ) {}

  /** Equal requests in flight share one call of `make`, which writes to the path it is given. */
  async get(key: DerivativeKey, make: (target: string) => Promise<void>): Promise<CachedFile> {
    const file = join(this.folderOf(key.digest), key.variant);
    let work = this.making.get(file);
    if (!work) {
      work = this.findOrMake(file, make).finally(() => this.making.delete(file));
      this.making.set(file, work);
    }
    return work;
  }

  async drop(digests: string[]): Promise<void> {
    for (const folder of new Set(digests.map((digest) => this.folderOf(digest)))) {
      await Promise.allSettled(
        [...this.making].filter(([file]) => dirname(file) === folder).map(([, work]) => work),
      );
      if (await ignoreMissing(stat(folder))) await rm(folder, { recursive: true, force: true });
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.making.values());
    await this.sweeping;
  }

  private folderOf(digest: string): string {
    return join(this.folder, digest.slice(0, 2), digest.slice(0, 40));
  }

  private async findOrMake(file: string, make: (target: string) => Promise<void>): Promise<CachedFile> {
    const found = await ignoreMissing(stat(file));
    if (found?.size) {
      if (Date.now() - found.mtimeMs > TOUCH_MS)
        await utimes(file, new Date(), new Date()).catch(() => undefined);
      return { file, size: found.size };
    }
    const draft = `${file}.${randomUUID()}.part`;
    try {
      await mkdir(dirname(file), { recursive: true });
      await make(draft);
      const size = await flush(draft);
      await rename(draft, file);
      this.count(size);
      return { file, size };
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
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
      // The newest stays, because its caller is about to read it.
      const removable = files.sort((a, b) => a.used - b.used).slice(0, -1);
      if (removable.length === 0) return;
      for (const { file, size } of removable) {
        if (this.used <= this.capBytes * SWEEP_TO) break;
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
      const isBeingMade = this.making.has(file.replace(/\.[\w-]+\.part$/, '')) && name.endsWith('.part');
      if (facts?.isDirectory()) for (const inner of await this.list(file)) files.push(inner);
      else if (facts && !isBeingMade) files.push({ file, size: onDisk(facts.size), used: facts.mtimeMs });
    }
    return files;
  }
}

/** Flushed, so that a power cut cannot leave half a derivative under its final name. */
async function flush(file: string): Promise<number> {
  const handle = await open(file, 'r+');
  try {
    await handle.datasync();
    return (await handle.stat()).size;
  } finally {
    await handle.close();
  }
}
