import {
  decodeCursor,
  mapPage,
  type Page,
  pageOf,
  type PageRequest,
  PREDICATES,
  type StoredObject,
  type Viewer,
  yieldIfBusy,
} from '@scrinium/model';
import { z } from 'zod';
import type { Database } from '../database.js';
import { type Parameters, sql } from '../sql.js';
import { DEPENDS, logLength, NOBODY_SEES } from './member-writes.js';
import { PolicySql } from './policy-sql.js';

const BATCH = 200;
/** CROSS JOIN fixes SQLite's join order, so that a page is read along the index of ranks. */
const MEMBERS = 'FROM member m CROSS JOIN object o WHERE m.holder = :holder AND o.pid = m.member';

const parse = ({ stored }: { stored: string }): StoredObject => JSON.parse(stored) as StoredObject;

export class MemberQueries {
  constructor(private readonly database: Database) {}

  async page(
    holder: string,
    { limit, cursor }: PageRequest,
    viewer: Viewer,
    total: number,
  ): Promise<Page<StoredObject>> {
    const after = cursor === undefined ? '' : decodeCursor(cursor, z.string());
    const rows = await this.slice(holder, new PolicySql(viewer), 'see', after, limit + 1);
    return mapPage(
      pageOf(rows, limit, total, (row) => row.rank),
      parse,
    );
  }

  /** The members in order. With `readable`, only those whose content the caller may read. */
  async *each(
    holder: string,
    viewer: Viewer,
    which: 'visible' | 'readable' = 'visible',
  ): AsyncGenerator<StoredObject> {
    const policy = new PolicySql(viewer);
    for (let after = ''; ;) {
      const rows = await this.slice(holder, policy, which === 'visible' ? 'see' : 'read', after, BATCH);
      for (const row of rows) {
        await yieldIfBusy();
        yield parse(row);
      }
      if (rows.length < BATCH) return;
      after = rows.at(-1)?.rank ?? '';
    }
  }

  /** Every member in order, whoever may see it and whatever has become of it. */
  async *pidsIn(holder: string): AsyncGenerator<string> {
    for (let after: string | undefined = ''; after !== undefined;) {
      const query = `SELECT member, rank FROM member WHERE holder = :holder AND rank > :after ORDER BY rank LIMIT ${BATCH}`;
      const rows: { member: string; rank: string }[] = await this.query(query, { holder, after });
      await yieldIfBusy();
      yield* rows.map(({ member }) => member);
      after = rows[BATCH - 1]?.rank;
    }
  }

  /** `isGoverned` says that the holder, or a Container around it, has a say in who sees the members. The counts do not know of that. */
  async count(holder: string, viewer: Viewer, isGoverned: boolean): Promise<number> {
    const policy = new PolicySql(viewer);
    const oneByOne = `SELECT COUNT(*) ${MEMBERS} AND ${policy.seesLiving('o')}`;
    const sum = `SELECT COALESCE(SUM(count), 0) FROM member_count
      WHERE holder = :holder AND "seenBy" NOT IN (:none, :some) AND ${policy.counts('"seenBy"')}`;
    const [row] = await this.query<{ total: number }>(
      `SELECT ${isGoverned || viewer.link !== undefined ? `(${oneByOne})` : `(${sum}) + (${oneByOne} AND m."seenBy" = :some)`} AS total`,
      { ...policy.parameters, holder, none: NOBODY_SEES, some: DEPENDS },
    );
    return row?.total ?? 0;
  }

  /** The member at a position from 1, among those that the caller sees and that are not `moving`. */
  async at(holder: string, position: number, viewer: Viewer, moving: string[]): Promise<string | undefined> {
    const policy = new PolicySql(viewer);
    const window = `SELECT m.member ${MEMBERS} AND ${policy.seesLiving('o')} ORDER BY m.rank LIMIT ${position + moving.length}`;
    const rows = await this.query<{ member: string }>(window, { ...policy.parameters, holder });
    const left = new Set(moving);
    return rows.filter(({ member }) => !left.has(member))[position - 1]?.member;
  }

