import type { Database } from '../database.js';
import { insert, sql } from '../sql.js';
import { FactRow } from './entities.js';

/** Small facts about the index and the repository. A rebuild forgets them. */
export class Facts {
  constructor(private readonly database: Database) {}

  async get(name: string): Promise<string | undefined> {
    return (await this.database.read.findOneBy(FactRow, { name }))?.value;
  }

  async set(name: string, value: string): Promise<void> {
    await this.database.write((manager) => manager.upsert(FactRow, { name, value }, ['name']));
  }

  /** Sets it unless it has a value that sorts later. */
  async raise(name: string, value: string): Promise<void> {
    const upsert =
      'ON CONFLICT (name) DO UPDATE SET value = excluded.value WHERE index_fact.value < excluded.value';
    await this.database.write((manager) => insert(manager, 'index_fact', [{ name, value }], upsert));
  }

  async figures(): Promise<Record<string, number>> {
    const query = `SELECT (SELECT COALESCE(SUM(objects), 0) FROM owner_usage) AS objects, (SELECT COALESCE(SUM(bytes), 0) FROM owner_usage) AS stored_bytes,
      (SELECT COUNT(*) FROM archived WHERE failed) AS damaged_objects`;
    return (await sql<Record<string, number>>(this.database.read, query))[0] ?? {};
  }
}
