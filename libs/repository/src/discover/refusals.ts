import type { Catalog, Client } from '@scrinium/catalog';
import { refusalsOf } from '@scrinium/metadata';
import {
  type Account,
  type Aggregator,
  type Page,
  type PageRequest,
  reasonsOf,
  REFUSAL_FACET,
  type RefusalReason,
  ScriniumError,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import { demandAdmin } from '../core/accounts/directory.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Descriptions } from '../core/objects/descriptions.js';
import type { Search } from './search.js';

export interface RefusalQuery extends PageRequest {
  reason?: RefusalReason | undefined;
  collection?: string | undefined;
  q?: string | undefined;
}

export interface Refused {
  pid: string;
  label: string;
  model: string;
  reasons: RefusalReason[];
}

export interface RefusalList extends Page<Refused> {
  /** For each of the aggregator's reasons, whichever one was asked for. */
  counts: { reason: RefusalReason; count: number }[];
}

/** The harvested objects that an aggregator would refuse. The index has the reasons, so no list reads more than a page. */
export class Refusals {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly descriptions: Descriptions,
    private readonly search: Search,
  ) {}

  async list(
    caller: Account,
    aggregator: Aggregator,
    { reason, limit, cursor, ...filter }: RefusalQuery,
    client?: Client,
  ): Promise<RefusalList> {
    demandAdmin(caller, 'list what aggregators would refuse');
    const all = reasonsOf(aggregator);
    if (reason && !all.includes(reason))
      throw new ScriniumError('invalid-request', `The reasons of ${aggregator} are: ${all.join(', ')}.`);
    const values = reason ? [reason] : all;
    const narrowing = await this.search.narrowing(caller, filter);
    const choice = {
      name: REFUSAL_FACET,
      values,
      where: { on: 'facet' as const, name: REFUSAL_FACET, values },
    };
    const { items, total, next, facets } = await this.catalog.search.search(
      { ...narrowing, choices: [choice], facets: [REFUSAL_FACET], sort: 'created', limit, cursor },
      viewerOf(caller),
      client,
    );
    const refused: Refused[] = [];
    for (const { stored } of items) {
      await yieldIfBusy();
      const { pid, label } = stored.record;
      const { id, fields, lineage } = this.models.of(stored.record);
      const record = await this.descriptions.recordOf(await this.access.viewOf(caller, stored));
      const reasons = refusalsOf({ pid, record, fields, label, lineage }).filter((one) => all.includes(one));
      refused.push({ pid, label, model: id, reasons });
    }
    const countOf = (one: string) => facets[REFUSAL_FACET]?.find(({ value }) => value === one)?.count ?? 0;
    return { items: refused, total, next, counts: all.map((one) => ({ reason: one, count: countOf(one) })) };
  }
}
