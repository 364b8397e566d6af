import type { IndexEntry } from '@scrinium/catalog';
import { pidFromUri, pidToUri } from '@scrinium/model';

export interface Identity extends Pick<IndexEntry, 'kind' | 'key'> {
  /** Which of a list's logs it is, from 1. */
  log?: number;
}

export const objectId = pidToUri;
export const accountId = (username: string): string =>
  `info:scrinium/account/${encodeURIComponent(username)}`;
export const groupId = (name: string): string => `info:scrinium/group/${encodeURIComponent(name)}`;
export const memberLogId = (pid: string, log: number): string => `info:scrinium/members/${pid}/${log}`;

/** What an OCFL id stands for; undefined if it is not one of ours. */
export function identityOf(id: string): Identity | undefined {
  const pid = pidFromUri(id);
  if (pid) return { kind: 'object', key: pid };
  const [, holder, log] = /^info:scrinium\/members\/([^/]+)\/([1-9]\d*)$/.exec(id) ?? [];
  if (holder) return { kind: 'members', key: holder, log: Number(log) };
  const [, kind, name] = /^info:scrinium\/(account|group)\/(.+)$/.exec(id) ?? [];
  return (kind === 'account' || kind === 'group') && name
    ? { kind, key: decodeURIComponent(name) }
    : undefined;
}

/** How to name an OCFL object to a person. */
export function nameOf(id: string): string {
  const identity = identityOf(id);
  if (!identity) return id;
  if (identity.log) return `member log ${identity.log} of ${identity.key}`;
  return identity.kind === 'object' ? identity.key : `${identity.kind} ${identity.key}`;
}

/** The key under which this OCFL object is written. */
export function lockKeyOf(id: string): string {
  const identity = identityOf(id);
  return identity?.kind === 'object' || identity?.kind === 'members' ? objectId(identity.key) : 'directory';
}
