import { isDeepStrictEqual } from 'node:util';
import type { Action } from './grants.js';
import { findDatastream, type ObjectRecord } from './object.js';
import { may, viewerOf } from './policy.js';
import { isEnclosure, isRightsRelation } from './relation.js';
import { isDraft, type Standing } from './standing.js';

// The actions that a change takes, whichever route made it, so that no edit publishes or opens by a side door.

const containersNamedIn = ({ relations }: ObjectRecord): string[] =>
  relations.filter(isEnclosure).map(({ object }) => object);

/** What the caller must hold on the object as it was. Drafting it has taken an action already, mostly `edit`. */
export function actionsBefore(before: Standing, after: Standing): Action[] {
  const old = before.object.record;
  const next = after.object.record;
  const differs = (part: (record: ObjectRecord) => unknown) => !isDeepStrictEqual(part(old), part(next));
  const lacksOne = (one: ObjectRecord, of: ObjectRecord) =>
    containersNamedIn(of).some((uri) => !containersNamedIn(one).includes(uri));
  const actions: Action[] = [];
  if (differs(accessIn)) actions.push(isDraft(before) && isDraft(after) ? 'prepare' : 'publish');
  const leavesClosedContainer = lacksOne(next, old) && !may(viewerOf(undefined), 'read', before);
  if (!isDraft(after) && (leavesClosedContainer || opensDatastream(old, next))) actions.push('publish');
  // A Container passes its roles on, so joining one shares the object.
  if (differs(sharingIn) || lacksOne(old, next)) actions.push('share');
  if (differs(({ hold }) => hold)) actions.push('hold');
  if (differs(({ owner }) => owner)) actions.push('reassign');
  return actions;
}

/** What the caller must hold on the object as it will be: where it is new, or new to its home, and not a draft. */
export function actionsAfter(before: Standing | undefined, after: Standing): Action[] {
  const { record } = after.object;
  if (isDraft(after)) return [];
  // A new page is an edit of its Book.
  if (!before) return [record.relations.some(isEnclosure) ? 'edit' : 'publish'];
  return record.home !== undefined && record.home !== before.object.record.home ? ['publish'] : [];
}

function accessIn(record: ObjectRecord): unknown {
  const { state, readersFrom, relations } = record;
  return [
    state,
    record.private,
    readersFrom,
    findDatastream(record, 'RIGHTS')?.digest,
    relations.filter(isRightsRelation),
  ];
}

function sharingIn({ home, grants, depositRules, accessRequests }: ObjectRecord): unknown {
  return [home, grants, depositRules, accessRequests];
}

function opensDatastream(before: ObjectRecord, after: ObjectRecord): boolean {
  return before.datastreams.some(
    ({ id, state }) => state !== 'Active' && findDatastream(after, id)?.state === 'Active',
  );
}
