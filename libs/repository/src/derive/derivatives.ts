import { createWriteStream, existsSync } from 'node:fs';
import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Media, MediaFacts, SourceFile } from '@scrinium/media';
import {
  type ByteRange,
  codeOf,
  DamagedCopy,
  failedFixity,
  ignoreMissing,
  ScriniumError,
} from '@scrinium/model';
import { digestOf, openFile, quickFs, type Storage } from '@scrinium/ocfl';
import { LRUCache } from 'lru-cache';
import { type Bytes, sliceOf } from '../core/access/delivery.js';
import type { CachedFile, DerivativeCache, DerivativeKey } from '../platform/derivative-cache.js';
import type { Source } from '../core/archive/source.js';
import { factsVariantOf, fontsSuffixOf } from './variants.js';

/** How to make one derivative, and what it is called in the cache. */
export interface Recipe extends DerivativeKey {
  make(target: string): Promise<void>;
}

/** The content of a `Bytes`, without what depends on the object and the caller. */
export type Derived = Pick<Bytes, 'size' | 'tag' | 'open'>;

const SMALL_BYTES = 256 * 1024;

/** Gets derivatives from the cache, or has them made. It knows nothing of who may read them. */
export class Derivatives {
  private readonly knownFacts = new LRUCache<string, MediaFacts>({
    maxSize: 100_000,
    sizeCalculation: ({ pages }) => pages.length + 5,
  });
  /** Thumbnails and the like. They expire, so that asking the cache again marks a busy one as used. */
  private readonly small = new LRUCache<string, Derived>({
    maxSize: 16 * 1024 * 1024,
    sizeCalculation: ({ size }) => size + 1000,
    ttl: 60_000,
    ttlResolution: 1000,
  });
  /** Raised by each eviction. A read that began before one must not be cached. */
  private evictions = 0;
  /** So that a file that cannot be decoded is not tried for each request. */
  private readonly failures = new LRUCache<string, ScriniumError>({
    max: 5000,
    ttl: 10 * 60 * 1000,
  });

  constructor(
    readonly cache: DerivativeCache,
    readonly media: Media,
    private readonly storage: Storage,
  ) {
    cache.onEviction((digests) => this.forget(digests));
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
  recipe(source: Source, variant: string, make: (file: SourceFile, target: string) => Promise<void>): Recipe {
    const { pid, id, mimeType, size } = source;
    if (source.isDamaged) throw failedFixity(pid, id);
    const demandWhole = async (file: string) => {
      if ((await ignoreMissing(stat(file)))?.size !== size)
        throw new DamagedCopy(pid, `${id} is missing or has the wrong size`);
    };
    return {
      ...this.keyOf(source, variant),
      make: (target) =>
        this.withFile(source, async (file) => {
          await demandWhole(file);
          await make({ file, mimeType }, target).catch(async (error: unknown) => {
            // A decoder whose input was taken away calls it undecodable.
            if (this.storage.localPath(source.path) !== undefined) await demandWhole(file);
            throw error;
          });
        }),
    };
  }

  /** Runs `use` on the derivative's file, which stays in the cache meanwhile. */
  async use<T>(recipe: Recipe, use: (cached: CachedFile) => Promise<T>): Promise<T> {
    const name = `${recipe.digest} ${recipe.variant}`;
    const known = this.failures.get(name);
    if (known) throw known;
    const make = (target: string) =>
      recipe.make(target).catch((error: unknown) => {
        // A decoder that lost its folder blames its input.
        if (isLastingFailure(error) && existsSync(target)) this.failures.set(name, error);
        throw error;
      });
    return this.cache.use(recipe, make, use);
  }

  async get(recipe: Recipe): Promise<Derived> {
    const name = `${recipe.digest} ${recipe.variant}`;
    const known = this.small.get(name);
    if (known) return known;
    const evictions = this.evictions;
    return this.use(recipe, async ({ file, size }) => {
      const tag = digestOf(`${name} ${size}`, 'sha1');
      if (size > SMALL_BYTES) {
        const open = (range?: ByteRange): Promise<Readable> =>
          this.use(recipe, async (cached) => (await openFile(cached.file, range)).stream);
        return { size, tag, open };
      }
      const bytes = await quickFs.read(file);
      const derived = { size, tag, open: (range?: ByteRange) => Promise.resolve(sliceOf(bytes, range)) };
      if (evictions === this.evictions) this.small.set(name, derived);
      return derived;
    });
  }

  async facts(source: Source): Promise<MediaFacts> {
    const known = this.knownFacts.get(source.digest);
    if (known && !source.isDamaged) return known;
    const recipe = this.recipe(source, factsVariantOf(source), async (file, target) =>
      writeFile(target, JSON.stringify(await this.media.inspect(file))),
    );
    return this.remember(source, await this.use(recipe, ({ file }) => readFile(file)));
  }

  /** Never decodes. */
  async factsIfKnown(source: Source): Promise<MediaFacts | undefined> {
    const known = this.knownFacts.get(source.digest);
    if (known) return known;
    const bytes = await this.cache.peek({
      digest: source.digest,
      variant: factsVariantOf(source),
    });
    return bytes && this.remember(source, bytes);
  }

  /** The fonts of a PDF whose text cannot be drawn on this machine. */
  async missingFonts(source: Source): Promise<string[]> {
    const variant = `missing${await fontsSuffixOf(source, this.media)}.json`;
    const recipe = this.recipe(source, variant, async (file, target) =>
      writeFile(target, JSON.stringify(await this.media.missingFonts(file, source.size))),
    );
    return JSON.parse(await this.use(recipe, ({ file }) => readFile(file, 'utf8'))) as string[];
  }

  private forget(digests: string[] | 'all'): void {
    if (digests === 'all') this.knownFacts.clear();
    else for (const digest of digests) this.knownFacts.delete(digest);
    this.failures.clear();
    this.small.clear();
    this.evictions++;
  }

  /** Decoders need a file. One from a bucket is cached, as each page and each clip would fetch it again. */
  private async withFile(source: Source, use: (file: string) => Promise<void>): Promise<void> {
    const local = this.storage.localPath(source.path);
    if (local !== undefined) return use(local);
    const fetch = async (target: string) => {
      const found = await ignoreMissing(this.storage.open(source.path));
      if (found) await pipeline(found.stream, createWriteStream(target));
    };
    const key = { digest: source.digest, variant: 'original', isLocal: true, mayBeEmpty: true };
    await this.cache.use(key, fetch, async ({ file, size }) => {
      await use(file).finally(() => (size === source.size ? undefined : rm(file, { force: true })));
    });
  }

  private remember({ digest }: Source, bytes: Buffer): MediaFacts {
    const facts = JSON.parse(bytes.toString()) as MediaFacts;
    this.knownFacts.set(digest, facts);
    return facts;
  }
}

/** Whether the same attempt would fail again. */
export function isLastingFailure(error: unknown): error is ScriniumError {
  return error instanceof ScriniumError && codeOf(error) === 'undecodable' && !error.facts.retryable;
}
