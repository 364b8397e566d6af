import { decodeCursor, EVERYONE, type Page, pageOf, type PageRequest } from '@scrinium/model';
import { LessThan, MoreThan } from 'typeorm';
import { z } from 'zod';
import type { Database } from '../database.js';
import { insert, sql } from '../sql.js';
import { ArchivedRow } from './preservation-entities.js';

export type Archived = Pick<ArchivedRow, keyof ArchivedRow>;

export interface Coverage {
  objects: number;
  neverChecked: number;
  due: number;
  failed: number;
  /** Those whose last check left out files in cold storage. */
  incomplete: number;
  /** The time since which the longest-unchecked one has been so. */
  oldest: string | null;
}

/** The OCFL objects, for rebuilds, audits and backups. */
export class ArchivedQueries {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<Archived | undefined> {
    const query = 'SELECT * FROM archived WHERE id = :id';
    const [row] = await sql<
      Omit<Archived, 'lastCheck' | 'failed'> & { lastCheck: string | null; failed: number | boolean }
    >(this.database.read, query, { id });
    return (
      row && {
        ...row,
        lastCheck: JSON.parse(row.lastCheck ?? 'null') as Archived['lastCheck'],
        failed: Boolean(row.failed),
      }
    );
  }

  async findByOrigin(origin: string): Promise<Archived | undefined> {
    return (await this.database.read.findOneBy(ArchivedRow, { origin })) ?? undefined;
  }

  /** Those whose origins start with this text, by their ids. */
  async *withOrigin(prefix: string): AsyncGenerator<Pick<Archived, 'id' | 'origin'>> {
    const query = `SELECT id, origin FROM archived WHERE id > :after
      AND substr(origin, 1, length(CAST(:prefix AS text))) = :prefix ORDER BY id LIMIT 1000`;
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: Archived[] = await sql<Archived>(this.database.read, query, { after, prefix });
      yield* rows;
      after = rows.at(-1)?.id;
    }
  }

  /** The name of the source that objects were imported from, if there is exactly one. */
  async onlySource(): Promise<string | undefined> {
    const query = `SELECT MIN(origin) AS first, MAX(origin) AS last FROM archived WHERE id LIKE 'info:fedora/%'`;
    const [row] = await sql<Record<'first' | 'last', string | null>>(this.database.read, query);
    const [first, last] = [row?.first, row?.last].map((origin) => origin?.replace(/ \S*$/, ''));
    return first === last ? first : undefined;
  }

  /** Whether the rights or the roles of some object name the principal. Those from the source `except` do not count. */
  async isNamed(principal: string, by: 'any' | 'imported', except = ''): Promise<boolean> {
    const query = `SELECT 1 FROM access_grant g JOIN archived a ON a.id = 'info:fedora/' || g.pid
      WHERE g.position > 0 AND g.principal <> '${EVERYONE}' AND g.principal = :principal
      ${by === 'imported' ? 'AND a.origin IS NOT NULL' : ''}
      AND NOT EXISTS (SELECT 1 FROM former_id f WHERE f.pid = g.pid AND a.origin = :start || f.id) LIMIT 1`;
    return (await sql(this.database.read, query, { principal, start: `${except} ` })).length > 0;
  }

  /** Lists objects of which only the id is known. Until they are read, the audit takes them first. */
  async addUnread(ids: string[]): Promise<void> {
    const rows = ids.map((id) => ({ id, began: '', version: 0, since: '', failed: false }));
    await this.database.write((manager) => insert(manager, 'archived', rows));
  }

  async *unread(): AsyncGenerator<string> {
    const query = 'SELECT id FROM archived WHERE id > :after AND version = 0 ORDER BY id LIMIT 1000';
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: Archived[] = await sql<Archived>(this.database.read, query, { after });
      yield* rows.map(({ id }) => id);
      after = rows.at(-1)?.id;
    }
  }

  /** Longest-unchecked first. */
  async uncheckedSince(time: string, limit: number): Promise<Archived[]> {
    return this.database.read.find(ArchivedRow, {
      where: { since: LessThan(time) },
      order: { since: 'ASC', id: 'ASC' },
      take: limit,
    });
  }

  async coverage(dueBefore: string): Promise<Coverage> {
    const count = (condition: string) => `COUNT(*) FILTER (WHERE ${condition})`;
    const [row] = await this.database.longReads.run<Coverage>(
      `SELECT COUNT(*) AS objects, ${count('"lastCheck" IS NULL')} AS "neverChecked", ${count('since < :dueBefore')} AS due,
        ${count('failed')} AS failed, ${count(`"lastCheck" LIKE '%"unchecked":[%'`)} AS incomplete,
        MIN(NULLIF(since, '')) AS oldest FROM archived`,
      { dueBefore },
    );
    return row as Coverage;
  }

  /** How many objects have failed their last check, if that was after this time. */
  countFailedAfter(time: string): Promise<number> {
    return this.database.read.countBy(ArchivedRow, { failed: true, since: MoreThan(time) });
  }

  async failures({ limit, cursor }: PageRequest): Promise<Page<Archived>> {
    const { read } = this.database;
    const rows = await read.find(ArchivedRow, {
      where: { failed: true, id: MoreThan(cursor === undefined ? '' : decodeCursor(cursor, z.string())) },
      order: { id: 'ASC' },
      take: limit + 1,
    });
    return pageOf(rows, limit, await read.countBy(ArchivedRow, { failed: true }), (row) => row.id);
  }

  /** Every object with its version, as they all stood at one moment. */
  snapshot(): AsyncIterable<{ id: string; version: number }[]> {
    return this.database.atOneMoment(async function* (manager) {
      for (let after: string | undefined = ''; after !== undefined;) {
        const query = 'SELECT id, version FROM archived WHERE id > :after ORDER BY id LIMIT 5000';
        const rows: Archived[] = await sql<Archived>(manager, query, { after });
        yield rows;
        after = rows.at(-1)?.id;
      }
    });
  }
}
