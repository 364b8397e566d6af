import type { StoredObject } from '@scrinium/model';
import { MoreThan, Not } from 'typeorm';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { sql } from '../sql.js';
import { ObjectRow } from './entities.js';
import { startOf, titleKey } from './fields.js';

export class ObjectQueries {
  readonly cache: ReadCache<StoredObject>;

  constructor(private readonly database: Database) {
    this.cache = new ReadCache(database);
  }

  async find(pid: string): Promise<StoredObject | undefined> {
    return this.cache.get(pid, () => this.findUncached(pid));
  }

  /** For work that passes over many objects once, and would fill the cache with rows that nobody reads. */
  async findUncached(pid: string): Promise<StoredObject | undefined> {
    const [row] = await sql<{ stored: string }>(
      this.database.read,
      'SELECT stored FROM object WHERE pid = :pid',
      { pid },
    );
    return row && (JSON.parse(row.stored) as StoredObject);
  }

  async findByRequest(requestKey: string): Promise<StoredObject | undefined> {
    return (await this.database.read.findOneBy(ObjectRow, { requestKey }))?.stored;
  }

  async findTitled(owner: string, label: string): Promise<StoredObject[]> {
    const rows = await this.database.read.findBy(ObjectRow, {
      owner,
      title: titleKey(label),
      state: Not('Deleted'),
    });
    return rows.map((row) => row.stored).filter(({ record }) => record.label === label);
  }

  /** An owner's objects whose records have one of these identifiers. */
  async findIdentified(owner: string, identifiers: string[]): Promise<StoredObject[]> {
    const query = `SELECT DISTINCT o.stored FROM field d CROSS JOIN object o WHERE d.start IN (:...starts)
      AND d.name = 'dc_identifier' AND d.value IN (:...identifiers) AND o.pid = d.pid AND o.owner = :owner AND o.state <> 'Deleted'`;
    const rows = await sql<{ stored: string }>(this.database.read, query, {
      owner,
      identifiers,
      starts: identifiers.map(startOf),
    });
    return rows.map(({ stored }) => JSON.parse(stored) as StoredObject);
  }

  /** Oldest first; without an owner, everybody's. */
  async livingPids(owner: string | undefined): Promise<string[]> {
    const query = `SELECT pid FROM object WHERE listed AND state <> 'Deleted' ${owner === undefined ? '' : 'AND owner = :owner'} ORDER BY created, pid`;
    return (await sql<{ pid: string }>(this.database.read, query, { owner })).map(({ pid }) => pid);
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
