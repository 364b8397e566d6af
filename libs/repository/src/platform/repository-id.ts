import { randomUUID } from 'node:crypto';
import { ScriniumError } from '@scrinium/model';
import type { Storage } from '@scrinium/ocfl';
import { z } from 'zod';

export const IDENTITY_FILE = 'scrinium-repository.json';
const DEFAULT_ID = 'scrinium.localhost';

const fileSchema = z.looseObject({ format: z.literal(1), id: z.string(), uuid: z.string().optional() });

export interface RepositoryIdentity {
  /** The one in OAI identifiers. Only the setting changes it. */
  id: string;
  /** Tells this repository's backups and packages from those of any other. */
  uuid: string;
}

export async function readIdentity(storage: Storage): Promise<Partial<RepositoryIdentity> | 'damaged'> {
  const bytes = await storage.read(IDENTITY_FILE);
  try {
    return bytes ? fileSchema.parse(JSON.parse(bytes.toString())) : {};
  } catch {
    return 'damaged';
  }
}

/** It is kept in the archive, so that it survives a move. */
export async function loadIdentity(
  storage: Storage,
  setting: string | undefined,
): Promise<RepositoryIdentity> {
  const found = await readIdentity(storage);
  if (found === 'damaged' && setting === undefined) {
    throw new ScriniumError(
      'invalid-setup',
      `The archive's ${IDENTITY_FILE} is damaged. Mend it with "scrinium verify --repair-from", or set SCRINIUM_REPOSITORY_ID to write it again.`,
    );
  }
  const stored = found === 'damaged' ? {} : found;
  const id = setting ?? stored.id ?? DEFAULT_ID;
  const uuid = stored.uuid ?? randomUUID();
  if (id !== stored.id || uuid !== stored.uuid)
    await storage.replaceFile(IDENTITY_FILE, Buffer.from(`${JSON.stringify({ format: 1, id, uuid })}\n`));
  return { id, uuid };
}
