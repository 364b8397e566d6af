import { type ObjectRecord, storedBytesOf } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, insert, sql } from '../sql.js';
import { isListed } from './object-rows.js';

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

type Usage = Record<'objects' | 'bytes' | 'overhead', number>;

interface OverheadRow {
  id: string;
  owner: string;
  pid: string | null;
  bytes: number;
}

async function addUsage(
  manager: EntityManager,
  changes: ({ owner: string } & Partial<Usage>)[],
): Promise<void> {
  const rows = new Map<string, { owner: string } & Usage>();
  for (const { owner, objects = 0, bytes = 0, overhead = 0 } of changes) {
    const row = rows.get(owner) ?? { objects: 0, bytes: 0, overhead: 0 };
    rows.set(owner, {
      owner,
      objects: row.objects + objects,
      bytes: row.bytes + bytes,
      overhead: row.overhead + overhead,
    });
  }
  const sums = ['objects', 'bytes', 'overhead'].map(
    (name) => `${name} = owner_usage.${name} + excluded.${name}`,
  );
  await insert(
    manager,
    'owner_usage',
    [...rows.values()],
    `ON CONFLICT (owner) DO UPDATE SET ${sums.join(', ')}`,
  );
}

function usageOf(record: ObjectRecord | undefined, sign: 1 | -1) {
  if (!record || !isListed(record)) return [];
  return [{ owner: record.owner, objects: sign, bytes: sign * storedBytesOf(record) }];
}

/** Moves the datastreams of objects, and their overhead if the owner has changed, to the usage of their owners. */
export async function countObjects(
  manager: EntityManager,
  changes: Record<'before' | 'after', ObjectRecord | undefined>[],
): Promise<void> {
  await addUsage(
    manager,
    changes.flatMap(({ before, after }) => [...usageOf(before, -1), ...usageOf(after, 1)]),
  );
  for (const { before, after } of changes) {
    if (!before || !after || before.owner === after.owner) continue;
    const taken = await takeOverhead(manager, 'pid', [after.pid]);
    await addOverhead(
      manager,
      taken.map(({ id, bytes }) => ({ id, owner: after.owner, pid: after.pid, bytes })),
    );
  }
}

/** An object and the logs of its members count for its owner. A version of an account or a group, which has no `pid`, counts for its author. */
export async function countGrowth(
  manager: EntityManager,
  growths: (Growth & { pid: string | null })[],
): Promise<void> {
  await forgetOverhead(
    manager,
    growths.filter(({ isWhole }) => isWhole).map(({ id }) => id),
  );
  const query = `SELECT pid, owner FROM object WHERE pid IN ${eachOf('pids')} AND listed`;
  const pids = JSON.stringify(growths.map(({ pid }) => pid));
  const found = await sql<{ pid: string; owner: string }>(manager, query, { pids });
  const owners = new Map(found.map(({ pid, owner }) => [pid, owner]));
  const rows = growths.flatMap(({ id, pid, overheads }) =>
    overheads.flatMap(({ author, bytes }) => {
      const owner = pid === null ? author : owners.get(pid);
      return owner === undefined ? [] : { id, owner, pid, bytes };
    }),
  );
  await addOverhead(manager, rows);
}

export async function forgetOverhead(manager: EntityManager, ids: string[]): Promise<void> {
  if (ids.length > 0) await takeOverhead(manager, 'id', ids);
}

async function addOverhead(manager: EntityManager, rows: OverheadRow[]): Promise<void> {
  // PostgreSQL lets one statement change a row only once.
  const sums = new Map<string, OverheadRow>();
  for (const row of rows) {
    const key = `${row.owner} ${row.id}`;
    sums.set(key, { ...row, bytes: row.bytes + (sums.get(key)?.bytes ?? 0) });
  }
  const upsert = 'ON CONFLICT (id, owner) DO UPDATE SET bytes = overhead.bytes + excluded.bytes';
  await insert(manager, 'overhead', [...sums.values()], upsert);
  await addUsage(
    manager,
    rows.map(({ owner, bytes }) => ({ owner, overhead: bytes })),
  );
}

async function takeOverhead(
  manager: EntityManager,
  column: 'id' | 'pid',
  values: string[],
): Promise<OverheadRow[]> {
  const deletion = `DELETE FROM overhead WHERE ${column} IN ${eachOf('values')} RETURNING *`;
  const rows = await sql<OverheadRow>(manager, deletion, { values: JSON.stringify(values) });
  await addUsage(
    manager,
    rows.map(({ owner, bytes }) => ({ owner, overhead: -bytes })),
  );
  return rows;
}
