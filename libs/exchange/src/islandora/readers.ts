import { NOBODY, type Rights } from '@scrinium/model';

/** Whom a limit lets in, by Drupal's names. */
export interface Readers {
  users: string[];
  roles: string[];
}

export const NO_READERS: Readers = { users: [], roles: [] };

/** Drupal gives this role to all who are signed in. */
export const SIGNED_IN = 'authenticated user';
/** Fedora's own account, which the editor adds to every rule. It is no person. */
const SERVICE_ACCOUNT = 'fedoraAdmin';

export const admitsVisitors = ({ users, roles }: Readers): boolean =>
  users.includes('anonymous') || roles.includes('anonymous user');

/** Those whom every limit lets in. Who has which role is not in the store, so a name must be in each. */
export function commonTo(limits: Readers[]): Readers {
  const narrow = limits.filter(({ roles }) => !roles.includes(SIGNED_IN));
  const counted = narrow.length > 0 ? narrow : limits;
  const common = (kind: keyof Readers) => {
    const [first = [], ...others] = counted.map((one) => new Set(one[kind]));
    return [...first].filter((name) => others.every((other) => other.has(name)));
  };
  return { users: common('users'), roles: common('roles') };
}

/** Roles become groups. */
export function allowing({ users, roles }: Readers): NonNullable<Rights['allow']> {
  return [
    ...users.filter((user) => ![SERVICE_ACCOUNT, NOBODY, ''].includes(user)).map((user) => ({ user })),
    ...roles.filter(Boolean).map((group) => ({ group })),
  ];
}
