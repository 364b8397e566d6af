import { isSystemPid, type ObjectRecord, storedBytesOf } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { insert, sql } from '../sql.js';

/** The archive's own bytes for one version: its record and its inventory. */
export interface Overhead {
  author: string;
  bytes: number;
}

/** The versions of an OCFL object that the index does not have yet. */
export interface Growth {
  id: string;
  /** Whether these are all its versions, as after a purge. */
  isWhole: boolean;
  overheads: Overhead[];
}

type Usage = Partial<Record<'objects' | 'bytes' | 'overhead', number>>;

async function addUsage(
  manager: EntityManager,
  owner: string,
  { objects = 0, bytes = 0, overhead = 0 }: Usage,
): Promise<void> {
  const sums = ['objects', 'bytes', 'overhead'].map(
    (name) => `${name} = owner_usage.${name} + excluded.${name}`,
  );
  const row = { owner, objects, bytes, overhead };
  await insert(manager, 'owner_usage', [row], `ON CONFLICT (owner) DO UPDATE SET ${sums.join(', ')}`);
}

const isCounted = (record: ObjectRecord): boolean => !record.purged && !isSystemPid(record.pid);

/** Moves an object's datastreams, and its overhead if the owner has changed, to the usage of its owner. */
export async function countObject(
  manager: EntityManager,
  before: ObjectRecord | undefined,
  after: ObjectRecord | undefined,
): Promise<void> {
  if (before && isCounted(before))
    await addUsage(manager, before.owner, { objects: -1, bytes: -storedBytesOf(before) });
  if (after && isCounted(after))
    await addUsage(manager, after.owner, { objects: 1, bytes: storedBytesOf(after) });
  if (!before || !after || before.owner === after.owner) return;
  for (const { id, bytes } of await takeOverhead(manager, 'pid', after.pid))
    await addOverhead(manager, { id, owner: after.owner, pid: after.pid, bytes });
}

/** An object and the logs of its members count for its owner. A version of an account or a group counts for its author. */
export async function countGrowth(
  manager: EntityManager,
  { id, isWhole, overheads }: Growth,
  pid: string | undefined,
): Promise<void> {
  if (isWhole) await forgetOverhead(manager, id);
  if (pid === undefined) {
    for (const { author, bytes } of overheads)
      await addOverhead(manager, { id, owner: author, pid: null, bytes });
    return;
  }
  const query = 'SELECT owner FROM object WHERE pid = :pid AND listed';
  const [object] = await sql<{ owner: string }>(manager, query, { pid });
  const bytes = overheads.reduce((sum, one) => sum + one.bytes, 0);
  if (object) await addOverhead(manager, { id, owner: object.owner, pid, bytes });
}

export async function forgetOverhead(manager: EntityManager, id: string): Promise<void> {
  await takeOverhead(manager, 'id', id);
}

async function addOverhead(
  manager: EntityManager,
  row: { id: string; owner: string; pid: string | null; bytes: number },
): Promise<void> {
  const upsert = 'ON CONFLICT (id, owner) DO UPDATE SET bytes = overhead.bytes + excluded.bytes';
  await insert(manager, 'overhead', [row], upsert);
  await addUsage(manager, row.owner, { overhead: row.bytes });
}

async function takeOverhead(manager: EntityManager, column: 'id' | 'pid', value: string) {
  const rows = await sql<{ id: string; owner: string; bytes: number }>(
    manager,
    `DELETE FROM overhead WHERE ${column} = :value RETURNING id, owner, bytes`,
    { value },
  );
  for (const { owner, bytes } of rows) await addUsage(manager, owner, { overhead: -bytes });
  return rows;
}
