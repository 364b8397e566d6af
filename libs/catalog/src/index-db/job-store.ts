import { LessThan } from 'typeorm';
import type { Database } from '../database.js';
import { JobRow } from './preservation-entities.js';

/** The state of long work, as JSON text. */
export class JobStore {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<string | undefined> {
    return (await this.database.read.findOneBy(JobRow, { id }))?.stored;
  }

  /** Also forgets the jobs that were last saved before `keepSince`. */
  async save(id: string, stored: string, keepSince: string): Promise<void> {
    await this.database.write(async (manager) => {
      await manager.delete(JobRow, { updated: LessThan(keepSince) });
      await manager.upsert(JobRow, { id, stored, updated: new Date().toISOString() }, ['id']);
    });
  }
}
