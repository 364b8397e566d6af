import type { StoredObject } from '@scrinium/model';
import { MoreThan } from 'typeorm';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { ObjectRow } from './entities.js';

export class ObjectQueries {
  readonly cache = new ReadCache<StoredObject>();

  constructor(private readonly database: Database) {}

  /** The result is shared between callers, who must not change it. */
  async find(pid: string): Promise<StoredObject | undefined> {
    return this.cache.get(pid, async () => (await this.database.read.findOneBy(ObjectRow, { pid }))?.stored);
  }

  async findByRequest(requestKey: string): Promise<StoredObject | undefined> {
    return (await this.database.read.findOneBy(ObjectRow, { requestKey }))?.stored;
  }

  /** Every indexed object, whoever may see it. */
  async *all(): AsyncGenerator<StoredObject> {
    for (let after = ''; ;) {
      const rows = await this.database.read.find(ObjectRow, {
        where: { pid: MoreThan(after) },
        order: { pid: 'ASC' },
        take: 500,
      });
      if (rows.length === 0) return;
      for (const row of rows) {
        after = row.pid;
        yield row.stored;
      }
    }
  }
}
