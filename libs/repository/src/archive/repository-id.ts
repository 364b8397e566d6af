import { ScriniumError } from '@scrinium/model';
import type { Storage } from '@scrinium/ocfl';
import { z } from 'zod';

const FILE = 'scrinium-repository.json';
const DEFAULT_ID = 'scrinium.localhost';

const fileSchema = z.looseObject({ format: z.literal(1), id: z.string() });

/** The id in OAI identifiers. It is kept in the archive, so that they survive a move; only the setting changes it. */
export async function loadRepositoryId(storage: Storage, setting: string | undefined): Promise<string> {
  const bytes = await storage.read(FILE);
  let stored: string | undefined;
  try {
    stored = bytes && fileSchema.parse(JSON.parse(bytes.toString())).id;
  } catch {
    if (setting === undefined) {
      throw new ScriniumError(
        'invalid-setup',
        `The archive's ${FILE} is damaged. Set SCRINIUM_REPOSITORY_ID to write it again.`,
      );
    }
  }
  const id = setting ?? stored ?? DEFAULT_ID;
  if (id !== stored) await storage.replaceFile(FILE, Buffer.from(`${JSON.stringify({ format: 1, id })}\n`));
  return id;
}
