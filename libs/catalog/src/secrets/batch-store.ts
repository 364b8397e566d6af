import {
  type Batch,
  type BatchItem,
  type BatchOutcome,
  type BatchResult,
  yieldIfBusy,
} from '@scrinium/model';
import { type EntityManager, LessThan, MoreThan } from 'typeorm';
import type { Database } from '../database.js';
import { insert, sql } from '../sql.js';
import { BatchItemRow, BatchRow } from './entities.js';

const ITEMS_AT_ONCE = 1000;

/** An outcome, or one of the two marks that an item can have beside it. */
export type BatchItemFilter = BatchOutcome | 'opens' | 'kept';

const rowOf = (stored: Batch): BatchRow => {
  const { id, owner, created, state, dryRun } = stored;
  return { id, owner, created, state, dryRun, stored };
};

const itemOf = ({ position, pid, outcome, stored }: BatchItemRow): BatchItem => ({
  position,
  pid,
  ...stored,
  outcome,
});

/** What each batch is to do, and how far it has come. What it has changed is in storage. */
export class BatchStore {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<Batch | undefined> {
    return (await this.database.read.findOneBy(BatchRow, { id }))?.stored;
  }

  async has(id: string): Promise<boolean> {
    return (await sql(this.database.read, 'SELECT 1 FROM batch WHERE id = :id', { id })).length > 0;
  }

  async running(): Promise<Pick<Batch, 'id' | 'owner'>[]> {
    return sql(this.database.read, "SELECT id, owner FROM batch WHERE state = 'running' ORDER BY created");
  }

  /** Without previews, latest first. */
  async list(owner: string | undefined, skip: number, take: number): Promise<[Batch[], number]> {
    const [rows, total] = await this.database.read.findAndCount(BatchRow, {
      where: { dryRun: false, ...(owner !== undefined && { owner }) },
      order: { created: 'DESC', id: 'ASC' },
      skip,
      take,
    });
    return [rows.map(({ stored }) => stored), total];
  }

  /** One that is there already stays as it is. */
  async add(batch: Batch, pids: string[] = []): Promise<void> {
    await this.database.write(async (manager) => {
      await insert(manager, 'batch', [rowOf(batch)], 'ON CONFLICT DO NOTHING');
      for (let from = 0; from < pids.length; from += ITEMS_AT_ONCE) {
        await yieldIfBusy();
        const rows = pids.slice(from, from + ITEMS_AT_ONCE).map((pid, at) => ({
          batch: batch.id,
          position: from + at + 1,
          pid,
          outcome: 'waiting',
          opens: false,
          kept: false,
        }));
        await insert(manager, 'batch_item', rows);
      }
    });
  }

  async items(
    batch: string,
    filter: BatchItemFilter | undefined,
    after: number,
    take: number,
  ): Promise<BatchItem[]> {
    const only = filter === 'opens' || filter === 'kept' ? { [filter]: true } : filter && { outcome: filter };
    const rows = await this.database.read.find(BatchItemRow, {
      where: { batch, position: MoreThan(after), ...only },
      order: { position: 'ASC' },
      take,
    });
    return rows.map(itemOf);
  }

  async takeInHand(id: string, inHand: Batch['inHand']): Promise<void> {
    await this.database.write((manager) =>
      this.changeIn(manager, id, (batch) => void Object.assign(batch, { inHand })),
    );
  }

  /** Stores results together with the counts that follow from them. */
  async record(id: string, results: (BatchResult & { position: number })[]): Promise<void> {
    await this.database.write((manager) =>
      this.changeIn(manager, id, async ({ counts }) => {
        for (const { position, outcome, ...rest } of results) {
          const update = `UPDATE batch_item SET outcome = :outcome, opens = :opens, kept = :kept, stored = :stored
            WHERE batch = :id AND position = ${position} AND outcome = 'waiting' RETURNING 1`;
          const marks = { opens: rest.opens ? '1' : '0', kept: rest.kept ? '1' : '0' };
          const updated = await sql(manager, update, { id, outcome, ...marks, stored: JSON.stringify(rest) });
          if (updated.length === 0 || outcome === 'waiting') continue;
          counts[outcome]++;
          if (rest.opens) counts.opens++;
          if (rest.kept) counts.kept++;
        }
      }),
    );
  }

  /** Does nothing to one that has ended. */
  async end(id: string, error?: Batch['error']): Promise<void> {
    await this.database.write((manager) =>
      this.changeIn(manager, id, (batch) => {
        if (batch.state === 'running') Object.assign(batch, { state: error ? 'failed' : 'done', error });
      }),
    );
  }

  async removeOlderThan(time: string, dryRun: boolean): Promise<void> {
    const old = await this.database.read.findBy(BatchRow, { dryRun, created: LessThan(time) });
    for (const { id } of old)
      await this.database.write(async (manager) => {
        await manager.delete(BatchItemRow, { batch: id });
        await manager.delete(BatchRow, { id });
      });
  }

  /** For a purge: a preview and an error can quote the object. */
  async forget(pid: string): Promise<void> {
    await this.database.write((manager) => manager.update(BatchItemRow, { pid }, { stored: null }));
  }

  /** So that a later account of the same name does not get them. */
  async removeOf(owner: string): Promise<void> {
    await this.database.write(async (manager) => {
      await sql(
        manager,
        'DELETE FROM batch_item WHERE batch IN (SELECT id FROM batch WHERE owner = :owner)',
        { owner },
      );
      await manager.delete(BatchRow, { owner });
    });
  }

  private async changeIn(
    manager: EntityManager,
    id: string,
    change: (batch: Batch) => Promise<void> | void,
  ): Promise<void> {
    // Written first, which on PostgreSQL locks the row before it is read.
    const claim = 'UPDATE batch SET state = state WHERE id = :id RETURNING stored';
    const [row] = await sql<{ stored: string }>(manager, claim, { id });
    if (!row) return;
    const batch = JSON.parse(row.stored) as Batch;
    await change(batch);
    const values = { id, state: batch.state, stored: JSON.stringify(batch) };
    await sql(manager, 'UPDATE batch SET state = :state, stored = :stored WHERE id = :id', values);
  }
}
