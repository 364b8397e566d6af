import type { Catalog, HarvestQuery, HarvestRow } from '@scrinium/catalog';
import { containerKindOf, harvestStatusOf, isPid, type StoredObject, viewerOf } from '@scrinium/model';
import type { Archive } from '../core/archive/archive.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Access } from '../core/access/access.js';
import type { Descriptions, XmlFormat } from '../core/objects/descriptions.js';
import type { BookMets } from '../derive/book-mets.js';

export type HarvestFormat = XmlFormat | 'mets';

export interface Harvested {
  pid: string;
  /** Where a list goes on after it. */
  position: [string, string];
  datestamp: string;
  isDeleted: boolean;
  /** The public Collections that it is in. */
  collections(): Promise<string[]>;
  has(format: HarvestFormat): boolean;
  metadata(format: HarvestFormat): Promise<string>;
}

/** What harvesters get: always what a visitor sees. */
export class Harvests {
  constructor(
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly descriptions: Descriptions,
    private readonly mets: BookMets,
  ) {}

  /** A time from which the next harvest misses nothing. A write gets its datestamp before it shows. */
  async safeNow(): Promise<string> {
    return new Date(await this.archive.harvestTime()).toISOString();
  }

  async earliest(): Promise<string> {
    return (await this.catalog.harvest.earliest()) ?? this.safeNow();
  }

  async countPublic(): Promise<number> {
    return this.catalog.harvest.countPublic();
  }

  async slicePublic(offset: number, limit: number): Promise<{ pid: string; datestamp: string }[]> {
    return this.catalog.harvest.slicePublic(offset, limit);
  }

  async find(pid: string): Promise<Harvested | undefined> {
    const row = isPid(pid) ? await this.catalog.harvest.find(pid) : undefined;
    return row && this.harvested(row);
  }

  /** The items that have this format, or had it before they were deleted. */
  async list(
    format: HarvestFormat,
    query: Omit<HarvestQuery, 'models' | 'onlyLiving'>,
    limit: number,
  ): Promise<Harvested[]> {
    if (query.collection !== undefined) {
      const row = await this.catalog.harvest.find(query.collection);
      if (!row || row.isDeleted || !this.isSet(row.stored)) return [];
    }
    const models = format === 'mets' ? this.mets.models : undefined;
    return (await this.catalog.harvest.list({ ...query, models }, limit)).map((row) => this.harvested(row));
  }

  async sets(
    after: HarvestQuery['after'],
    limit: number,
  ): Promise<{ pid: string; label: string; position: [string, string] }[]> {
    const models = this.models.all().filter((model) => containerKindOf(model) === 'lists');
    const rows = await this.catalog.harvest.list(
      { models: ['', ...models.map(({ id }) => id)], onlyLiving: true, after },
      limit,
    );
    return rows.map(({ stored: { record } }) => ({
      pid: record.pid,
      label: record.label,
      position: [record.created, record.pid],
    }));
  }

  private isSet(object: StoredObject): boolean {
    return containerKindOf(this.models.of(object.record)) === 'lists' && harvestStatusOf(object) === 'record';
  }

  private harvested({ stored, isDeleted, datestamp }: HarvestRow): Harvested {
    const { pid, created } = stored.record;
    return {
      pid,
      position: [created, pid],
      datestamp,
      isDeleted,
      collections: async () => {
        const holders = await this.catalog.members.holdersOf(pid, viewerOf(undefined));
        return holders.filter((holder) => this.isSet(holder)).map(({ record }) => record.pid);
      },
      has: (format) => format !== 'mets' || this.mets.has(stored.record),
      metadata: async (format) => {
        const view = await this.access.viewOf(undefined, stored);
        if (format !== 'mets') return this.descriptions.element(view, format, true);
        const lines: string[] = [];
        for await (const line of await this.mets.lines(view, await this.descriptions.of(view, true)))
          lines.push(line);
        return lines.join('');
      },
    };
  }
}
