import {
  type Account,
  type Group,
  harvestStatusOf,
  hidesMembers,
  isEnclosure,
  isGuard,
  isSystemPid,
  type LoggedChange,
  needsPreparing,
  notificationsOf,
  ownOpening,
  passesRoles,
  reviewStateOf,
  type SearchFacts,
  type StoredObject,
  targetOf,
  TASK_KINDS,
} from '@scrinium/model';
import { type EntityManager, In } from 'typeorm';
import { insert, sql } from '../sql.js';
import { seenByOf, writeAudience, writeHomes } from './audiences.js';
import type { Chronicle } from './chronicle-writes.js';
import { restampEditions } from './edition-writes.js';
import { AccountRow, GroupMemberRow, GroupRow, type ObjectRow, TaskRow } from './entities.js';
import { writeFacets } from './facets.js';
import { titleKey, writeFields } from './fields.js';
import { writeHoldings } from './holdings.js';
import { applyChanges, forgetMembers, restampMembers, updateMemberships } from './member-writes.js';
import { writePageSource } from './page-counts.js';
import { writeDescription } from './passages.js';
import { writeAccountPrincipals, writeGroupPrincipal } from './principals.js';
import { queueDependants, queueEditions, writeRegistrations } from './registrations.js';
import { tally } from './tally.js';
import { queueTask } from './task-store.js';
import { countGrowth, countObject, forgetOverhead, type Growth } from './usage.js';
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

/** What storage now holds under a key. Without a value, it holds nothing usable. */
export type IndexEntry = {
  chronicle?: Chronicle;
  growth?: Growth;
  /** The id of an OCFL object that is no more. */
  removed?: string;
} & (
  | { kind: 'object'; key: string; value: IndexedObject | undefined }
  | { kind: 'members'; key: string; value: LoggedChange[] | undefined }
  | { kind: 'account'; key: string; value: Account | undefined }
  | { kind: 'group'; key: string; value: Group | undefined }
);

export async function writeEntry(manager: EntityManager, entry: IndexEntry): Promise<void> {
  if (entry.kind === 'object') await writeObject(manager, entry.key, entry.value);
  else if (entry.kind === 'members') await applyChanges(manager, entry.key, entry.value ?? []);
  else if (entry.kind === 'account') await writeAccount(manager, entry.key, entry.value);
  else await writeGroup(manager, entry.key, entry.value);
  const pid = entry.kind === 'object' || entry.kind === 'members' ? entry.key : undefined;
  if (entry.growth) await countGrowth(manager, entry.growth, pid);
  if (entry.removed) await forgetOverhead(manager, entry.removed);
}

const DETAILS = ['access_grant', 'facet', 'holding', 'interpretation', 'field', 'field_text'];

type Earlier = Pick<ObjectRow, 'datestamp' | 'lastModified' | 'textSource' | 'hasText'> & { stored: string };

async function writeObject(
  manager: EntityManager,
  pid: string,
  indexed: IndexedObject | undefined,
): Promise<void> {
  await tally(manager, pid, -1);
  const [earlier] = await sql<Earlier>(
    manager,
    'DELETE FROM object WHERE pid = :pid RETURNING datestamp, "lastModified", "textSource", "hasText", stored',
    { pid },
  );
  if (earlier) {
    for (const rows of ['relation WHERE subject', ...DETAILS.map((table) => `${table} WHERE pid`)])
      await sql(manager, `DELETE FROM ${rows} = :pid`, { pid });
  }
  const record = indexed?.stored.record;
  const before = earlier && (JSON.parse(earlier.stored) as StoredObject).record;
  await countObject(manager, before, record);
  await updateMemberships(manager, pid, indexed?.stored);
  if (record && earlier) await restampMembers(manager, record, earlier.lastModified);
  await queueDependants(manager, before, record);
  if (record?.purged) await forgetMembers(manager, pid);
  await writeDescription(manager, pid, record?.purged || isSystemPid(pid) ? undefined : indexed?.facts);
  await queueTasks(manager, pid, earlier, indexed);
  await writeRegistrations(manager, pid, record);
  const pageSource = indexed?.pageSource ?? null;
  // The task that reads the text also counts the pages.
  if ((await writePageSource(manager, pid, pageSource, earlier !== undefined)) && pageSource)
    await queueTask(manager, 'text', pid);
  for (const key of before && record ? notificationsOf(before, record) : [])
    await queueTask(manager, 'notify', key);
  if (!indexed || !record) return writeHomes(manager, pid, undefined);

  const row = rowOf(indexed, earlier);
  await insert(manager, 'object', [row]);
  await writeHomes(manager, pid, record);
  await writeAudience(manager, indexed.stored);
  await writeDetails(manager, indexed);
  await queueEditions(manager, before, record);
  if (earlier) await restampEditions(manager, record, earlier.lastModified);
  await tally(manager, pid, 1);
  if (row.listed) {
    await writeHoldings(manager, record);
    await writeFields(manager, pid, indexed.facts);
  }
}

async function queueTasks(
  manager: EntityManager,
  pid: string,
  earlier: Earlier | undefined,
  indexed: IndexedObject | undefined,
): Promise<void> {
  const record = indexed?.stored.record;
  if (record?.purged) {
    if (!earlier) return;
    // An error that is noted there may name one of its files.
    await manager.delete(TaskRow, { kind: In(TASK_KINDS), key: pid });
    return queueTask(manager, 'erase', pid);
  }
  const textSource = indexed?.textSource ?? null;
  const isTextStale =
    textSource !== (earlier?.textSource ?? null) || (textSource !== null && !earlier?.hasText);
  if (isTextStale) await queueTask(manager, 'text', pid);
  const hasMedia = record?.datastreams.some(
    ({ id, mimeType }) => ['OCTETS', 'WEBVERSION'].includes(id) && needsPreparing(mimeType),
  );
  if (hasMedia) await queueTask(manager, 'derivatives', pid);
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
    listed: !record.purged && !isSystemPid(pid),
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

async function writeDetails(manager: EntityManager, { stored, facts }: IndexedObject): Promise<void> {
  const { record } = stored;
  const { pid } = record;
  const relations = record.relations.map((relation, position) => {
    const { predicate, object, literal = false } = relation;
    return {
      subject: pid,
      position,
      predicate,
      object,
      literal,
      target: targetOf(relation) ?? null,
      guards: isGuard(relation),
    };
  });
  await insert(manager, 'relation', relations);
  await insert(manager, 'access_grant', grantRowsOf(stored));
  await writeFacets(manager, pid, facts);
}

async function writeAccount(
  manager: EntityManager,
  username: string,
  stored: Account | undefined,
): Promise<void> {
  await manager.delete(AccountRow, { username });
  await manager.delete(GroupMemberRow, { username });
  await writeAccountPrincipals(manager, username, stored);
  if (!stored) return;
  await manager.insert(AccountRow, { username, identity: stored.identity ?? null, stored });
  for (const groupName of stored.groups) await manager.insert(GroupMemberRow, { groupName, username });
}

async function writeGroup(manager: EntityManager, name: string, stored: Group | undefined): Promise<void> {
  await manager.delete(GroupRow, { name });
  await writeGroupPrincipal(manager, name, stored);
  if (stored)
    await manager.insert(GroupRow, { name, deleted: stored.deleted, owner: stored.owner ?? null, stored });
}
