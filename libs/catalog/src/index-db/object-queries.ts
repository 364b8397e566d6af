import { type StoredObject, yieldIfBusy } from '@scrinium/model';
import { Not } from 'typeorm';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { eachOf, sql } from '../sql.js';
import { ObjectRow, UsageRow } from './entities.js';
import { startOf, titleKey } from './fields.js';

const BATCH = 500;

const livingOf = (owner: string | undefined): string =>
  `FROM object WHERE listed AND state <> 'Deleted' ${owner === undefined ? '' : 'AND owner = :owner'}`;

export class ObjectQueries {
  readonly cache: ReadCache<StoredObject>;

  constructor(private readonly database: Database) {
    this.cache = new ReadCache(database);
  }

  async find(pid: string): Promise<StoredObject | undefined> {
    return this.cache.get(pid, () => this.findUncached(pid));
  }

  /** For work that passes over many objects once, and would fill the cache with rows that nobody reads. */
  findUncached(pid: string): Promise<StoredObject | undefined> {
    return this.findBy('pid', pid);
  }

  private async findBy(column: 'pid' | 'requestKey', value: string): Promise<StoredObject | undefined> {
    const query = `SELECT stored FROM object WHERE "${column}" = :value LIMIT 1`;
    const [row] = await sql<{ stored: string }>(this.database.read, query, { value });
    return row && (JSON.parse(row.stored) as StoredObject);
  }

  /** Those of the PIDs that are indexed, in any state. */
  async existing(pids: string[]): Promise<Set<string>> {
    const found = new Set<string>();
    for (let from = 0; from < pids.length; from += BATCH) {
      await yieldIfBusy();
      const query = `SELECT pid FROM object WHERE pid IN ${eachOf('pids')}`;
      const batch = JSON.stringify(pids.slice(from, from + BATCH));
      for (const { pid } of await sql<{ pid: string }>(this.database.read, query, { pids: batch }))
        found.add(pid);
    }
    return found;
  }

  /** For a prefix that few PIDs have, and that is followed by letters, digits and hyphens. */
  async startingWith(prefix: string): Promise<StoredObject[]> {
    const query = 'SELECT stored FROM object WHERE pid > :prefix AND pid < :end ORDER BY pid';
    const rows = await sql<{ stored: string }>(this.database.read, query, { prefix, end: `${prefix}~` });
    return rows.map(({ stored }) => JSON.parse(stored) as StoredObject);
  }

  findByRequest(requestKey: string): Promise<StoredObject | undefined> {
    return this.findBy('requestKey', requestKey);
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

  /** How many objects `livingPids` gives. */
  async countLiving(owner: string | undefined): Promise<number> {
    const query = `SELECT COUNT(*) AS total ${livingOf(owner)}`;
    return (await sql<{ total: number }>(this.database.read, query, { owner }))[0]?.total ?? 0;
  }

  /** The objects that are not deleted, oldest first; without an owner, everybody's. */
  livingPids(owner: string | undefined): AsyncGenerator<string> {
    return this.pidsIn(livingOf(owner), owner);
  }

  private async *pidsIn(from: string, owner: string | undefined): AsyncGenerator<string> {
    const query = `SELECT created, pid ${from} AND (created, pid) > (:created, :pid)
      ORDER BY created, pid LIMIT ${BATCH}`;
    type Row = Record<'created' | 'pid', string>;
    for (let after: Row | undefined = { created: '', pid: '' }; after;) {
      const rows: Row[] = await sql<Row>(this.database.read, query, { owner, ...after });
      yield* rows.map(({ pid }) => pid);
      after = rows[BATCH - 1];
    }
  }

  /** How many objects `ownedBy` gives. */
  async countOwnedBy(owner: string): Promise<number> {
    return (await this.database.read.findOneBy(UsageRow, { owner }))?.objects ?? 0;
  }

  /** An owner's objects, oldest first, deleted ones too. */
  ownedBy(owner: string): AsyncGenerator<string> {
    return this.pidsIn('FROM object WHERE listed AND owner = :owner', owner);
  }

  /** The PIDs that follow one, in their order as text. */
  async listedAfter(pid: string, limit: number): Promise<string[]> {
    const query = `SELECT pid FROM object WHERE pid > :pid AND listed ORDER BY pid LIMIT ${limit}`;
    return (await sql<{ pid: string }>(this.database.read, query, { pid })).map((row) => row.pid);
  }

  /** Every indexed object, whoever may see it. */
  async *all(): AsyncGenerator<StoredObject> {
    const query = `SELECT pid, stored FROM object WHERE pid > :after ORDER BY pid LIMIT ${BATCH}`;
    for (let after = ''; ;) {
      const rows = await sql<{ pid: string; stored: string }>(this.database.read, query, { after });
      if (rows.length === 0) return;
      for (const row of rows) {
        await yieldIfBusy();
        after = row.pid;
        yield JSON.parse(row.stored) as StoredObject;
      }
    }
  }
}
