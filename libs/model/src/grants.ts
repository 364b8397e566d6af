import { type Caller, UNIT_KINDS } from './account.js';
import { hidesMembers, type StoredObject } from './object.js';
import { opensAt, principalOf } from './rights.js';

/** What use cases demand of a caller. `edit` includes reading history and private datastreams. */
export const ACTIONS = ['see', 'read', 'edit', 'publish', 'share', 'purge', 'reassign'] as const;
export type Action = (typeof ACTIONS)[number];

/** Besides actions, an object grants what its members, and the objects under its rules, need from it. */
export const ABILITIES = [...ACTIONS, 'see members', 'read guarded'] as const;
export type Ability = (typeof ABILITIES)[number];

const VIEWER: Action[] = ['see', 'read'];
const EDITOR: Action[] = [...VIEWER, 'edit'];
const CURATOR: Action[] = [...EDITOR, 'publish', 'share'];

/** The principal that every caller has, visitors too. */
export const EVERYONE = '*';
/** The principal of admins. It may do everything with every object, so no grant names it. */
export const ADMINS = 'admins';

export const userPrincipal = (username: string): string => principalOf({ kind: 'user', value: username });

/** All that a caller answers to. The policy knows nothing else of them. */
export function principalsOf(caller: Caller): string[] {
  if (!caller) return [EVERYONE];
  const { username, admin, groups, claimedGroups = [] } = caller;
  return [
    EVERYONE,
    userPrincipal(username),
    ...(admin ? [ADMINS] : []),
    ...[...groups, ...claimedGroups].map((value) => principalOf({ kind: 'group', value })),
    ...UNIT_KINDS.flatMap((kind) => caller[kind].map((value) => principalOf({ kind, value }))),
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
}

/** The one statement of who holds what. The check in `policy.ts`, the SQL filter and the counters all follow from it. */
export function grantsOf({ record, rules }: Pick<StoredObject, 'record' | 'rules'>): Grant[] {
  const grant = (principal: string, abilities: Ability[], limits: Partial<Grant> = {}): Grant => ({
    principal,
    abilities,
    since: -Infinity,
    until: Infinity,
    needsGuards: true,
    ...limits,
  });
  const isActive = record.state === 'Active';
  // Rights that cannot be read close the content, and that of all that they guard.
  const readable = isActive && rules !== 'unreadable' ? rules : undefined;
  const owners: Ability[] = [...CURATOR, 'see members'];
  const grants = [
    grant(userPrincipal(record.owner), readable ? [...owners, 'read guarded'] : owners, {
      needsGuards: false,
    }),
  ];
  if (!hidesMembers(record))
    grants.push(grant(EVERYONE, isActive ? ['see', 'see members'] : ['see members']));
  if (!readable) return grants;

  const reading: Ability[] = ['read', 'read guarded'];
  const since = opensAt(readable);
  if (since < Infinity) grants.push(grant(EVERYONE, reading, { since }));
  for (const rule of readable)
    grants.push(grant(principalOf(rule), reading, { until: rule.expires ?? Infinity }));
  return grants;
}

/** Stands for a set of viewers that no single principal names. */
export const SEVERAL = '?';

/** Who sees an object, its guards apart, as one key that it can be counted under: a principal, or `SEVERAL`. */
export function viewersKeyOf(object: Pick<StoredObject, 'record' | 'rules'>): string {
  const seeing = grantsOf(object).filter(({ abilities }) => abilities.includes('see'));
  const lasting = seeing.filter(({ since, until }) => since === -Infinity && until === Infinity);
  if (lasting.some(({ principal }) => principal === EVERYONE)) return EVERYONE;
  return seeing.length === 1 && lasting[0] ? lasting[0].principal : SEVERAL;
}
