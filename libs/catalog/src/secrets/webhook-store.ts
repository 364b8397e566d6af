import type { Webhook } from '@scrinium/model';
import type { Database } from '../database.js';
import { WebhookRow } from './entities.js';

export class WebhookStore {
  constructor(private readonly database: Database) {}

  async all(): Promise<Webhook[]> {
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
