// The rows that belong to one object alone.
import {
  harvestStatusOf,
  hidesMembers,
  isEnclosure,
  isGuard,
  isSystemPid,
  mapYielding,
  type ObjectRecord,
  ownOpening,
  passesRoles,
  reviewStateOf,
  type SearchFacts,
  type StoredObject,
  targetOf,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { insert, sql } from '../sql.js';
import { seenByOf } from './audiences.js';
import type { ObjectRow } from './entities.js';
import { facetRowsOf } from './facets.js';
import { fieldRowsOf, fieldTextRowsOf, titleKey } from './fields.js';
import { holdingRowsOf, writeInterpretations } from './holdings.js';
import { writeDescriptions } from './passages.js';
import { grantRowsOf, timeText } from './policy-sql.js';

export interface IndexedObject {
  stored: StoredObject;
  facts: SearchFacts;
  /** Names the datastreams that its searchable text can come from. When it changes, the old text is hidden at once. */
  textSource: string | null;
  /** Names its picture or PDF, as `page_count` has that. Null if it has neither. */
  pageSource: string | null;
  /** When it came here, which can be after its last change. */
  arrived?: string;
}

const DETAILS = ['access_grant', 'facet', 'holding', 'interpretation', 'field', 'field_text'];

/** What an object's row said before a change. */
export type Earlier = Pick<ObjectRow, 'datestamp' | 'lastModified' | 'textSource' | 'hasText'> & {
  stored: string;
};

export const isListed = ({ purged, pid }: ObjectRecord): boolean => !purged && !isSystemPid(pid);

/** All but its description, which is replaced only if it has changed. */
export async function removeRows(manager: EntityManager, pid: string): Promise<Earlier | undefined> {
  const [earlier] = await sql<Earlier>(
    manager,
    'DELETE FROM object WHERE pid = :pid RETURNING datestamp, "lastModified", "textSource", "hasText", stored',
    { pid },
  );
  for (const rows of ['relation WHERE subject', ...DETAILS.map((table) => `${table} WHERE pid`)])
    await sql(manager, `DELETE FROM ${rows} = :pid`, { pid });
  return earlier;
}

/** For objects that have none at the moment. Only a single one can have an `earlier` row. */
export async function writeOwnRows(
  manager: EntityManager,
  objects: IndexedObject[],
  earlier?: Earlier,
): Promise<void> {
  if (objects.length === 0) return;
  const listed = objects.filter(({ stored }) => isListed(stored.record));
  const fill = async (table: string, some: IndexedObject[], rowsOf: (object: IndexedObject) => object[]) =>
    insert(manager, table, (await mapYielding(some, rowsOf)).flat());
  await fill('object', objects, (object) => [rowOf(object, earlier)]);
  await fill('relation', objects, ({ stored }) => relationRowsOf(stored.record));
  await fill('access_grant', objects, ({ stored }) => grantRowsOf(stored));
  await fill('facet', objects, ({ stored, facts }) => facetRowsOf(stored.record.pid, facts));
  await fill('holding', listed, ({ stored }) => holdingRowsOf(stored.record));
  await fill('field', listed, ({ stored, facts }) => fieldRowsOf(stored.record.pid, facts));
  await fill('field_text', listed, ({ stored, facts }) => fieldTextRowsOf(stored.record.pid, facts));
  for (const { stored } of listed) await writeInterpretations(manager, stored.record);
  await writeDescriptions(
    manager,
    new Map(
      objects.map(({ stored: { record }, facts }) => [record.pid, isListed(record) ? facts : undefined]),
    ),
  );
}

function rowOf(
  { stored, facts, textSource, arrived = '' }: IndexedObject,
  earlier: Earlier | undefined,
): ObjectRow {
  const { record } = stored;
  const { pid, model, owner, state, created, lastModified } = record;

  return {
    pid,
    model,
    owner,
    state,
    created,
    lastModified,
    title: titleKey(record.label),
    date: facts.date ?? '',
    listed: isListed(record),
    enclosed: record.relations.some(isEnclosure),
    seenBy: seenByOf(stored),
    home: record.home ?? '',
    review: reviewStateOf(record) ?? '',
    held: record.hold !== undefined,
    private: record.private === true,
    passesRoles: passesRoles(record),
    guarded: record.relations.some(isGuard),
    hidesMembers: hidesMembers(record),
    opens: timeText(ownOpening(stored)),
    harvest: harvestStatusOf(stored) ?? null,
    datestamp: [earlier?.datestamp ?? '', arrived, lastModified].reduce((a, b) => (a > b ? a : b)),
    requestKey: record.request?.key ?? null,
    textSource,
    hasText: Boolean(earlier?.hasText) && earlier?.textSource === textSource,
    stored,
  };
}

function relationRowsOf({ pid, relations }: ObjectRecord): object[] {
  return relations.map((relation, position) => {
    const { predicate, object, literal = false } = relation;
    const target = targetOf(relation) ?? null;
    return { subject: pid, position, predicate, object, literal, target, guards: isGuard(relation) };
  });
}
