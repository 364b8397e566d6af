import type { StoredObject } from '@scrinium/model';
import type { Database } from '../database.js';
import { type Parameters, sql } from '../sql.js';

export interface HarvestRow {
  stored: StoredObject;
  isDeleted: boolean;
  datestamp: string;
}

export interface HarvestQuery {
  from?: string | undefined;
  until?: string | undefined;
  collection?: string | undefined;
  models?: string[] | undefined;
  /** Leaves out the deleted records. */
  onlyLiving?: boolean | undefined;
  /** The creation time and PID of the last row so far. Neither ever changes, so no change moves a row past it. */
  after?: [string, string] | undefined;
}

/** What is public, and what once was. It is the same for every caller. */
export class HarvestQueries {
  constructor(private readonly database: Database) {}

  async find(pid: string): Promise<HarvestRow | undefined> {
    return (await this.rows('pid = :pid', { pid }, 1))[0];
  }

  async list(
    { from, until, collection, models, onlyLiving, after }: HarvestQuery,
    limit: number,
  ): Promise<HarvestRow[]> {
    const conditions = [
      '(created, pid) > (:created, :pid)',
      from && 'datestamp >= :from',
      until && 'datestamp <= :until',
      collection && 'pid IN (SELECT member FROM member WHERE holder = :collection)',
      models && 'model IN (:...models)',
      onlyLiving && "harvest = 'record'",
    ];
    const [created = '', pid = ''] = after ?? [];
    return this.rows(
      conditions.filter(Boolean).join(' AND '),
      { from, until, collection, models, created, pid },
      limit,
    );
  }

  async countPublic(): Promise<number> {
    const query = "SELECT COUNT(*) AS count FROM object WHERE harvest = 'record'";
    return (await this.database.longReads.run<{ count: number }>(query))[0]?.count ?? 0;
  }

  async slicePublic(offset: number, limit: number): Promise<{ pid: string; datestamp: string }[]> {
    const query = `SELECT pid, datestamp FROM object WHERE harvest = 'record' ORDER BY created, pid LIMIT ${limit} OFFSET ${offset}`;
    return this.database.longReads.run(query);
  }

  /** No datestamp is earlier. */
  async earliest(): Promise<string | undefined> {
    return (
      await sql<{ created: string }>(
        this.database.read,
        'SELECT created FROM object ORDER BY created LIMIT 1',
      )
    )[0]?.created;
  }

  private async rows(condition: string, parameters: Parameters, limit: number): Promise<HarvestRow[]> {
    const query = `SELECT stored, harvest, datestamp FROM object WHERE harvest IS NOT NULL AND ${condition} ORDER BY created, pid LIMIT ${limit}`;
    const rows = await this.database.longReads.run<{ stored: string; harvest: string; datestamp: string }>(
      query,
      parameters,
    );
    return rows.map(({ stored, harvest, datestamp }) => ({
      stored: JSON.parse(stored) as StoredObject,
      isDeleted: harvest === 'deleted',
      datestamp,
    }));
  }
}
