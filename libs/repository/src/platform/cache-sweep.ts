// A cache can hold millions of files, so a sweep never lists them. One walk sums their sizes by age, and a second
// removes those beyond the age that frees enough.
import { opendir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { ignoreMissing } from '@scrinium/model';

const BLOCK = 4096;
/** Files whose ages differ by less than about 4% fall into the same bucket of the histogram. */
const BUCKETS_PER_DOUBLING = 16;
/** Enough for an age of 2^40 ms, which is 35 years. */
const AGE_BUCKETS = 40 * BUCKETS_PER_DOUBLING;

export const sizeOnDisk = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

interface Entry {
  file: string;
  size: number;
  /** Files in a higher bucket are removed first. */
  bucket: number;
}

/** One sweep of a cache's folder: `measure`, then `free`. Its memory does not grow with the number of files. */
export class CacheSweep {
  private readonly began = Date.now();
  private readonly removableBytes = new Float64Array(2 * AGE_BUCKETS);

  constructor(
    private readonly folder: string,
    private readonly isInUse: (file: string) => boolean,
  ) {}

  /** The bytes that the folder takes, without files that are still being written. */
  async measure(): Promise<number> {
    let total = 0;
    for await (const { file, size, bucket } of this.walk(this.folder)) {
      if (!this.isInUse(file)) this.removableBytes[bucket] = this.bytesIn(bucket) + size;
      else if (file.endsWith('.part')) continue;
      total += size;
    }
    return total;
  }

  /** Removes about `wanted` bytes of the least recently used files, and returns how many it removed. */
  async free(wanted: number): Promise<number> {
    // All buckets above `last` go whole, and `fromLast` bytes of that one.
    let last = this.removableBytes.length - 1;
    let fromLast = wanted;
    while (last > 0 && this.bytesIn(last) < fromLast) fromLast -= this.bytesIn(last--);

    let freed = 0;
    for await (const { file, size, bucket } of this.walk(this.folder)) {
      if (bucket < last || (bucket === last && fromLast <= 0) || this.isInUse(file)) continue;
      await rm(file, { force: true });
      freed += size;
      if (bucket === last) fromLast -= size;
      if (freed >= wanted) break;
    }
    return freed;
  }

  private bytesIn(bucket: number): number {
    return this.removableBytes[bucket] ?? 0;
  }

  private async *walk(folder: string): AsyncGenerator<Entry> {
    for await (const { name } of (await ignoreMissing(opendir(folder))) ?? []) {
      const file = join(folder, name);
      const stats = await ignoreMissing(stat(file));
      if (stats?.isDirectory()) yield* this.walk(file);
      else if (stats)
        yield { file, size: sizeOnDisk(stats.size), bucket: this.bucketOf(file, stats.mtimeMs) };
    }
  }

  /** Facts and outcomes, the JSON files, are removed last, because objects show them. */
  private bucketOf(file: string, lastUsed: number): number {
    const age = Math.max(this.began - lastUsed, 1);
    const byAge = Math.min(Math.floor(Math.log2(age) * BUCKETS_PER_DOUBLING), AGE_BUCKETS - 1);
    return file.endsWith('.json') ? byAge : AGE_BUCKETS + byAge;
  }
}
