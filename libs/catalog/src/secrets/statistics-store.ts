import {
  addCounts,
  type Counts,
  type DailyCounts,
  dayOf,
  type Interval,
  INTERVAL_LENGTHS,
  METRICS,
  noCounts,
  type Period,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { eachOf, insert, sql, STOP_POINT } from '../sql.js';

/** A process that has added nothing for this long has ended, and will repeat no batch. */
const WRITER_MS = 90 * 24 * 60 * 60 * 1000;
const COPIED_AT_ONCE = 5000;

const SUMS = METRICS.map((metric) => `SUM("${metric}") AS "${metric}"`).join(', ');
const ADDING = METRICS.map((metric) => `"${metric}" = daily_count."${metric}" + excluded."${metric}"`);

const boundsOf = ({ from = '', until = '~' }: Period) => ({ from, until });
const summing = (by: Interval | 'pid', objects: string): string =>
  `SELECT ${by === 'pid' ? by : `SUBSTR(day, 1, ${INTERVAL_LENGTHS[by]})`} AS name, ${SUMS} FROM daily_count
    WHERE ${objects} AND day >= :from AND day <= :until AND ${STOP_POINT} GROUP BY 1 ORDER BY 1`;

/** Sums by a day, a month, a year or a PID. */
export type Sums = Map<string, Counts>;
type SumRow = Counts & { name: string };

const byName = (rows: SumRow[]): Sums => new Map(rows.map((row) => [row.name, addCounts(noCounts(), row)]));

/** A writer numbers its batches upward, and begins one only when the last has been added. */
export interface CountBatch {
  writer: string;
  number: number;
  rows: DailyCounts[];
}

/** Views and downloads by object and day. */
export class StatisticsStore {
  constructor(private readonly database: Database) {}

  /** Adds to what is there. A batch that has been added already changes nothing. */
  async add({ writer, number, rows }: CountBatch): Promise<void> {
    await this.database.write(async (manager) => {
      const done = 'SELECT 1 FROM count_writer WHERE writer = :writer AND batch >= :number';
      if ((await sql(manager, done, { writer, number })).length > 0) return;
      const now = Date.now();
      const old = dayOf(now - WRITER_MS);
      await sql(manager, 'DELETE FROM count_writer WHERE writer = :writer OR day < :old', { writer, old });
      await insert(manager, 'count_writer', [{ writer, batch: number, day: dayOf(now) }]);
      await insert(manager, 'daily_count', rows, `ON CONFLICT (pid, day) DO UPDATE SET ${ADDING.join(', ')}`);
    });
  }

  async remove(pid: string): Promise<void> {
    await this.database.write((manager) => sql(manager, 'DELETE FROM daily_count WHERE pid = :pid', { pid }));
  }

  /** It reads a row for each day at most, so it needs no thread. */
  async sumsOf(pid: string, period: Period, by: Interval | 'pid'): Promise<Sums> {
    const query = summing(by, 'pid = :pid');
    return byName(await sql<SumRow>(this.database.read, query, { pid, ...boundsOf(period) }));
  }

  /** For up to some thousands of objects. Those that were not used are left out. */
  async sums(pids: string[], period: Period, by: Interval | 'pid', client?: Client): Promise<Sums> {
    const query = summing(by, `pid IN ${eachOf('pids')}`);
    const parameters = { pids: JSON.stringify(pids), ...boundsOf(period) };
    return byName(await this.database.longReads.run<SumRow>(query, parameters, client));
  }

  /** Into another database's transaction, in slices, as there can be millions of rows. */
  async copyTo(manager: EntityManager): Promise<void> {
    const query = `SELECT * FROM daily_count WHERE (pid, day) > (:pid, :day) ORDER BY pid, day LIMIT ${COPIED_AT_ONCE}`;
    for (let last: Pick<DailyCounts, 'pid' | 'day'> | undefined = { pid: '', day: '' }; last;) {
      const rows: DailyCounts[] = await sql(this.database.read, query, { pid: last.pid, day: last.day });
      await insert(manager, 'daily_count', rows, 'ON CONFLICT DO NOTHING');
      last = rows.at(-1);
    }
  }
}
