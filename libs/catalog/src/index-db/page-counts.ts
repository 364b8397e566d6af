import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { sql } from '../sql.js';
import { NOBODY_SEES } from './member-writes.js';

/** A member of a list, in the terms of counting pages. */
export interface CountedMember {
  pid: string;
  /** Null if it has no picture and no PDF. */
  pages: number | null;
  /** Its PID, if it has had members of its own. */
  holder: string | null;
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
  membersOf(holder: string): Promise<CountedMember[]> {
    const query = `SELECT m.member AS pid, c.count AS pages, l.holder FROM member m
      LEFT JOIN page_count c ON c.pid = m.member LEFT JOIN member_log l ON l.holder = m.member
      WHERE m.holder = :holder AND m."seenBy" <> :none ORDER BY m.rank`;
    return sql<CountedMember>(this.database.read, query, { holder, none: NOBODY_SEES });
  }
}
