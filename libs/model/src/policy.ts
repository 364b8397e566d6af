import type { Caller } from './account.js';
import type { Audience } from './datastream.js';
import { ScriniumError } from './errors.js';
import { hidesMembers, type StoredObject } from './object.js';
import { opensAt, principalsOf, rulesAdmit } from './rights.js';

/** An object whose rules apply to another: a `hasRights` target or an enclosing Container, at any depth. */
export interface Guard {
  encloses: boolean;
  /** Undefined when it is missing or damaged. */
  object: StoredObject | undefined;
}

/** What one caller may do with one object, at one moment. */
export interface Permissions {
  see: boolean;
  readContent: boolean;
  manage: boolean;
}

export function manages(caller: Caller, object: StoredObject): boolean {
  return caller !== undefined && (caller.admin || caller.username === object.record.owner);
}

export function permissionsOf(
  caller: Caller,
  object: StoredObject,
  guards: Guard[],
  now: number,
): Permissions {
  if (manages(caller, object)) return { see: true, readContent: true, manage: true };
  const hides = ({ encloses, object: container }: Guard): boolean =>
    encloses && container !== undefined && hidesMembers(container.record) && !manages(caller, container);
  const see = object.record.state === 'Active' && !guards.some(hides);
  const readContent =
    see && admits(object, caller, now) && guards.every((guard) => admits(guard.object, caller, now));
  return { see, readContent, manage: false };
}

function admits(object: StoredObject | undefined, caller: Caller, now: number): boolean {
  if (object?.record.state !== 'Active' || object.rules === 'unreadable') return false;
  if (opensAt(object.rules) <= now || manages(caller, object)) return true;
  return caller !== undefined && rulesAdmit(object.rules, caller, now);
}

/** From when everybody may read the content, the object's own state apart; `Infinity` for never. */
export function opensToAllAt(object: StoredObject, guards: Guard[]): number {
  const own = (one: StoredObject): number => (one.rules === 'unreadable' ? Infinity : opensAt(one.rules));
  return guards.reduce(
    (last, { object: guard }) => Math.max(last, guard?.record.state === 'Active' ? own(guard) : Infinity),
    own(object),
  );
}

export function mayRead(permissions: Permissions, audience: Audience): boolean {
  if (audience === 'private') return permissions.manage;
  return audience === 'content' ? permissions.readContent : permissions.see;
}

/** What a query needs to apply this policy to lists, search and counts. */
export interface Visibility {
  everything: boolean;
  owner: string | undefined;
  principals: string[];
  now: number;
}

export const EVERYTHING: Visibility = { everything: true, owner: undefined, principals: [], now: 0 };

export function visibilityOf(caller: Caller): Visibility {
  return {
    everything: caller?.admin ?? false,
    owner: caller?.username,
    principals: caller ? principalsOf(caller) : [],
    now: Date.now(),
  };
}

/** A visitor is asked to sign in; someone who has is refused. */
export function denied(caller: Caller, reason: string): ScriniumError {
  return caller
    ? new ScriniumError('forbidden', reason)
    : new ScriniumError('unauthenticated', `${reason} Sign in.`);
}
