import type { Catalog, Client, StatisticsStore, Sums } from '@scrinium/catalog';
import {
  accountOf,
  anyOf,
  type Caller,
  type Condition,
  containerKindOf,
  denied,
  type Interval,
  INTERVAL_LENGTHS,
  type Period,
  propertyIs,
  ScriniumError,
  viewerOf,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { ContentModels } from '../../core/models/content-models.js';
import { holdingModels } from '../../discover/declared-facets.js';
import type { CountBuffer } from './count-buffer.js';
import type { Counter } from './counter.js';
import { addTo, Report, type Slice } from './report.js';

/** So that one query ends well within its deadline, with years of days for each. */
const OBJECTS_AT_ONCE = 2000;

/** Without `pid` and `collection`, it is about all objects on whose team the caller is. */
export interface StatisticsQuery extends Period {
  pid?: string | undefined;
  collection?: string | undefined;
}

/** Reads what `Counter` has counted. */
export class Statistics {
  private readonly labelsOf = (pids: string[]) => this.catalog.pids.labelsOf(pids);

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
    async function* slices(): AsyncGenerator<Slice> {
      for await (const rest of catalog.pids.matching(scope, viewerOf(caller), client))
        while (rest.length > 0) {
          const pids = rest.splice(0, OBJECTS_AT_ONCE);
          yield (by) => store.sums(pids, query, by, client);
        }
    }
    return new Report(slices, this.labelsOf);
  }

  /** Whoever sees an object may know its use. */
  of(view: ObjectView, period: Period = {}): Report {
    const slice: Slice = (by) => this.sumsOf(view.object.record.pid, period, by);
    return new Report(() => [slice], this.labelsOf, this.counter.bookOf(view)?.pid);
  }

  private async sumsOf(pid: string, period: Period, by: Interval | 'pid'): Promise<Sums> {
    const unwritten = await this.buffer.unwritten(pid);
    const sums = await this.store.sumsOf(pid, period, by);
    for (const { day, ...counts } of unwritten)
      if (day >= (period.from ?? day) && day <= (period.until ?? day))
        addTo(sums, by === 'pid' ? pid : day.slice(0, INTERVAL_LENGTHS[by]), counts);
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
}
