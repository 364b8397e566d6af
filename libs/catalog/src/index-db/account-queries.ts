import {
  type Account,
  decodeCursor,
  type GrantKind,
  type Group,
  mapPage,
  type Page,
  pageOf,
  type PageRequest,
  yieldIfBusy,
} from '@scrinium/model';
import { IsNull, MoreThan } from 'typeorm';
import { z } from 'zod';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { sql } from '../sql.js';
import { AccountRow, GroupMemberRow, GroupRow, UsageRow } from './entities.js';

const after = (cursor: string | undefined) =>
  MoreThan(cursor === undefined ? '' : decodeCursor(cursor, z.string()));

export class AccountQueries {
  readonly cache: ReadCache<Account>;

  constructor(private readonly database: Database) {
    this.cache = new ReadCache(database);
  }

  async find(username: string): Promise<Account | undefined> {
    return this.cache.get(
      username,
      async () => (await this.database.read.findOneBy(AccountRow, { username }))?.stored,
    );
  }

  async findByIdentity(identity: string): Promise<Account | undefined> {
    return (await this.database.read.findOneBy(AccountRow, { identity }))?.stored;
  }

  async usageOf(owner: string): Promise<number> {
    const row = await this.database.read.findOneBy(UsageRow, { owner });
    return row ? row.bytes + row.overhead : 0;
  }

  async list({ limit, cursor }: PageRequest): Promise<Page<Account>> {
    const { read } = this.database;
    const rows = await read.find(AccountRow, {
      where: { username: after(cursor) },
      order: { username: 'ASC' },
      take: limit + 1,
    });
    return mapPage(
      pageOf(rows, limit, await read.count(AccountRow), (row) => row.username),
      (row) => row.stored,
    );
  }

  /** The accounts that answer to a name in a grant. */
  async named(kind: GrantKind, name: string): Promise<Account[]> {
    const members =
      kind === 'group' ? 'UNION SELECT username FROM group_member WHERE "groupName" = :name' : '';
    const query = `SELECT stored FROM account WHERE username IN (
      SELECT SUBSTR(source, LENGTH('account ') + 1) FROM principal WHERE kind = :kind AND name = :name AND source LIKE 'account %' ${members})`;
    const rows = await sql<{ stored: string }>(this.database.read, query, { kind, name });
    return rows.map(({ stored }) => JSON.parse(stored) as Account);
  }

  /** Whether the sign-in provider has put an account in a group of this name. */
  async isClaimedGroup(name: string): Promise<boolean> {
    const query = `SELECT 1 FROM principal WHERE kind = 'group' AND name = :name AND source LIKE 'account %' LIMIT 1`;
    return (await sql(this.database.read, query, { name })).length > 0;
  }

  async *all(): AsyncGenerator<Account> {
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = await this.list({ limit: 500, cursor });
      await yieldIfBusy();
      yield* page.items;
      cursor = page.next;
    }
  }

  async findGroup(name: string): Promise<Group | undefined> {
    return (await this.database.read.findOneBy(GroupRow, { name, deleted: false }))?.stored;
  }

  /** `owners` narrows it; null stands for the groups that admins make. */
  async listGroups({ limit, cursor }: PageRequest, owners?: (string | null)[]): Promise<Page<Group>> {
    const { read } = this.database;
    const living = (owners?.map((owner) => ({ owner: owner ?? IsNull() })) ?? [{}]).map((one) => ({
      ...one,
      deleted: false,
    }));
    const rows = await read.find(GroupRow, {
      where: living.map((one) => ({ ...one, name: after(cursor) })),
      order: { name: 'ASC' },
      take: limit + 1,
    });
    return mapPage(
      pageOf(rows, limit, await read.countBy(GroupRow, living), (row) => row.name),
      (row) => row.stored,
    );
  }

  async membersOf(groupName: string): Promise<string[]> {
    const rows = await this.database.read.find(GroupMemberRow, {
      where: { groupName },
      order: { username: 'ASC' },
    });
    return rows.map((row) => row.username);
  }
}
