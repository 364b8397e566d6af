import { type ArchiveEvent, type LogEntry, pidFromUri, type Term, type Viewer } from '@scrinium/model';
import type { Database } from '../database.js';
import { Sqlite } from '../sqlite.js';
import { AccountQueries } from './account-queries.js';
import { ArchivedQueries } from './archived-queries.js';
import { BatchVersionQueries } from './batch-versions.js';
import { writeCheck, writeEvents } from './chronicle-writes.js';
import { FactRow, INDEX_ENTITIES } from './entities.js';
import { EventQueries } from './event-queries.js';
import { Facts } from './facts.js';
import { FormerIdQueries } from './former-ids.js';
import { Graph } from './graph.js';
import { HarvestQueries } from './harvest-queries.js';
import { HoldingQueries } from './holdings.js';
import { addNewObjects, type IndexEntry, writeEntries } from './index-writes.js';
import { InsideQuery } from './inside-queries.js';
import { restampAllEditions } from './edition-writes.js';
import { JobStore } from './job-store.js';
import { MemberQueries } from './member-queries.js';
import { restampAllMembers } from './member-writes.js';
import { INDEX_MIGRATIONS } from './migrations.js';
import { ObjectQueries } from './object-queries.js';
import { PageCounts } from './page-counts.js';
import { ContentIndex } from './passages.js';
import { PidQueries } from './pid-queries.js';
import { PrincipalQueries } from './principals.js';
import { RegistrationQueries } from './registrations.js';
import { RelationQueries } from './relation-queries.js';
import { SearchQueries } from './search-queries.js';
import { TaskStore } from './task-store.js';
import { createTextIndex, dropTextIndex } from './text-index.js';

export const INDEX_SCHEMA = {
  entities: INDEX_ENTITIES,
  migrations: INDEX_MIGRATIONS,
  remedy: 'Stop the server, and rebuild it with "scrinium reindex".',
};

/** Raise this when rows must be filled differently: an index of another edition is rebuilt at start-up. */
const EDITION = '12';

/** The index. All of it can be rebuilt from storage. */
export class Catalog {
  readonly objects: ObjectQueries;
  readonly pids: PidQueries;
  readonly relations: RelationQueries;
  readonly members: MemberQueries;
  readonly search: SearchQueries;
  readonly harvest: HarvestQueries;
  readonly content: ContentIndex;
  readonly pageCounts: PageCounts;
  readonly accounts: AccountQueries;
  readonly principals: PrincipalQueries;
  readonly tasks: TaskStore;
  readonly archived: ArchivedQueries;
  readonly formerIds: FormerIdQueries;
  readonly events: EventQueries;
  readonly batchVersions: BatchVersionQueries;
  readonly holdings: HoldingQueries;
  readonly registrations: RegistrationQueries;
  readonly jobs: JobStore;
  readonly facts: Facts;

  constructor(private readonly database: Database) {
    this.objects = new ObjectQueries(database);
    this.pids = new PidQueries(database);
    this.relations = new RelationQueries(database);
    this.members = new MemberQueries(database);
    this.search = new SearchQueries(database);
    this.harvest = new HarvestQueries(database);
    this.content = new ContentIndex(database);
    this.pageCounts = new PageCounts(database);
    this.accounts = new AccountQueries(database);
    this.principals = new PrincipalQueries(database);
    this.tasks = new TaskStore(database);
    this.archived = new ArchivedQueries(database);
    this.formerIds = new FormerIdQueries(database);
    this.events = new EventQueries(database);
    this.batchVersions = new BatchVersionQueries(database);
    this.holdings = new HoldingQueries(database);
    this.registrations = new RegistrationQueries(database);
    this.facts = new Facts(database);
    this.jobs = new JobStore(database);
  }

  static async open(file: string, searchSeconds?: number): Promise<Catalog> {
    return new Catalog(await Sqlite.open(file, INDEX_SCHEMA, searchSeconds));
  }

  static readWith<T>(file: string, use: (catalog: Catalog) => Promise<T>): Promise<T> {
    return Sqlite.readWith(file, INDEX_SCHEMA, (database) => use(new Catalog(database)));
  }

  /** Set once the index is known to be damaged. */
  get damage(): Error | undefined {
    return this.database.damage;
  }

  demandSound(): void {
    if (this.damage) throw this.damage;
  }

  /** Looks for damage in the whole index, and throws if it finds any. */
  async check(): Promise<void> {
    await this.database.check?.();
  }

  get isShared(): boolean {
    return this.database.isShared;
  }

  graph(viewer: Viewer): Graph {
    return new Graph(this.database, viewer);
  }

  inside(terms: Term[][]): Promise<InsideQuery> {
    return InsideQuery.of(this.database, terms);
  }

  /** All the entries show at once, or none. No write that is yet to show began before `completeUpTo`; a rebuild has none. */
  async update(entries: IndexEntry[], completeUpTo?: number): Promise<void> {
    const forget = () => {
      const keys = entries.filter(({ kind }) => kind !== 'members').map((entry) => entry.key);
      this.objects.cache.forget(keys);
      this.accounts.cache.forget(keys);
      this.relations.cache.forget('all');
    };
    let added = new Set<string>();
    await this.database.write((manager) => writeEntries(manager, entries, added, completeUpTo), {
      beforeTurn: async (manager) => {
        added = await addNewObjects(manager, entries);
      },
      onVisible: forget,
    });
  }

  /** For what makes no version: events, and with them perhaps the result of a fixity check. */
  async record(id: string, entry: LogEntry, events: ArchiveEvent[], completeUpTo: number): Promise<void> {
    const forget = () => this.objects.cache.forget([pidFromUri(id) ?? '']);
    await this.database.write(
      async (manager) => {
        if (entry.type === 'fixity') await writeCheck(manager, id, entry);
        await writeEvents(manager, events, completeUpTo);
      },
      { onVisible: forget },
    );
  }

  /** False for a new index, and for one whose rebuild was interrupted. */
  async isComplete(): Promise<boolean> {
    return (await this.facts.get('edition')) === EDITION;
  }

  /** Whether a server may be writing it: one of an older release has another edition. */
  async isInUse(): Promise<boolean> {
    return (await this.facts.get('edition')) !== undefined;
  }

  /** Has the next start rebuild it. */
  async markIncomplete(): Promise<void> {
    await this.database.write((manager) => manager.delete(FactRow, { name: 'edition' }));
  }

  async markComplete(): Promise<void> {
    await this.database.write(async (manager) => {
      await restampAllMembers(manager);
      await restampAllEditions(manager);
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
    this.relations.cache.forget('all');
  }

  /** False while a reader keeps the database from dropping them. */
  forgetOldRows(): Promise<boolean> {
    return this.database.forgetOldRows();
  }

  async clearUnusedSpace(signal: AbortSignal): Promise<void> {
    await this.database.clearUnusedSpace?.(signal);
  }

  async close(): Promise<void> {
    await this.database.close();
  }
}
