import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Version } from './commit-steps.js';
import { filesAt, headOf, type Inventory } from './inventory.js';
import type { Source, Storage } from './storage.js';

/** An object's versions, ready to be committed elsewhere. Committed in order, they give the same inventory. */
export function versionsOf(
  inventory: Inventory,
  sourceOf: (digest: string) => Source | undefined,
): Version[] {
  return Array.from({ length: headOf(inventory) }, (_, at) => {
    const { created = '', message = '', user } = inventory.versions[`v${at + 1}`] ?? {};
    const files = [...filesAt(inventory, at + 1)].map(
      ([path, digest]) => [path, { digest, source: sourceOf(digest) }] as const,
    );
    const info = { created, message, user: { name: user?.name ?? '', address: user?.address ?? '' } };
    return { files: new Map(files), info };
  });
}

/** Whether two inventories are equal, or one is an earlier state of the other. */
export function shareHistory(a: Inventory, b: Inventory): boolean {
  const [shorter, longer] = headOf(a) <= headOf(b) ? [a, b] : [b, a];
  return (
    a.id === b.id &&
    Object.entries(shorter.versions).every(([name, version]) =>
      isDeepStrictEqual(version, longer.versions[name]),
    )
  );
}

/** Flushed copies of stored files, for another storage to take. */
export class Copies {
  private readonly files: string[] = [];

  constructor(private readonly scratch: string) {}

  async of(storage: Storage, path: string): Promise<{ file: string; digest: string; size: number }> {
    const { stream, size } = await storage.open(path);
    const file = join(this.scratch, randomUUID());
    const hash = createHash('sha512');
    this.files.push(file);
    async function* hashing(chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    }
    await pipeline(stream, hashing, createWriteStream(file, { flags: 'wx', flush: true }));
    return { file, digest: hash.digest('hex'), size };
  }

  /** Removes the copies that no storage has taken. */
  async discard(): Promise<void> {
    for (const file of this.files.splice(0)) await rm(file, { force: true });
  }
}
