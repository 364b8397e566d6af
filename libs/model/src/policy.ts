import { accountOf, type AccountLevel, type Caller, levelOf, linkOf } from './account.js';
import type { Explanation } from './causes.js';
import { ScriniumError } from './errors.js';
import {
  type Ability,
  type Action,
  ADMINS,
  EVERYONE,
  type Grant,
  grantsOf,
  inheritedAs,
  ownOpening,
  principalsOf,
  READ_ACTIONS,
  type ReadAction,
} from './grants.js';
import { hidesMembers, type StoredObject } from './object.js';
import { isSystemPid } from './pid.js';
import { isEnclosure } from './relation.js';
import {
  asksForReview,
  holdOn,
  type Home,
  isDraft,
  isInReview,
  recordsAround,
  reviewerAt,
  roleSourcesOf,
  type Standing,
} from './standing.js';

/** A caller at one moment, as the policy sees them. Checks and queries take the same. */
export interface Viewer {
  principals: string[];
  level: AccountLevel;
  /** The PID that their share link is for. */
  link?: string | undefined;
  /** In its place, for a link that opens the content only of what they see without it. */
  readingLink?: string | undefined;
  now: number;
}

export function viewerOf(caller: Caller): Viewer {
  const account = accountOf(caller);
  const link = linkOf(caller);
  return {
    principals: principalsOf(caller),
    level: account ? levelOf(account) : 'read',
    ...(link?.onlyReads ? { readingLink: link.pid } : { link: link?.pid }),
    now: Date.now(),
  };
}

/** For the repository's own work. */
export const SYSTEM_VIEWER: Viewer = { principals: [EVERYONE, ADMINS], level: 'publish', now: 0 };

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

/** Whether a role on one of these objects has the action. */
function hasRoleOn(viewer: Viewer, action: Action, objects: StoredObject[]): boolean {
  return objects.some((object) => grantsFor(viewer, action, object).some(({ needsGuards }) => !needsGuards));
}

/**
 * Whether a role in this home has the action. Anyone who deposits can make a Collection below one with review, so
 * there only grants count, and only once a curator has published that Collection.
 */
export function hasRoleIn(viewer: Viewer, action: Action, home: Home): boolean {
  const top = Math.max(reviewerAt(home), 0);
  const grantsBelow = home.line
    .slice(0, top)
    .flatMap((one) => (hidesMembers(one.record) ? [] : grantsFor(viewer, action, one)));
  return (
    hasRoleOn(viewer, action, home.line.slice(top)) ||
    grantsBelow.some(({ needsGuards, isOwners }) => !needsGuards && !isOwners)
  );
}

export const curates = (viewer: Viewer, home: Home): boolean =>
  isAdmin(viewer) || hasRoleIn(viewer, 'publish', home);

function hasRole(viewer: Viewer, action: Action, standing: Standing): boolean {
  return (
    hasRoleOn(viewer, action, [standing.object]) ||
    hasRoleOn(viewer, inheritedAs(action), roleSourcesOf(standing))
  );
}

/** The check. For reading, `PolicySql` in the catalog is the same as a filter, and a property test holds the two together. */
export function may(viewer: Viewer, action: Action, standing: Standing): boolean {
  if (isAdmin(viewer)) return true;
  return !holdOn(standing) && mayUnlessHeld(viewer, action, standing);
}

const isRead = (action: Action): action is ReadAction => (READ_ACTIONS as readonly Action[]).includes(action);

export function mayUnlessHeld(viewer: Viewer, action: Action, standing: Standing): boolean {
  return isRead(action)
    ? mayRead(viewer, action, standing)
    : hasRole(viewer, action, standing) && !limitOn(viewer, action, standing);
}

function mayRead(viewer: Viewer, action: ReadAction, standing: Standing): boolean {
  const { object, guards } = standing;
  if (hasRole(viewer, action, standing)) return true;
  if (action === 'inspect') return false;
  const isWithin = (link: string | undefined) =>
    link !== undefined && recordsAround(standing).some(({ pid }) => pid === link);
  if (isWithin(viewer.link)) return true;
  if (action === 'read' && isWithin(viewer.readingLink)) return mayRead(viewer, 'see', standing);
  const gives = (one: StoredObject, ability: Ability) => grantsFor(viewer, ability, one).length > 0;
  if (!gives(object, action)) return false;
  // A Container that is missing hides nothing, but any guard that is missing closes the content.
  if (action === 'see')
    return guards.every(({ encloses, object: guard }) => !encloses || !guard || gives(guard, 'see members'));
  return (
    mayRead(viewer, 'see', standing) &&
    guards.every(({ object: guard }) => guard !== undefined && gives(guard, 'read guarded'))
  );
}

/** What keeps someone from a write that their role has. */
export type Limit = 'account-reads' | 'account-submits' | 'home-reviews' | 'review-submitted';

function limitOn(viewer: Viewer, action: Action, standing: Standing): Limit | undefined {
  if (viewer.level === 'read') return 'account-reads';
  if (action === 'deposit' || action === 'submit') return undefined;
  // Roles on the object itself are the depositor's to give, so under review only those from the home count in full.
  const isReviewed = standing.homes.some((home) => asksForReview(home) && !hasRoleIn(viewer, action, home));
  if (!isReviewed && viewer.level === 'publish') return undefined;
  const limit = isReviewed ? 'home-reviews' : 'account-submits';
  if (action === 'publish' || (action === 'share' && isReviewed) || !isDraft(standing)) return limit;
  return isInReview(standing) ? 'review-submitted' : undefined;
}

/** Why a write is refused, if it is not for lack of a role. */
export function limitOf(viewer: Viewer, action: Action, standing: Standing): Limit | undefined {
  return !isRead(action) && hasRole(viewer, action, standing) ? limitOn(viewer, action, standing) : undefined;
}

/** From when everybody may read the content, the object's own state apart; `Infinity` for never. */
export function opensToAllAt({ object, guards }: Standing): number {
  return guards.reduce(
    (last, { object: guard }) =>
      Math.max(last, guard?.record.state === 'Active' ? ownOpening(guard) : Infinity),
    ownOpening(object),
  );
}

/** Harvesters get what visitors see and what stands by itself, and are told when that has ended. */
export function harvestStatusOf(object: StoredObject): 'record' | 'deleted' | undefined {
  const { published, onlyEnclosed, pid, relations } = object.record;
  if (!published || onlyEnclosed || isSystemPid(pid)) return undefined;
  const isSeen = may(viewerOf(undefined), 'see', { object, guards: [], homes: [] });
  return isSeen && !relations.some(isEnclosure) ? 'record' : 'deleted';
}

/** A visitor is asked to sign in; someone who has is refused. */
export function denied(caller: Caller, reason: string, facts?: Explanation): ScriniumError {
  return accountOf(caller)
    ? new ScriniumError('forbidden', reason, facts)
    : new ScriniumError('unauthenticated', `${reason} Sign in.`);
}
