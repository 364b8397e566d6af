import { type Account, type GrantKind, type Group, type Principal, UNIT_KINDS } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { insert } from '../sql.js';
import { PrincipalRow } from './entities.js';

const folded = (text: string): string => text.normalize('NFC').toLowerCase();

async function replace(
  manager: EntityManager,
  source: string,
  principals: Principal[],
  owner?: string,
): Promise<void> {
  await manager.delete(PrincipalRow, { source });
  const rows = principals.map((one) => ({
    ...one,
    source,
    search: folded(`${one.name} ${one.label}`),
    owner: owner ?? null,
  }));
  await insert(manager, 'principal', rows, 'ON CONFLICT DO NOTHING');
}

export function writeAccountPrincipals(
  manager: EntityManager,
  username: string,
  account: Account | undefined,
): Promise<void> {
  const named = (kind: GrantKind, names: string[] = []) => names.map((name) => ({ kind, name, label: '' }));
  const principals: Principal[] =
    account && !account.disabled
      ? [
          { kind: 'user', name: username, label: account.name },
          ...named('group', account.claimedGroups),
          ...UNIT_KINDS.flatMap((kind) => named(kind, account[kind])),
        ]
      : [];
  return replace(manager, `account ${username}`, principals);
}

export function writeGroupPrincipal(
  manager: EntityManager,
  name: string,
  group: Group | undefined,
): Promise<void> {
  const principals: Principal[] =
    group && !group.deleted ? [{ kind: 'group', name, label: group.label }] : [];
  return replace(manager, `group ${name}`, principals, group?.owner);
}

export interface PrincipalQuery {
  kind: GrantKind;
  /** Any part of a name or label, in either case. */
  q: string;
  limit: number;
}

/** The people, groups and units that rights can name. */
export class PrincipalQueries {
  constructor(private readonly database: Database) {}

  /** The name itself comes first, and then those that start with it. Others' own groups are for admins only. */
  find({ kind, q, limit }: PrincipalQuery, caller: Account, client?: Client): Promise<Principal[]> {
    const plain = folded(q).replace(/[%_!]/g, '!$&');
    const like = (parameter: string) => `search LIKE :${parameter} ESCAPE '!'`;
    return this.database.longReads.run<Principal>(
      `SELECT kind, name, MAX(label) AS label FROM principal
        WHERE kind = :kind AND ${like('within')} ${caller.admin ? '' : 'AND (owner IS NULL OR owner = :username)'}
        GROUP BY kind, name
        ORDER BY MIN(CASE WHEN name = :q THEN 0 WHEN ${like('whole')} THEN 1 WHEN ${like('start')} THEN 2 ELSE 3 END), name
        LIMIT ${limit}`,
      { kind, q, username: caller.username, within: `%${plain}%`, whole: `${plain} %`, start: `${plain}%` },
      client,
    );
  }
}
