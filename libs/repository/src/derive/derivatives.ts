import { createWriteStream, existsSync } from 'node:fs';
import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  isLastingFailure,
  type Media,
  type MediaFacts,
  type SourceFile,
  type ViewName,
} from '@scrinium/media';
import {
  type ByteRange,
  DamagedCopy,
  failedFixity,
  ignoreMissing,
  type ScriniumError,
} from '@scrinium/model';
import { digestOf, openFile, quickFs, type Storage } from '@scrinium/ocfl';
import { type Bytes, sliceOf } from '../core/access/delivery.js';
import type {
  CachedFile,
  DerivativeCache,
  DerivativeKey,
  Make,
  Waiter,
} from '../platform/derivative-cache.js';
import type { Source } from '../core/archive/source.js';
import { MemoryCache } from './memory-cache.js';
import { factsVariantOf, fontsSuffixOf } from './variants.js';

/** How to make one derivative, and what it is called in the cache. */
export interface Recipe extends DerivativeKey {
  make: Make;
}

/** The content of a `Bytes`, without what depends on the object and the caller. */
export type Derived = Pick<Bytes, 'size' | 'tag' | 'open' | 'recycle'>;

const SMALL_BYTES = 256 * 1024;
/** About what an entry in memory takes beside its bytes. */
const ENTRY_BYTES = 1000;

/** Gets derivatives from the cache, or has them made. It knows nothing of who may read them. */
export class Derivatives {
  private readonly knownFacts: MemoryCache<MediaFacts>;
  /** Thumbnails and the like. They expire, so that one in demand is read from disk again and so marked as used. */
  private readonly small: MemoryCache<Derived>;
  /** Lasting failures, so that a file that cannot be decoded is not tried for each request. */
  private readonly failures: MemoryCache<ScriniumError>;

  constructor(
    readonly cache: DerivativeCache,
    readonly media: Media,
    private readonly storage: Storage,
  ) {
    this.knownFacts = new MemoryCache(cache, {
      maxSize: 100_000,
      sizeCalculation: ({ pages }) => pages.length + 5,
    });
    this.small = new MemoryCache(cache, {
      maxSize: 16 * 1024 * 1024,
      sizeCalculation: ({ size }) => size + ENTRY_BYTES,
      // A larger derivative is not kept in memory.
      maxEntrySize: SMALL_BYTES + ENTRY_BYTES,
      ttl: 60_000,
      ttlResolution: 1000,
    });
    this.failures = new MemoryCache(cache, { max: 5000, ttl: 10 * 60 * 1000 });
    cache.onEviction(() => media.forgetContent());
  }

  keyOf({ digest, path }: Source, variant: string): DerivativeKey {
    const isOrphaned = async () => {
      const found = await ignoreMissing(this.storage.open(path));
      found?.stream.destroy();
      return !found;
    };
    return { digest, variant, isOrphaned };
  }

  /** A recipe that reads a stored file. */
  recipe(
    source: Source,
    variant: string,
    make: (file: SourceFile, target: string, signal: AbortSignal) => Promise<void>,
  ): Recipe {
    const { pid, id, mimeType, size } = source;
    if (source.isDamaged) throw failedFixity(pid, id);
    const demandWhole = async (file: string) => {
      if ((await ignoreMissing(stat(file)))?.size !== size)
        throw new DamagedCopy(pid, `${id} is missing or has the wrong size`);
    };
    return {
      ...this.keyOf(source, variant),
      make: (target, signal) =>
        this.withFile(source, signal, async (file) => {
          await demandWhole(file);
          await make({ file, mimeType }, target, signal).catch(async (error: unknown) => {
            // A decoder whose input was taken away calls it undecodable.
            if (this.storage.localPath(source.path) !== undefined) await demandWhole(file);
            throw error;
          });
        }),
    };
  }

  view(source: Source, name: ViewName): Recipe {
    return this.recipe(source, name, ({ file }, target, signal) =>
      this.media.view(name, file, source.size, target, signal),
    );
  }

