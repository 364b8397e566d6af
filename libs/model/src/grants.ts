import { accountOf, type Caller, UNIT_KINDS } from './account.js';
import { hidesMembers, type StoredObject } from './object.js';
import { opensAt, principalOf, type Rule } from './rights.js';
import { localGrantsOf, type Role } from './roles.js';

/** `see` is for the description, `read` for the content, and `inspect` for history and private datastreams. */
export const READ_ACTIONS = ['see', 'read', 'inspect'] as const;
export type ReadAction = (typeof READ_ACTIONS)[number];

/**
 * What use cases demand of a caller. `deposit` makes a Collection an object's home, `submit` asks for a review or
 * withdraws from it, and `prepare` sets the rights of a draft or deletes it.
 */
export const ACTIONS = [
  ...READ_ACTIONS,
  'deposit',
  'edit',
  'submit',
  'prepare',
  'publish',
  'share',
  'purge',
  'hold',
  'reassign',
] as const;
export type Action = (typeof ACTIONS)[number];

/** Besides actions, an object grants what its members, and the objects under its rules, need from it. */
export const ABILITIES = [...ACTIONS, 'see members', 'read guarded'] as const;
export type Ability = (typeof ABILITIES)[number];

const VIEWER: Action[] = ['see', 'read'];
const EDITOR: Action[] = [...VIEWER, 'inspect', 'deposit', 'edit', 'submit'];
const ROLE_ACTIONS: Record<Role, Action[]> = {
  viewer: VIEWER,
  contributor: ['see', 'deposit'],
  editor: EDITOR,
  curator: [...EDITOR, 'prepare', 'publish', 'share'],
};

/** What a role on a home or a Container must have, to give this action on what is in it. A contributor sees nothing there. */
export const inheritedAs = (action: Action): Action => (action === 'see' ? 'read' : action);

/** The principal that every caller has, visitors too. */
export const EVERYONE = '*';
/** The principal of admins. It may do everything with every object, so no grant names it. */
export const ADMINS = 'admins';

export const userPrincipal = (username: string): string => principalOf({ kind: 'user', value: username });

/** All that a caller answers to, a share link apart. */
export function principalsOf(caller: Caller): string[] {
  const account = accountOf(caller);
  if (!account) return [EVERYONE];
  const { username, admin, groups, claimedGroups = [] } = account;
  return [
    EVERYONE,
    userPrincipal(username),
    ...(admin ? [ADMINS] : []),
    ...[...groups, ...claimedGroups].map((value) => principalOf({ kind: 'group', value })),
    ...UNIT_KINDS.flatMap((kind) => account[kind].map((value) => principalOf({ kind, value }))),
  ];
}

export interface Grant {
  principal: string;
  abilities: Ability[];
  /** It holds from the first of these times, and until just before the second. */
  since: number;
  until: number;
  /** Whether it holds only where the object's guards agree. A role holds whatever they say. */
  needsGuards: boolean;
  isOwners?: true;
}

export type Governed = Pick<StoredObject, 'record' | 'rules'>;

/** The rules that count. A private object's readers who were named in another repository are strangers here. */
export function rulesOf({ record, rules }: Governed): Rule[] | 'unreadable' {
  return record.private && record.readersFrom !== undefined ? [] : rules;
}

/** When the object's own rights let everybody read it; `Infinity` for never. */
export function ownOpening({ record, rules }: Governed): number {
  return rules === 'unreadable' || record.private || record.hold ? Infinity : opensAt(rules);
}

/**
 * The one statement of who holds what on the object itself. The check in `policy.ts`,
 * the SQL filter and the counters all follow from it.
 */
export function grantsOf(object: Governed): Grant[] {
  const { record } = object;
  const grant = (principal: string, abilities: Ability[], limits: Partial<Grant> = {}): Grant => ({
    principal,
    abilities,
    since: -Infinity,
    until: Infinity,
    needsGuards: true,
    ...limits,
  });
  const isActive = record.state === 'Active';
  const rules = rulesOf(object);
  // Rights that cannot be read close the content, and that of all that they guard.
  const readable = isActive && rules !== 'unreadable' ? rules : undefined;
  const guarded: Ability[] = readable && !record.hold ? ['read guarded'] : [];
  const owners: Ability[] = [...ROLE_ACTIONS.curator, 'see members'];
  const grants = [
    grant(userPrincipal(record.owner), [...owners, ...guarded], { needsGuards: false, isOwners: true }),
    ...localGrantsOf(record).map((one) =>
      grant(principalOf(one), ROLE_ACTIONS[one.role], {
        until: one.until === undefined ? Infinity : Date.parse(one.until),
        needsGuards: false,
      }),
    ),
  ];
  if (!record.private && !hidesMembers(record))
    grants.push(grant(EVERYONE, isActive ? ['see', 'see members'] : ['see members']));
  if (!readable) return grants;

  const reading: Ability[] = ['read', ...guarded];
  const since = ownOpening(object);
  if (since < Infinity) grants.push(grant(EVERYONE, reading, { since }));
  const named: Ability[] = record.private ? [...reading, 'see', 'see members'] : reading;
  for (const rule of readable)
    grants.push(grant(principalOf(rule), named, { until: rule.expires ?? Infinity }));
  return grants;
}