  /** A member's position, from 1, among those that the caller sees. */
  async positionOf(holder: string, member: string, viewer: Viewer): Promise<number> {
    const policy = new PolicySql(viewer);
    const query = `SELECT COUNT(*) AS position ${MEMBERS} AND ${policy.seesLiving('o')}
      AND m.rank <= (SELECT rank FROM member WHERE holder = :holder AND member = :member)`;
    return (
      (await this.query<{ position: number }>(query, { ...policy.parameters, holder, member }))[0]
        ?.position ?? 0
    );
  }

  async has(holder: string, member: string): Promise<boolean> {
    return (
      (
        await this.query('SELECT 1 FROM member WHERE holder = :holder AND member = :member', {
          holder,
          member,
        })
      ).length > 0
    );
  }

  /** Whether these members already stand together, in this order, after `after`. */
  async standAt(holder: string, members: string[], after: string | null): Promise<boolean> {
    const from =
      after === null ? "''" : '(SELECT rank FROM member WHERE holder = :holder AND member = :after)';
    const query = `SELECT member FROM member WHERE holder = :holder AND rank > ${from} ORDER BY rank LIMIT ${members.length}`;
    const rows = await this.query<{ member: string }>(query, { holder, after });
    return members.every((member, at) => rows[at]?.member === member);
  }

  /** The Collections and Containers that an object is directly in. */
  async holdersOf(member: string, viewer: Viewer): Promise<StoredObject[]> {
    const policy = new PolicySql(viewer);
    const query = `SELECT o.stored FROM member m CROSS JOIN object o
      WHERE m.member = :member AND o.pid = m.holder AND ${policy.seesLiving('o')} ORDER BY o.created, o.pid`;
    return (await this.query<{ stored: string }>(query, { ...policy.parameters, member })).map(parse);
  }

  /** An object, and all that hold it at any depth. */
  async lineOf(pid: string): Promise<string[]> {
    const query = `WITH RECURSIVE line(pid) AS (SELECT holder FROM member WHERE member = :pid UNION SELECT holder FROM member, line WHERE member = line.pid) SELECT pid FROM line`;
    return [pid, ...(await this.query<{ pid: string }>(query, { pid })).map((row) => row.pid)];
  }

  /** What a Container encloses, at any depth. */
  async enclosedIn(holder: string): Promise<string[]> {
    const query = `WITH RECURSIVE inside(pid) AS (SELECT pid FROM object WHERE pid = :holder UNION SELECT subject FROM relation, inside WHERE target = inside.pid AND predicate = :memberOf)
      SELECT pid FROM inside WHERE pid <> :holder`;
    return (await this.query<{ pid: string }>(query, { holder, memberOf: PREDICATES.memberOf })).map(
      ({ pid }) => pid,
    );
  }

  async countByModel(holder: string): Promise<{ model: string; count: number }[]> {
    return this.query(
      `SELECT o.model, COUNT(*) AS count ${MEMBERS} AND o.state <> 'Deleted' GROUP BY o.model`,
      { holder },
    );
  }

  /** How many changes its members have had. */
  async logLength(holder: string): Promise<number> {
    return logLength(this.database.read, holder);
  }

  /** Members that name a Container whose list lacks them. */
  async unlisted(): Promise<{ holder: string; member: string }[]> {
    const query = `SELECT r.target AS holder, r.subject AS member FROM relation r JOIN object o ON o.pid = r.target
      WHERE r.predicate = :memberOf AND o.listed AND NOT EXISTS (SELECT 1 FROM member WHERE holder = r.target AND member = r.subject)
      ORDER BY r.target, r.subject`;
    return this.query(query, { memberOf: PREDICATES.memberOf });
  }

  private slice(holder: string, policy: PolicySql, action: 'see' | 'read', after: string, limit: number) {
    const query = `SELECT m.rank, o.stored ${MEMBERS} AND m.rank > :after AND o.state <> 'Deleted' AND ${policy.may(action, 'o')} ORDER BY m.rank LIMIT ${limit}`;
    return this.query<{ rank: string; stored: string }>(query, { ...policy.parameters, holder, after });
  }

  private query<Row>(text: string, parameters: Parameters): Promise<Row[]> {
    return sql<Row>(this.database.read, text, parameters);
  }
}
