import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ignoreMissing } from '@scrinium/model';
import { z } from 'zod';
import { flushFolder, writeFlushed } from './durable.js';
import { quickFs } from './quick-fs.js';

const intentSchema = z.object({
  /** The versions being added. The digest of each inventory tells our version from anybody else's. */
  versions: z.array(
    z.object({
      id: z.string(),
      version: z.number(),
      inventoryDigest: z.string(),
      isNew: z.boolean().optional(),
      /** Tells apart the writes that share an entry. Each is completed or undone by itself. */
      write: z.number().optional(),
    }),
  ),
  /** An object being replaced, with every file of its successor in base64, and the objects that go with it. */
  replacement: z
    .object({
      id: z.string(),
      files: z.record(z.string(), z.string()),
      removals: z.array(z.string()).default([]),
    })
    .optional(),
});
export type Intent = z.infer<typeof intentSchema>;

export function idsOf({ versions, replacement }: Intent): string[] {
  return [...versions.map(({ id }) => id), ...(replacement ? [replacement.id, ...replacement.removals] : [])];
}

/** An intent for each of the writes that share this one. */
export function writesIn(intent: Intent): Intent[] {
  const writes = [...new Set(intent.versions.map(({ write }) => write))];
  if (writes.length < 2) return [intent];
  return writes.map((write) => ({ versions: intent.versions.filter((mark) => mark.write === write) }));
}

/** Names the writes in progress, so that recovery after a crash need not scan the store. */
export class Journal {
  constructor(private readonly folder: string) {}

  /** Flushing the folder also makes every earlier `clear` durable, so an old intent never returns. */
  async record(intent: Intent): Promise<string> {
    const name = `${randomUUID()}.json`;
    try {
      await writeFlushed(join(this.folder, name), Buffer.from(JSON.stringify(intent)));
      await flushFolder(this.folder);
    } catch (error) {
      await this.clear(name);
      throw error;
    }
    return name;
  }

  async clear(name: string): Promise<void> {
    await quickFs.remove(join(this.folder, name));
  }

  /** An entry that was cut short has no intent: its write never began. */
  async entries(): Promise<{ name: string; intent: Intent | undefined }[]> {
    const names = (await ignoreMissing(readdir(this.folder))) ?? [];
    return Promise.all(
      names.map(async (name) => {
        const text = await ignoreMissing(readFile(join(this.folder, name), 'utf8'));
        return { name, intent: parseIntent(text ?? '') };
      }),
    );
  }
}

function parseIntent(text: string): Intent | undefined {
  try {
    return intentSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
