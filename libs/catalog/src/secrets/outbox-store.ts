import type { Mail } from '@scrinium/model';
import type { Database } from '../database.js';
import { insert, sql } from '../sql.js';
import { OutboxRow } from './entities.js';

/** Mail that is yet to be sent. It is not in the index, so a rebuild loses none. */
export class OutboxStore {
  constructor(private readonly database: Database) {}

  /** One that is there already stays as it is. */
  async add(mails: Mail[]): Promise<void> {
    const queued = new Date().toISOString();
    const rows = mails.map((stored) => ({ id: stored.id, queued, stored }));
    await this.database.write((manager) => insert(manager, 'outbox', rows, 'ON CONFLICT DO NOTHING'));
  }

  async find(id: string): Promise<Mail | undefined> {
    return (await this.database.read.findOneBy(OutboxRow, { id }))?.stored;
  }

  async ids(): Promise<string[]> {
    const rows = await sql<{ id: string }>(this.database.read, 'SELECT id FROM outbox ORDER BY queued');
    return rows.map(({ id }) => id);
  }

  async remove(id: string): Promise<void> {
    await this.database.write((manager) => manager.delete(OutboxRow, { id }));
  }
}
