import type { Condition, StoredObject, Viewer } from '@scrinium/model';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { eachOf, sql } from '../sql.js';
import { QuerySql } from './query-sql.js';

/** Each query works out a Collection's members again, so there must be few. */
const SLICE = 20_000;

/** For work that joins the index with another database, by lists of PIDs. */
export class PidQueries {
  constructor(private readonly database: Database) {}

  /** The objects that meet the condition and that the viewer sees, in slices, in the order of their PIDs. */
  async *matching(condition: Condition, viewer: Viewer, client?: Client): AsyncGenerator<string[]> {
    const query = new QuerySql(viewer, this.database.read);
    const slice = `slice AS (SELECT o.pid FROM object o WHERE o.pid > :after AND ${query.where(condition)} ORDER BY o.pid LIMIT ${SLICE})`;
    const text = `${query.with([slice])} SELECT pid FROM slice ORDER BY pid`;
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: { pid: string }[] = await this.database.longReads.run(
        text,
        { ...query.parameters, after },
        client,
      );
      if (rows.length > 0) yield rows.map(({ pid }) => pid);
      after = rows[SLICE - 1]?.pid;
    }
  }

  /** Those of the PIDs that are purged, or are system objects. */
  async unlisted(pids: string[]): Promise<string[]> {
    const rows = await this.among<{ pid: string }>(pids, 'pid', 'NOT listed');
    return rows.map(({ pid }) => pid);
  }

  /** By PID, for up to some hundreds. */
  async labelsOf(pids: string[]): Promise<Map<string, string>> {
    const rows = await this.among<{ pid: string; stored: string }>(pids, 'pid, stored', 'listed');
    return new Map(rows.map(({ pid, stored }) => [pid, (JSON.parse(stored) as StoredObject).record.label]));
  }

  private among<Row>(pids: string[], columns: string, condition: string): Promise<Row[]> {
    const query = `SELECT ${columns} FROM object WHERE pid IN ${eachOf('pids')} AND ${condition}`;
    return sql<Row>(this.database.read, query, { pids: JSON.stringify(pids) });
  }
}
