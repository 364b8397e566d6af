import { isDeepStrictEqual } from 'node:util';
import type { Caller } from './account.js';
import { ScriniumError } from './errors.js';
import { type Ability, type Action, ADMINS, EVERYONE, type Grant, grantsOf, principalsOf } from './grants.js';
import { findDatastream, type ObjectRecord, type StoredObject } from './object.js';
import { isSystemPid } from './pid.js';
import { isEnclosure, isGuard } from './relation.js';
import { opensAt } from './rights.js';

/** An object whose rules apply to another: a `hasRights` target or an enclosing Container, at any depth. */
export interface Guard {
  encloses: boolean;
  /** Undefined when it is missing or damaged. */
  object: StoredObject | undefined;
}

/** A caller at one moment, as the policy sees them. Checks and queries take the same. */
export interface Viewer {
  principals: string[];
  now: number;
}

export const viewerOf = (caller: Caller): Viewer => ({ principals: principalsOf(caller), now: Date.now() });

/** For the repository's own work. */
export const SYSTEM_VIEWER: Viewer = { principals: [EVERYONE, ADMINS], now: 0 };

export const isAdmin = ({ principals }: Viewer): boolean => principals.includes(ADMINS);

// Keyed by a version of an object, which never changes. Each request asks several times.
const knownGrants = new WeakMap<StoredObject, Grant[]>();

function grantsFor({ principals, now }: Viewer, ability: Ability, object: StoredObject): Grant[] {
  let grants = knownGrants.get(object);
  if (!grants) knownGrants.set(object, (grants = grantsOf(object)));
  return grants.filter(
    ({ principal, abilities, since, until }) =>
      abilities.includes(ability) && since <= now && now < until && principals.includes(principal),
  );
}

/** The check. `PolicySql` in the catalog is the same as a filter, and a property test holds the two together. */
export function may(viewer: Viewer, action: Action, object: StoredObject, guards: Guard[]): boolean {
  if (isAdmin(viewer)) return true;
  const grants = grantsFor(viewer, action, object);
  if (grants.some(({ needsGuards }) => !needsGuards)) return true;
  if (grants.length === 0) return false;

  const gives = (guard: StoredObject, ability: Ability) => grantsFor(viewer, ability, guard).length > 0;
  // A Container that is missing hides nothing, but any guard that is missing closes the content.
  if (action === 'see')
    return guards.every(({ encloses, object: guard }) => !encloses || !guard || gives(guard, 'see members'));
  return (
    may(viewer, 'see', object, guards) &&
    guards.every(({ object: guard }) => guard !== undefined && gives(guard, 'read guarded'))
  );
}

/** The actions that a change takes, whichever route made it, so that no edit publishes or opens by a side door. */
export function actionsFor(before: ObjectRecord, after: ObjectRecord): Action[] {
  const accessOf = (record: ObjectRecord) => [
    record.state,
    findDatastream(record, 'RIGHTS')?.digest,
    record.relations.filter(isGuard),
  ];
  const actions: Action[] = ['edit'];
  if (!isDeepStrictEqual(accessOf(before), accessOf(after))) actions.push('publish');
  if (before.owner !== after.owner) actions.push('reassign');
  return actions;
}

/** From when everybody may read the content, the object's own state apart; `Infinity` for never. */
export function opensToAllAt(object: StoredObject, guards: Guard[]): number {
  const own = (one: StoredObject): number => (one.rules === 'unreadable' ? Infinity : opensAt(one.rules));
  return guards.reduce(
    (last, { object: guard }) => Math.max(last, guard?.record.state === 'Active' ? own(guard) : Infinity),
    own(object),
  );
}

/** Harvesters get what visitors see and what stands by itself, and are told when that has ended. */
export function harvestStatusOf(object: StoredObject): 'record' | 'deleted' | undefined {
  const { published, onlyEnclosed, pid, relations } = object.record;
  if (!published || onlyEnclosed || isSystemPid(pid)) return undefined;
  return may(viewerOf(undefined), 'see', object, []) && !relations.some(isEnclosure) ? 'record' : 'deleted';
}

/** A visitor is asked to sign in; someone who has is refused. */
export function denied(caller: Caller, reason: string): ScriniumError {
  return caller
    ? new ScriniumError('forbidden', reason)
    : new ScriniumError('unauthenticated', `${reason} Sign in.`);
}
