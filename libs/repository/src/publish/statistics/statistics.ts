import type { Catalog, Client, StatisticsStore, Sums } from '@scrinium/catalog';
import {
  accountOf,
  addCounts,
  anyOf,
  type Caller,
  type Condition,
  containerKindOf,
  type Counts,
  denied,
  type Interval,
  INTERVAL_LENGTHS,
  noCounts,
  type Period,
  propertyIs,
  ScriniumError,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { ContentModels } from '../../core/models/content-models.js';
import { holdingModels } from '../../discover/declared-facets.js';
import type { CountBuffer } from './count-buffer.js';
import type { Counter } from './counter.js';

const LABELS_AT_ONCE = 100;

/** Without `pid` and `collection`, it is about all objects on whose team the caller is. */
export interface StatisticsQuery extends Period {
  pid?: string | undefined;
  collection?: string | undefined;
}

export type DatedCounts = Counts & { date: string };
export type ObjectCounts = Counts & { pid: string; label: string };

/** The use of some objects in a period, all of which the caller sees. Each part is worked out when it is asked for. */
export interface Report {
  /** For a page of a Book: the Book, which has its counts. */
  countedFor?: string | undefined;
  /** In order, without the intervals in which nothing was used. */
  series(interval: Interval): Promise<DatedCounts[]>;
  /** All that were used, by PID. */
  objects(): AsyncIterable<ObjectCounts>;
  mostUsed(limit: number): Promise<ObjectCounts[]>;
}

interface Source {
  byDate(interval: Interval): AsyncIterable<Sums>;
  byObject(): AsyncIterable<Sums>;
}

export const totalOf = (all: Iterable<Counts>): Counts => [...all].reduce(addCounts, noCounts());

const byUse = ([, a]: [string, Counts], [, b]: [string, Counts]): number =>
  b.views + b.downloads - a.views - a.downloads ||
  b.machineViews + b.machineDownloads - a.machineViews - a.machineDownloads;

function addTo(sums: Sums, name: string, counts: Counts): void {
  sums.set(name, addCounts(sums.get(name) ?? noCounts(), counts));
}

/** Reads what `Counter` has counted. */
export class Statistics {
  constructor(
    private readonly store: StatisticsStore,
    private readonly buffer: CountBuffer,
    private readonly counter: Counter,
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly models: ContentModels,
  ) {}

  async report(caller: Caller, query: StatisticsQuery, client?: Client): Promise<Report> {
    const { pid, collection, from, until } = query;
    if (pid !== undefined && collection !== undefined)
      throw new ScriniumError('invalid-request', 'Give pid or collection, not both.');
    if (from && until && from > until)
      throw new ScriniumError('invalid-request', `The period begins on ${from}, after its end on ${until}.`);
    if (pid !== undefined) return this.of(await this.access.view(caller, pid), query);
    const scope = await this.scopeOf(caller, collection);
    await this.buffer.catchUp();
    const { store, catalog } = this;
    async function* sums(by: Interval | 'pid'): AsyncGenerator<Sums> {
      for await (const pids of catalog.pids.matching(scope, viewerOf(caller), client))
        yield await store.sums(pids, query, by, client);
    }
    return this.reportFrom({ byDate: sums, byObject: () => sums('pid') });
  }

  /** Whoever sees an object may know its use. */
  of(view: ObjectView, period: Period = {}): Report {
    const { pid } = view.object.record;
    const read = (interval: Interval) => this.seriesOf(pid, period, interval);
    const report = this.reportFrom({
      async *byDate(interval) {
        yield await read(interval);
      },
      async *byObject() {
        const years = await read('year');
        if (years.size > 0) yield new Map([[pid, totalOf(years.values())]]);
      },
    });
    return { ...report, countedFor: this.counter.bookOf(view)?.pid };
  }

  async totals(view: ObjectView): Promise<Counts> {
    return totalOf(await this.of(view).series('year'));
  }

  private async seriesOf(pid: string, period: Period, interval: Interval): Promise<Sums> {
    const unwritten = await this.buffer.unwritten(pid);
    const sums = await this.store.seriesOf(pid, period, interval);
    for (const { day, ...counts } of unwritten)
      if (day >= (period.from ?? day) && day <= (period.until ?? day))
        addTo(sums, day.slice(0, INTERVAL_LENGTHS[interval]), counts);
    return sums;
  }

  private async scopeOf(caller: Caller, collection: string | undefined): Promise<Condition> {
    if (collection === undefined) {
      if (accountOf(caller)) return { on: 'role', action: 'inspect' };
      throw denied(caller, 'A visitor gets the statistics of one object, named in pid.');
    }
    const { record } = (await this.access.inspect(caller, collection)).object;
    if (!containerKindOf(this.models.of(record)))
      throw new ScriniumError('invalid-request', `${record.pid} has no members. Name it in pid.`);
    const through = [...holdingModels(this.models, 'lists'), ...holdingModels(this.models, 'encloses')];
    return anyOf(propertyIs('pid', record.pid), { on: 'collection', pid: record.pid, through });
  }

  private reportFrom(source: Source): Report {
    const labelled = (counts: [string, Counts][]) => this.labelled(counts);
    return {
      async series(interval) {
        const all: Sums = new Map();
        for await (const sums of source.byDate(interval))
          for (const [date, counts] of sums) addTo(all, date, counts);
        return [...all]
          .map(([date, counts]) => ({ date, ...counts }))
          .sort((a, b) => (a.date < b.date ? -1 : 1));
      },
      async *objects() {
        for await (const sums of source.byObject())
          for (const rest = [...sums]; rest.length > 0;)
            yield* await labelled(rest.splice(0, LABELS_AT_ONCE));
      },
      async mostUsed(limit) {
        let most: [string, Counts][] = [];
        if (limit === 0) return [];
        for await (const sums of source.byObject()) most = [...most, ...sums].sort(byUse).slice(0, limit);
        return labelled(most);
      },
    };
  }

  private async labelled(counts: [string, Counts][]): Promise<ObjectCounts[]> {
    await yieldIfBusy();
    const labels = await this.catalog.pids.labelsOf(counts.map(([pid]) => pid));
    return counts.map(([pid, own]) => ({ pid, label: labels.get(pid) ?? '', ...own }));
  }
}
