import {
  isEnclosure,
  type LoggedChange,
  type ObjectRecord,
  type StoredObject,
  targetOf,
} from '@scrinium/model';
import { generateNKeysBetween } from 'fractional-indexing';
import type { EntityManager } from 'typeorm';
import { sql } from '../sql.js';
import { countKeysOf, seenByOf } from './audiences.js';
import { queueMoved } from './registrations.js';
import { tally } from './tally.js';

/** The key of a member that no list shows. */
export const NOBODY_SEES = '-';
/** The key of a member that other Containers have a say in, so that each list must look at it. */
export const DEPENDS = '?';

/** Who sees a member in a list. It is counted as it changes, so that a total costs the same for any length. */
function seenBy(holder: string, member: StoredObject | undefined): string {
  if (!member || member.record.state === 'Deleted') return NOBODY_SEES;

  const isInOthers = member.record.relations.some((one) => isEnclosure(one) && targetOf(one) !== holder);
  return isInOthers ? DEPENDS : seenByOf(member);
}

async function count(manager: EntityManager, holder: string, seen: string, step: 1 | -1): Promise<void> {
  const upsert = `INSERT INTO member_count (holder, "seenBy", count) VALUES (:holder, :key, ${step})
    ON CONFLICT (holder, "seenBy") DO UPDATE SET count = member_count.count + (${step})`;
  for (const key of countKeysOf(seen)) await sql(manager, upsert, { holder, key });
}

/** Call when an object has changed. */
export async function updateMemberships(
  manager: EntityManager,
  member: string,
  object: StoredObject | undefined,
): Promise<void> {
  const rows = await sql<{ holder: string; seenBy: string }>(
    manager,
    'SELECT holder, "seenBy" FROM member WHERE member = :member',
    { member },
  );
  for (const { holder, seenBy: before } of rows) {
    const after = seenBy(holder, object);
    if (after === before) continue;
    await sql(manager, 'UPDATE member SET "seenBy" = :after WHERE holder = :holder AND member = :member', {
      after,
      holder,
      member,
    });
    await count(manager, holder, before, -1);
    await count(manager, holder, after, 1);
  }
}

/** A Collection's state decides whether harvesters see it among its members' sets. */
export async function restampMembers(
  manager: EntityManager,
  record: ObjectRecord,
  since = '',
): Promise<void> {
  const time = record.purged ? record.lastModified : record.stateChanged;
  if (!time || time <= since || !record.published) return;
  const update =
    'UPDATE object SET datestamp = :time WHERE datestamp < :time AND pid IN (SELECT member FROM member WHERE holder = :holder)';
  await sql(manager, update, { time, holder: record.pid });
}

/** For the end of a rebuild, in which objects come before their members. */
export async function restampAllMembers(manager: EntityManager): Promise<void> {
  const query = 'SELECT stored FROM member_log JOIN object ON pid = holder';
  for (const { stored } of await sql<{ stored: string }>(manager, query))
    await restampMembers(manager, (JSON.parse(stored) as StoredObject).record);
}

export async function forgetMembers(manager: EntityManager, holder: string): Promise<void> {
  await sql(manager, "DELETE FROM tally WHERE name = 'collection' AND value = :holder", { holder });
  for (const table of ['member', 'member_count', 'member_log'])
    await sql(manager, `DELETE FROM ${table} WHERE holder = :holder`, { holder });
}

export async function logLength(manager: EntityManager, holder: string): Promise<number> {
  return (
    (
      await sql<{ length: number }>(manager, 'SELECT length FROM member_log WHERE holder = :holder', {
        holder,
      })
    )[0]?.length ?? 0
  );
}

/** Applies the changes that the index does not show yet. */
export async function applyChanges(
  manager: EntityManager,
  holder: string,
  changes: LoggedChange[],
): Promise<void> {
  const applied = await logLength(manager, holder);
  for (const change of changes.filter(({ number }) => number > applied)) {
    await apply(manager, holder, change);
    const upsert =
      'INSERT INTO member_log (holder, length) VALUES (:holder, :length) ON CONFLICT (holder) DO UPDATE SET length = :length';
    await sql(manager, upsert, { holder, length: String(change.number) });
  }
}

async function apply(
  manager: EntityManager,
  holder: string,
  { remove, place, after, created }: LoggedChange,
): Promise<void> {
  const staying = new Set(place);
  await tally(manager, [...remove, ...place], -1, holder);
  for (const member of [...remove, ...place]) {
    const deletion = 'DELETE FROM member WHERE holder = :holder AND member = :member RETURNING "seenBy"';
    const [old] = await sql<{ seenBy: string }>(manager, deletion, { holder, member });
    if (old) await count(manager, holder, old.seenBy, -1);
    // Its sets are part of what harvesters get, but its place in them is not.
    if (Boolean(old) !== staying.has(member)) {
      await sql(
        manager,
        'UPDATE object SET datestamp = :created WHERE pid = :member AND datestamp < :created',
        { member, created },
      );
    }
  }
  await queueMoved(manager, [...remove, ...place]);
  const ranks = await freeRanks(manager, holder, after, place.length);
  for (const [at, member] of place.entries()) {
    const [row] = await sql<{ stored: string }>(manager, 'SELECT stored FROM object WHERE pid = :member', {
      member,
    });
    const seen = seenBy(holder, row && (JSON.parse(row.stored) as StoredObject));
    const insert =
      'INSERT INTO member (holder, member, rank, "seenBy") VALUES (:holder, :member, :rank, :seen)';
    await sql(manager, insert, { holder, member, rank: ranks[at], seen });
    await count(manager, holder, seen, 1);
  }
  await tally(manager, place, 1, holder);
}

/** Ranks are texts with room between any two, so no other member is renumbered. */
async function freeRanks(
  manager: EntityManager,
  holder: string,
  after: string | null | undefined,
  wanted: number,
): Promise<string[]> {
  const rank = async (rest: string, parameters = {}) =>
    (
      await sql<{ rank: string }>(manager, `SELECT rank FROM member WHERE holder = :holder ${rest} LIMIT 1`, {
        holder,
        ...parameters,
      })
    )[0]?.rank;
  const named = after ? await rank('AND member = :after', { after }) : undefined;
  const low = after === null ? undefined : (named ?? (await rank('ORDER BY rank DESC')));
  return generateNKeysBetween(low, await rank('AND rank > :low ORDER BY rank', { low: low ?? '' }), wanted);
}
