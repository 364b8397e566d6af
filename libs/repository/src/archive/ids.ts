import type { IndexEntry } from '@scrinium/catalog';
import { pidFromUri, pidToUri } from '@scrinium/model';

export type Identity = Pick<IndexEntry, 'kind' | 'key'>;

export const objectId = pidToUri;
export const accountId = (username: string): string =>
  `info:scrinium/account/${encodeURIComponent(username)}`;
export const groupId = (name: string): string => `info:scrinium/group/${encodeURIComponent(name)}`;

/** What an OCFL id stands for; undefined if it is not one of ours. */
export function identityOf(id: string): Identity | undefined {
  const pid = pidFromUri(id);
  if (pid) return { kind: 'object', key: pid };
  const [, kind, name] = /^info:scrinium\/(account|group)\/(.+)$/.exec(id) ?? [];
  return (kind === 'account' || kind === 'group') && name
    ? { kind, key: decodeURIComponent(name) }
    : undefined;
}

/** How to name an OCFL object to a person. */
export function nameOf(id: string): string {
  const identity = identityOf(id);
  if (!identity) return id;
  return identity.kind === 'object' ? identity.key : `${identity.kind} ${identity.key}`;
}
