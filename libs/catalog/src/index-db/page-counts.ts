import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { sql } from '../sql.js';
import { NOBODY_SEES } from './member-writes.js';

/** A member of a list, in the terms of counting pages. */
export interface CountedMember {
  pid: string;
  /** 0 if it has no picture and no PDF. */
  pages: number;
  /** Whether it has had members of its own. */
  isHolder: boolean;
}

/** An object counts as one page until its file is read. Gives whether `source` is new. */
export async function writePageSource(
  manager: EntityManager,
  pid: string,
  source: string | null,
  isKnown: boolean,
): Promise<boolean> {
  if (source === null) {
    if (isKnown) await sql(manager, 'DELETE FROM page_count WHERE pid = :pid', { pid });
    return false;
  }
  const upsert = `INSERT INTO page_count (pid, source, count) VALUES (:pid, :source, 1)
    ON CONFLICT (pid) DO UPDATE SET source = :source, count = 1 WHERE page_count.source <> :source RETURNING pid`;
  return (await sql(manager, upsert, { pid, source })).length > 0;
}

/** So that pages can be numbered through a Book without opening its files. */
export class PageCounts {
  constructor(private readonly database: Database) {}

  /** Does nothing if the object's pages no longer come from `source`. */
  async note(pid: string, source: string, count: number): Promise<void> {
    const update = 'UPDATE page_count SET count = :count WHERE pid = :pid AND source = :source';
    await this.database.write((manager) => sql(manager, update, { pid, source, count: String(count) }));
  }

  /** The members that are not deleted, in order, whoever may see them. */
  async membersOf(holder: string): Promise<CountedMember[]> {
    // One text comes back twice as quickly as a row for each member.
    const query = `SELECT string_agg(m.member || ' ' || COALESCE(c.count, 0) || ' ' || COALESCE(l.length, 0), ',' ORDER BY m.rank) AS members
      FROM member m LEFT JOIN page_count c ON c.pid = m.member LEFT JOIN member_log l ON l.holder = m.member
      WHERE m.holder = :holder AND m."seenBy" <> :none`;
    const [row] = await sql<{ members: string | null }>(this.database.read, query, {
      holder,
      none: NOBODY_SEES,
    });
    return (row?.members?.split(',') ?? []).map((member) => {
      const [pid = '', pages, changes] = member.split(' ');
      return { pid, pages: Number(pages), isHolder: changes !== '0' };
    });
  }
}