  /** Runs `use` on the derivative's file, which stays in the cache meanwhile. */
  async use<T>(recipe: Recipe, use: (cached: CachedFile) => Promise<T>, waiter?: Waiter): Promise<T> {
    const known = this.failures.get(recipe);
    if (known) throw known;
    const make: Make = (target, signal) =>
      recipe.make(target, signal).catch((error: unknown) => {
        // A decoder whose output folder was removed blames its input, which must not be remembered.
        if (isLastingFailure(error) && !signal.aborted && existsSync(target))
          this.failures.set(recipe, error);
        throw error;
      });
    return this.cache.use(recipe, make, use, waiter);
  }

  async get(recipe: Recipe, waiter?: Waiter): Promise<Derived> {
    const known = this.small.get(recipe);
    if (known) return known;
    const read = async ({ file, size }: CachedFile): Promise<Derived> => {
      const tag = digestOf(`${recipe.digest} ${recipe.variant} ${size}`, 'sha1');
      if (size <= SMALL_BYTES) return inMemory(await quickFs.read(file), tag);
      const open = (range?: ByteRange): Promise<Readable> =>
        this.use(recipe, async (cached) => (await openFile(cached.file, range)).stream, waiter);
      return { size, tag, open };
    };
    return this.small.load(recipe, () => this.use(recipe, read, waiter));
  }

  /** Whether `get` would have to run a decoder. */
  async needsMaking(recipe: Recipe): Promise<boolean> {
    return !this.small.get(recipe) && !this.failures.get(recipe) && !(await this.cache.has(recipe));
  }

  async facts(source: Source, waiter?: Waiter): Promise<MediaFacts> {
    const known = this.knownFacts.get(source);
    if (known && !source.isDamaged) return known;
    const recipe = this.recipe(source, factsVariantOf(source), async (file, target, signal) =>
      writeFile(target, JSON.stringify(await this.media.inspect(file, signal))),
    );
    return this.knownFacts.load(source, async () =>
      parseFacts(await this.use(recipe, ({ file }) => readFile(file), waiter)),
    );
  }

  /** Never decodes. */
  async factsIfKnown(source: Source): Promise<MediaFacts | undefined> {
    return (
      this.knownFacts.get(source) ??
      this.knownFacts.load(source, async () => {
        const bytes = await this.cache.peek({ digest: source.digest, variant: factsVariantOf(source) });
        return bytes && parseFacts(bytes);
      })
    );
  }

  /** The fonts of a PDF whose text cannot be drawn on this machine. */
  async missingFonts(source: Source): Promise<string[]> {
    const variant = `missing${await fontsSuffixOf(source, this.media)}.json`;
    const recipe = this.recipe(source, variant, async (file, target, signal) =>
      writeFile(target, JSON.stringify(await this.media.missingFonts(file, source.size, signal))),
    );
    return JSON.parse(await this.use(recipe, ({ file }) => readFile(file, 'utf8'))) as string[];
  }

  /** Decoders need a file. One from a bucket is cached, as each page and each clip would fetch it again. */
  private async withFile(
    source: Source,
    signal: AbortSignal,
    use: (file: string) => Promise<void>,
  ): Promise<void> {
    const local = this.storage.localPath(source.path);
    if (local !== undefined) return use(local);
    const fetch: Make = async (target, fetchSignal) => {
      const found = await ignoreMissing(this.storage.open(source.path));
      if (found) await pipeline(found.stream, createWriteStream(target), { signal: fetchSignal });
    };
    const useCopy = ({ file, size }: CachedFile) =>
      use(file).finally(() => (size === source.size ? undefined : rm(file, { force: true })));
    const key = { digest: source.digest, variant: 'original', isLocal: true, mayBeEmpty: true };
    await this.cache.use(key, fetch, useCopy, { signal });
  }
}

const parseFacts = (bytes: Buffer): MediaFacts => JSON.parse(bytes.toString()) as MediaFacts;

/** A function of its own, so that the cached closure does not keep the first caller's request alive. */
function inMemory(bytes: Buffer, tag: string): Derived {
  return { size: bytes.length, tag, open: (range) => Promise.resolve(sliceOf(bytes, range)) };
}
