import { isDeepStrictEqual } from 'node:util';
import { type Datastream, stateSchema, type State } from './datastream.js';
import { findDatastream, type ObjectRecord, type StoredObject } from './object.js';
import { isGuard, isRightsRelation, type Relation, sameRelation } from './relation.js';
import { opensAt } from './rights.js';

type Version = Pick<StoredObject, 'record' | 'rules'>;
type Effect = 'none' | 'closes' | 'other';

/**
 * Whether a change closes or deletes something, and adds or opens nothing. Such a change passes any quota,
 * so no series of them may be endless: lengthening an embargo, which can be repeated, is not one.
 */
export function onlyCloses(before: Version, after: Version, now: number): boolean {
  const effects = [
    onState(before.record.state, after.record.state),
    onRules(before.rules, after.rules, now),
    onRelations(before.record.relations, after.record.relations),
    onList(before.record.statements ?? [], after.record.statements ?? []),
    ...onDatastreams(before.record, after.record),
    ...onTeam(before.record, after.record),
  ];
  return effects.includes('closes') && !effects.includes('other');
}

function onTeam(before: ObjectRecord, after: ObjectRecord): Effect[] {
  const isSame = (key: keyof ObjectRecord) => isDeepStrictEqual(before[key], after[key]);
  return [
    isSame('private') ? 'none' : after.private ? 'closes' : 'other',
    isSame('inHiddenContainer') ? 'none' : 'closes',
    isSame('accessRequests') ? 'none' : after.accessRequests ? 'other' : 'closes',
    onList(before.grants ?? [], after.grants ?? []),
    isSame('home') && isSame('depositRules') ? 'none' : 'other',
  ];
}

function onState(before: State, after: State): Effect {
  if (before === after) return 'none';
  return stateSchema.options.indexOf(after) > stateSchema.options.indexOf(before) ? 'closes' : 'other';
}

function onRules(before: Version['rules'], after: Version['rules'], now: number): Effect {
  if (isDeepStrictEqual(before, after)) return 'none';
  if (before === 'unreadable' || after === 'unreadable') return 'other';
  if (before.length === 0) return opensAt(after) > now ? 'closes' : 'other';
  if (opensAt(after) < Infinity) return 'other';
  return opensAt(before) < Infinity ? 'closes' : onList(before, after);
}

function onRelations(before: readonly Relation[], after: readonly Relation[]): Effect {
  const added = after.filter((one) => !before.some((other) => sameRelation(one, other)));
  const removed = before.filter((one) => !after.some((other) => sameRelation(one, other)));
  if (added.length + removed.length === 0) return 'none';
  const mayAdd = (relation: Relation) => isRightsRelation(relation) && !before.some(isRightsRelation);
  return added.every(mayAdd) && !removed.some(isGuard) ? 'closes' : 'other';
}

function onList(before: readonly object[], after: readonly object[]): Effect {
  const known = new Set(before.map((one) => JSON.stringify(one)));
  if (after.length > before.length || after.some((one) => !known.has(JSON.stringify(one)))) return 'other';
  return after.length < before.length ? 'closes' : 'none';
}

/** RIGHTS is judged by its rules. */
function onDatastreams(before: ObjectRecord, after: ObjectRecord): Effect[] {
  const ids = new Set([...before.datastreams, ...after.datastreams].map(({ id }) => id));
  ids.delete('RIGHTS');
  return [...ids].map((id) => onDatastream(findDatastream(before, id), findDatastream(after, id)));
}

function onDatastream(before: Datastream | undefined, after: Datastream | undefined): Effect {
  if (!after) return 'closes';
  if (!before || before.digest !== after.digest || before.url !== after.url) return 'other';
  return onState(before.state, after.state);
}
