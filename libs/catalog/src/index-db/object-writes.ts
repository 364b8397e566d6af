// What a change of an object means for counts, lists, other objects and tasks.
import { needsPreparing, notificationsOf, type StoredObject, TASK_KINDS, yieldIfBusy } from '@scrinium/model';
import { type EntityManager, In } from 'typeorm';
import { hintsOf } from '../words/variants.js';
import { writeAudience, writeHomes } from './audiences.js';
import { restampEditions } from './edition-writes.js';
import { TaskRow } from './entities.js';
import { noteLanguages } from './languages-in-use.js';
import { forgetMembers, restampMembers, updateMemberships } from './member-writes.js';
import { type Earlier, type IndexedObject, removeRows, writeOwnRows } from './object-rows.js';
import { writePageSource } from './page-counts.js';
import { writeDescriptions } from './passages.js';
import { queueDependants, queueEditions, writeRegistrations } from './registrations.js';
import { tally } from './tally.js';
import { queueTask } from './task-store.js';
import { countObjects } from './usage.js';

interface Change {
  pid: string;
  earlier?: Earlier | undefined;
  indexed: IndexedObject | undefined;
}

export async function rewriteObject(
  manager: EntityManager,
  pid: string,
  indexed: IndexedObject | undefined,
): Promise<void> {
  await tally(manager, [pid], -1);
  const earlier = await removeRows(manager, pid);
  if (indexed) await writeOwnRows(manager, [indexed], earlier);
  else await writeDescriptions(manager, new Map([[pid, undefined]]));
  await passOn(manager, [{ pid, earlier, indexed }]);
}

/** Call it once the objects have their own rows. */
export async function passOn(manager: EntityManager, given: Change[]): Promise<void> {
  const changes = given.map((change) => ({
    ...change,
    before: change.earlier && (JSON.parse(change.earlier.stored) as StoredObject).record,
    after: change.indexed?.stored.record,
  }));
  for (const { pid, earlier, indexed, before, after } of changes) {
    await yieldIfBusy();
    await updateMemberships(manager, pid, indexed?.stored);
    if (after && earlier) await restampMembers(manager, after, earlier.lastModified);
    await queueDependants(manager, before, after);
    if (after?.purged) await forgetMembers(manager, pid);
    await queueTasks(manager, pid, earlier, indexed);
    await writeRegistrations(manager, pid, after);
    const pageSource = indexed?.pageSource ?? null;
    // The task that reads the text also counts the pages.
    if ((await writePageSource(manager, pid, pageSource, earlier !== undefined)) && pageSource)
      await queueTask(manager, 'text', pid);
    for (const key of before && after ? notificationsOf(before, after) : [])
      await queueTask(manager, 'notify', key);
    if (indexed) await writeAudience(manager, indexed.stored);
    if (after) await queueEditions(manager, before, after);
    if (after && earlier) await restampEditions(manager, after, earlier.lastModified);
  }
  const pids = changes.map(({ pid }) => pid);
  await countObjects(manager, changes);
  await writeHomes(
    manager,
    pids,
    changes.flatMap(({ after }) => after?.home ?? []),
  );
  await tally(manager, pids, 1);
  await noteLanguages(
    manager,
    changes.flatMap(({ indexed }) => (indexed ? hintsOf(indexed.facts).languages : [])),
  );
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
