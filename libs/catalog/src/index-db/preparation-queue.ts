import type { Database } from '../database.js';
import { PreparationRow } from './entities.js';

/** The objects whose derivatives are still to be made. A row comes with the version, in the same transaction. */
export class PreparationQueue {
  constructor(private readonly database: Database) {}

  async oldest(limit: number): Promise<PreparationRow[]> {
    return this.database.read.find(PreparationRow, {
      order: { queued: 'ASC', pid: 'ASC' },
      take: limit,
    });
  }

  /** An object that has changed meanwhile stays in the queue. */
  async remove(rows: PreparationRow[]): Promise<void> {
    await this.database.write(async (manager) => {
      for (const { pid, queued } of rows) await manager.delete(PreparationRow, { pid, queued });
    });
  }
}
