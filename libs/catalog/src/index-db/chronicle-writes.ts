import {
  type ArchiveEvent,
  damageIn,
  type FormerId,
  type LogEntry,
  pidFromUri,
  type StoredObject,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { insert, sql } from '../sql.js';
import { type BatchVersion, writeBatchVersions } from './batch-versions.js';
import { writeFormerIds } from './former-ids.js';
import type { ArchivedRow } from './preservation-entities.js';

/** What has happened to an OCFL object. `events` are those that the index does not have yet. */
export interface Chronicle extends Pick<ArchivedRow, 'id' | 'began' | 'version' | 'origin'> {
  arrived: string;
  lastCheck: LogEntry | undefined;
  events: ArchiveEvent[];
  batchVersions?: BatchVersion[];
  formerIds?: FormerId[];
}

/** Room for the events of one millisecond. */
const PER_MS = 1000;
const SLACK_MS = 1000;

export async function writeChronicles(
  manager: EntityManager,
  chronicles: Chronicle[],
  completeUpTo: number | undefined,
): Promise<void> {
  if (chronicles.length === 0) return;
  const rows = chronicles.map(({ id, began, version, origin, arrived, lastCheck }) => {
    const columns = checkColumns(lastCheck, arrived);
    // A failed check may be in a log that was restored beside sound files. An empty `since` has the audit check it again first.
    return { id, began, version, origin, ...columns, since: columns.failed ? '' : columns.since };
  });
  const updates = Object.keys(rows[0] ?? {}).map((name) => `"${name}" = excluded."${name}"`);
  await insert(manager, 'archived', rows, `ON CONFLICT (id) DO UPDATE SET ${updates.join(', ')}`);
  await writeEvents(
    manager,
    chronicles.flatMap(({ events }) => events),
    completeUpTo,
  );
  await writeBatchVersions(
    manager,
    chronicles.flatMap(({ batchVersions = [] }) => batchVersions),
  );
  await writeFormerIds(manager, chronicles);
}

function checkColumns(check: LogEntry | undefined, otherwise: string) {
  return {
    since: check?.time ?? otherwise,
    failed: Boolean(check?.faults?.length),
    lastCheck: check ?? null,
  };
}

/** It leaves the rest of the object's rows alone, which storage may no longer be able to give. */
export async function writeCheck(manager: EntityManager, id: string, check: LogEntry): Promise<void> {
  const { since, failed } = checkColumns(check, check.time);
  const update = 'UPDATE archived SET since = :since, failed = :failed, "lastCheck" = :check WHERE id = :id';
  await sql(manager, update, { id, since, failed, check: JSON.stringify(check) });
  const pid = pidFromUri(id) ?? '';
  const [row] = await sql<{ stored: string }>(manager, 'SELECT stored FROM object WHERE pid = :pid', { pid });
  const damaged = damageIn(check);
  if (!row || (!damaged && !row.stored.includes('"damaged"'))) return;
  const stored = JSON.stringify({ ...(JSON.parse(row.stored) as StoredObject), damaged });
  if (stored !== row.stored)
    await sql(manager, 'UPDATE object SET stored = :stored WHERE pid = :pid', { stored, pid });
}

/**
 * An event's number is a reader's cursor, so it must still work after a rebuild. Numbers are therefore times, in
 * microseconds. A new event is numbered from `completeUpTo`, which is no later than any event still to come. A rebuild
 * has no `completeUpTo`, and numbers each event from shortly after its own time, which is no lower than its old number.
 * So after a rebuild a reader can get an event again, but misses none.
 */
export async function writeEvents(
  manager: EntityManager,
  events: ArchiveEvent[],
  completeUpTo: number | undefined,
): Promise<void> {
  if (events.length === 0) return;
  const first =
    completeUpTo === undefined ? undefined : Math.max((await lastNumber(manager)) + 1, completeUpTo * PER_MS);
  const given = new Map<number, number>();
  const rows = [];
  for (const [at, event] of events.entries()) {
    const seq =
      first === undefined
        ? await freeNumber(manager, (Date.parse(event.time) + SLACK_MS) * PER_MS, given)
        : first + at;
    const { pid = null, type, isPublic } = event;
    rows.push({ seq, pid, type, isPublic, stored: event });
  }
  for (const { pid } of rows.filter(({ type }) => type === 'object.purged')) {
    await sql(manager, 'DELETE FROM event WHERE pid = :pid', { pid });
    await sql(manager, 'DELETE FROM batch_version WHERE pid = :pid', { pid });
    await sql(manager, 'DELETE FROM job WHERE stored LIKE :named', { named: `%"${pid ?? ''}"%` });
  }
  await insert(manager, 'event', rows);
}

export async function lastNumber(manager: EntityManager, condition = '', parameters = {}): Promise<number> {
  const [row] = await sql<{ seq: number | null }>(
    manager,
    `SELECT MAX(seq) AS seq FROM event ${condition}`,
    parameters,
  );
  return Number(row?.seq);
}

/** In the millisecond that starts at `from`, or else the next. `given` has the last number of each that is not in the table yet. */
async function freeNumber(manager: EntityManager, from: number, given: Map<number, number>): Promise<number> {
  const range = { from: String(from), to: String(from + PER_MS) };
  const last = given.get(from) ?? (await lastNumber(manager, 'WHERE seq >= :from AND seq < :to', range));
  const free = Math.max(from, last + 1);
  if (free >= from + PER_MS) return freeNumber(manager, from + PER_MS, given);
  given.set(from, free);
  return free;
}
