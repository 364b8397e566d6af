import { type ObjectRecord, PREDICATES, type StoredObject } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, sql } from '../sql.js';

/** The editions of the objects in `:pids`, which name each other. `:successor` is the predicate. */
export const EDITIONS = `WITH RECURSIVE line(pid) AS (SELECT pid FROM object WHERE pid IN ${eachOf('pids')}
    UNION SELECT CASE WHEN subject = line.pid THEN target ELSE subject END FROM relation, line
      WHERE (subject = line.pid OR target = line.pid) AND predicate = :successor)
  SELECT pid FROM line`;

/** A harvested record names the other public editions, by their DOIs. Call once the index has the object's relations. */
export async function restampEditions(
  manager: EntityManager,
  record: ObjectRecord,
  since = '',
): Promise<void> {
  const { pid, published, purged, lastModified, stateChanged = '', registrations = [] } = record;
  const time = purged
    ? lastModified
    : registrations.reduce(
        (latest, { registered = '' }) => (registered > latest ? registered : latest),
        stateChanged,
      );
  if (time <= since || !published) return;
  const update = `UPDATE object SET datestamp = :time WHERE datestamp < :time AND pid IN (${EDITIONS})`;
  await sql(manager, update, { time, pids: JSON.stringify([pid]), successor: PREDICATES.hasSuccessor });
}

/** For the end of a rebuild, in which editions come in any order. */
export async function restampAllEditions(manager: EntityManager): Promise<void> {
  const query = `SELECT stored FROM object WHERE pid IN (
    SELECT subject FROM relation WHERE predicate = :successor UNION SELECT target FROM relation WHERE predicate = :successor)`;
  for (const { stored } of await sql<{ stored: string }>(manager, query, {
    successor: PREDICATES.hasSuccessor,
  }))
    await restampEditions(manager, (JSON.parse(stored) as StoredObject).record);
}
