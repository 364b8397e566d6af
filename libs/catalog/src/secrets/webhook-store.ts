import type { Webhook } from '@scrinium/model';
import type { Database } from '../database.js';
import { sql } from '../sql.js';
import { WebhookRow } from './entities.js';

export class WebhookStore {
  constructor(private readonly database: Database) {}

  async all(): Promise<Webhook[]> {
    // It is asked after every write, and most repositories have none.
    if ((await sql(this.database.read, 'SELECT 1 FROM webhook LIMIT 1')).length === 0) return [];
    return this.database.read.find(WebhookRow, { order: { created: 'ASC', id: 'ASC' } });
  }

  async find(id: string): Promise<Webhook | undefined> {
    return (await this.database.read.findOneBy(WebhookRow, { id })) ?? undefined;
  }

  async add(webhook: Webhook): Promise<void> {
    await this.database.write((manager) => manager.insert(WebhookRow, webhook));
  }

  async change(id: string, changes: Partial<Webhook>): Promise<void> {
    await this.database.write((manager) => manager.update(WebhookRow, { id }, changes));
  }

  async remove(id: string): Promise<void> {
    await this.database.write((manager) => manager.delete(WebhookRow, { id }));
  }
}
