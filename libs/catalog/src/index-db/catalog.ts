import { Database } from '../database.js';
import { AccountQueries } from './account-queries.js';
import { FactRow, INDEX_ENTITIES } from './entities.js';
import { HarvestQueries } from './harvest-queries.js';
import { type IndexEntry, writeEntry } from './index-writes.js';
import { MemberQueries } from './member-queries.js';
import { restampAllMembers } from './member-writes.js';
import { INDEX_MIGRATIONS } from './migrations.js';
import { ObjectQueries } from './object-queries.js';
import { ContentIndex } from './passages.js';
import { PreparationQueue } from './preparation-queue.js';
import { RelationQueries } from './relation-queries.js';
import { SearchQueries } from './search-queries.js';
import { createTextIndex, dropTextIndex } from './sqlite-text.js';

export const INDEX_SCHEMA = {
  entities: INDEX_ENTITIES,
  migrations: INDEX_MIGRATIONS,
};

/** Raise this when rows must be filled differently: an index of another edition is rebuilt at start-up. */
const EDITION = '2';

/** The index. All of it can be rebuilt from storage. */
export class Catalog {
  readonly objects: ObjectQueries;
  readonly relations: RelationQueries;
  readonly members: MemberQueries;
  readonly search: SearchQueries;
  readonly harvest: HarvestQueries;
  readonly content: ContentIndex;
  readonly accounts: AccountQueries;
  readonly preparations: PreparationQueue;

  private constructor(private readonly database: Database) {
    this.objects = new ObjectQueries(database);
    this.relations = new RelationQueries(database);
    this.members = new MemberQueries(database);
    this.search = new SearchQueries(database);
    this.harvest = new HarvestQueries(database);
    this.content = new ContentIndex(database);
    this.accounts = new AccountQueries(database);
    this.preparations = new PreparationQueue(database);
  }

  static async open(file: string): Promise<Catalog> {
    return new Catalog(await Database.open(file, INDEX_SCHEMA));
  }

  static async openToRead(file: string): Promise<Catalog> {
    return new Catalog(await Database.openToRead(file, INDEX_SCHEMA));
  }

  /** All the entries show at once, or none. */
  async update(entries: IndexEntry[]): Promise<void> {
    try {
      await this.database.write(async (manager) => {
        for (const entry of entries) await writeEntry(manager, entry);
      });
    } finally {
      const keys = entries.filter(({ kind }) => kind !== 'members').map((entry) => entry.key);
      this.objects.cache.forget(keys);
      this.accounts.cache.forget(keys);
    }
  }

  /** False for a new index, and for one whose rebuild was interrupted. */
  async isComplete(): Promise<boolean> {
    return this.database.read.existsBy(FactRow, {
      name: 'edition',
      value: EDITION,
    });
  }

  async markComplete(): Promise<void> {
    await this.database.write(async (manager) => {
      await restampAllMembers(manager);
      await manager.upsert(FactRow, { name: 'edition', value: EDITION }, ['name']);
    });
  }

  async clear(): Promise<void> {
    await this.database.write(async (manager) => {
      for (const entity of INDEX_ENTITIES) await manager.clear(entity);
      await dropTextIndex(manager);
      await createTextIndex(manager);
    });
    this.objects.cache.forget('all');
    this.accounts.cache.forget('all');
  }

  async forgetOldRows(): Promise<void> {
    await this.database.forgetOldRows();
  }

  async close(): Promise<void> {
    await this.database.close();
  }
}
