import type { OcrRun, OcrWork } from '@scrinium/model';
import type { Database } from '../database.js';
import { insert, type Parameters, sql } from '../sql.js';
import { OcrRunRow } from './entities.js';

/** What each run of OCR is to do, and how far it has come. */
export class OcrRunStore {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<OcrRun | undefined> {
    return (await this.select('id = :id', { id }))[0];
  }

  /** The one that is running, or else the last. */
  async latestOf(pid: string): Promise<OcrRun | undefined> {
    const order = "CASE state WHEN 'running' THEN 0 ELSE 1 END, started DESC";
    return (await this.select(`pid = :pid ORDER BY ${order} LIMIT 1`, { pid }))[0];
  }

  /** For each account, the few that have waited longest for a turn. So no account's number of runs holds up another's. */
  async due(perOwner: number): Promise<string[]> {
    const query = `SELECT id FROM (
        SELECT id, served, ROW_NUMBER() OVER (PARTITION BY owner ORDER BY served) AS place
        FROM ocr_run WHERE state = 'running'
      ) AS waiting WHERE place <= ${perOwner} ORDER BY served`;
    return (await sql<{ id: string }>(this.database.read, query)).map(({ id }) => id);
  }

  async runningBatches(): Promise<string[]> {
    const query = "SELECT DISTINCT batch FROM ocr_run WHERE state = 'running' AND batch IS NOT NULL";
    return (await sql<{ batch: string }>(this.database.read, query)).map(({ batch }) => batch);
  }

  /** Also forgets the runs that began before `keepSince` and have ended. */
  async add(run: OcrRun, keepSince: string): Promise<void> {
    const { id, pid, owner, state, started, batch = null } = run;
    await this.database.write(async (manager) => {
      const old = "DELETE FROM ocr_run WHERE state IN ('done', 'failed') AND started < :keepSince";
      await sql(manager, old, { keepSince });
      await insert(manager, 'ocr_run', [
        { id, pid, owner, state, started, served: started, batch, stored: run },
      ]);
    });
  }

  /** False, and nothing changes, if it has ended meanwhile. */
  async save(run: OcrRun): Promise<boolean> {
    const { id, state } = run;
    const plan = state === 'running' ? 'plan' : 'NULL';
    const update = `UPDATE ocr_run SET state = :state, stored = :stored, plan = ${plan}
      WHERE id = :id AND state = 'running' RETURNING 1`;
    const values = { id, state, stored: JSON.stringify(run) };
    return (await this.database.write((manager) => sql(manager, update, values))).length > 0;
  }

  async endTurn(id: string): Promise<void> {
    await this.database.write((manager) =>
      manager.update(OcrRunRow, { id }, { served: new Date().toISOString() }),
    );
  }

  async planOf(id: string): Promise<OcrWork[] | undefined> {
    const plan = (await this.database.read.findOneBy(OcrRunRow, { id }))?.plan;
    return plan ? (JSON.parse(plan) as OcrWork[]) : undefined;
  }

  async savePlan(id: string, plan: OcrWork[]): Promise<void> {
    await this.database.write((manager) =>
      manager.update(OcrRunRow, { id, state: 'running' }, { plan: JSON.stringify(plan) }),
    );
  }

  async remove(which: { pid: string } | { owner: string }): Promise<void> {
    await this.database.write((manager) => manager.delete(OcrRunRow, which));
  }

  private async select(where: string, parameters: Parameters): Promise<OcrRun[]> {
    const query = `SELECT stored FROM ocr_run WHERE ${where}`;
    const rows = await sql<{ stored: string }>(this.database.read, query, parameters);
    return rows.map(({ stored }) => JSON.parse(stored) as OcrRun);
  }
}
