import type { Catalog } from '@scrinium/catalog';
import { isLastingFailure } from '@scrinium/media';
import { containerKindOf, type StoredObject } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import { canHaveManyPages, pageSourceKey, pageSourcesOf } from '../core/archive/text-sources.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Derivatives } from './derivatives.js';

export interface PageOf {
  /** Through the whole object. */
  page: number;
  pid: string;
  pageInFile: number;
}

/** An object or one of its members, with the pages before it. */
interface Extent {
  pid: string;
  before: number;
  count: number;
}

/** The numbers of an object's pages. They are the same for every caller, so it names members that some may not see. */
export class PageNumbers {
  total = 0;
  /** The object and what it encloses, if they have members. */
  readonly holders: string[] = [];
  private readonly extents: Extent[] = [];
  private readonly places = new Map<string, number>();

  add(pid: string, count: number): void {
    this.places.set(pid, this.extents.length);
    this.extents.push({ pid, before: this.total, count });
    this.total += count;
  }

  /** In reading order, from 0. Undefined for what is not inside. */
  placeOf(pid: string): number | undefined {
    return this.places.get(pid);
  }

  numberOf(pid: string, pageInFile: number): number | undefined {
    const extent = this.extents[this.placeOf(pid) ?? -1];
    return extent && pageInFile <= extent.count ? extent.before + pageInFile : undefined;
  }

  at(page: number): PageOf | undefined {
    return this.slice(page, 1)[0];
  }

  slice(from: number, limit: number): PageOf[] {
    const { extents } = this;
    const pages: PageOf[] = [];
    let at = this.firstReaching(from);
    for (let extent; pages.length < limit && (extent = extents[at]);) {
      const page = from + pages.length;
      if (page > extent.before + extent.count) at++;
      else pages.push({ page, pid: extent.pid, pageInFile: page - extent.before });
    }
    return pages;
  }

  private firstReaching(page: number): number {
    let low = 0;
    let high = this.extents.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const { before = 0, count = 0 } = this.extents[middle] ?? {};
      if (before + count < page) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Numbers pages through an object. A Container's come from the index, so none of its files is opened. */
export class Paging {
  constructor(
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
    private readonly derivatives: Derivatives,
  ) {}

  async of(view: ObjectView, waiter?: Waiter): Promise<PageNumbers> {
    view.demand('read');
    const { object } = view;
    const numbers = new PageNumbers();
    const encloses = this.encloses(object);
    numbers.add(object.record.pid, encloses ? 0 : await this.countOf(object, waiter));
    if (encloses) await this.addMembers(object, numbers);
    return numbers;
  }

  /** The pages of its own file. One that cannot be decoded still takes a place. */
  async countOf(object: StoredObject, waiter?: Waiter): Promise<number> {
    const sources = pageSourcesOf(object);
    for (const source of sources) {
      if (!canHaveManyPages(source) || source.isDamaged) break;
      try {
        return Math.max((await this.derivatives.facts(source, waiter)).pages.length, 1);
      } catch (error) {
        if (!isLastingFailure(error)) throw error;
      }
    }
    return Math.min(sources.length, 1);
  }

  /** Counts an object's pages, and tells the index. */
  async record(object: StoredObject): Promise<number> {
    const count = await this.countOf(object);
    const key = pageSourceKey(object);
    if (key && count > 1) await this.catalog.pageCounts.note(object.record.pid, key, count);
    return count;
  }

  private async addMembers({ record }: StoredObject, numbers: PageNumbers): Promise<void> {
    const isBook = this.models.of(record).lineage.includes('Book');
    numbers.holders.push(record.pid);
    for (const { pid, pages, isHolder } of await this.catalog.pageCounts.membersOf(record.pid)) {
      if (numbers.placeOf(pid) !== undefined) continue;
      const inner = isHolder ? await this.catalog.objects.find(pid) : undefined;
      numbers.add(pid, isBook && !inner ? Math.max(pages, 1) : pages);
      if (inner && this.encloses(inner)) await this.addMembers(inner, numbers);
    }
  }

  private encloses({ record }: StoredObject): boolean {
    return containerKindOf(this.models.of(record)) === 'encloses';
  }
}
