import type { Catalog, Client, FacetValue, Narrowing, SearchRequest } from '@scrinium/catalog';
import {
  type Account,
  accountOf,
  allOf,
  anyOf,
  BUILT_IN_FACETS,
  type Caller,
  choicesIn,
  type Condition,
  type CountedYears,
  histogramOf,
  levelOf,
  not,
  type Page,
  type PageRequest,
  propertyIs,
  type SearchFilter,
  type Sort,
  viewerOf,
} from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { remembering } from '../core/access/standing.js';
import type { ContentModels } from '../core/models/content-models.js';
import { type DeclaredFacet, declaredFacetsOf, demandFacets, holdingModels } from './declared-facets.js';
import { narrowingOf, rangeOf, textQueryOf } from './narrowing.js';

export interface SearchQuery extends PageRequest, SearchFilter {
  sort?: Sort | undefined;
  /** The declared facets to count beside those that are built in, with commas; or `*` for all. */
  facets?: string | undefined;
  histogram?: 'true' | undefined;
}

export interface Found {
  view: ObjectView;
  snippet: string | undefined;
  foundIn: string | undefined;
}

export type LabelledValue = FacetValue & { label?: string | undefined };

export interface SearchResult extends Page<Found> {
  facets: Record<string, LabelledValue[]>;
  histogram?: CountedYears[];
}

const NOTHING = { items: [], total: 0, next: null };

const sortFor = ({ terms }: Narrowing, sort: Sort = 'relevance'): Sort =>
  sort === 'relevance' && !terms ? '-created' : sort;

export class Search {
  readonly declaredFacets: DeclaredFacet[];

  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly models: ContentModels,
  ) {
    this.declaredFacets = declaredFacetsOf(models);
  }

  /** The Collections that the caller may deposit into, by their titles. */
  async homes(
    caller: Account,
    { q = '', ...page }: PageRequest & { q?: string | undefined },
    client?: Client,
  ): Promise<Page<ObjectView>> {
    if (levelOf(caller) === 'read') return NOTHING;
    const where = allOf(
      anyOf(...holdingModels(this.models, 'lists').map((id) => propertyIs('model', id))),
      not(propertyIs('state', 'Deleted')),
      { on: 'role', action: 'deposit' },
    );
    const terms = textQueryOf({ q }, [])?.required;
    return this.views(caller, { ...page, terms, where, sort: 'title' }, client);
  }

  /** What waits for review in the homes that the caller curates, the longest-unchanged first. */
  async reviews(
    caller: Account,
    { home, ...page }: PageRequest & { home?: string | undefined },
    client?: Client,
  ): Promise<Page<ObjectView>> {
    if (levelOf(caller) !== 'publish') return NOTHING;
    if (home !== undefined) await this.access.view(caller, home);
    const inHome: Condition[] = home === undefined ? [] : [{ on: 'collection', pid: home }];
    const where = allOf(
      { on: 'review', state: 'submitted' },
      { on: 'curated' },
      not({ on: 'held' }),
      ...inHome,
    );
    const found = await this.views(caller, { ...page, terms: undefined, where, sort: 'modified' }, client);
    // The query does not know whose roles a review further up holds back.
    const items = found.items.filter((view) => view.may('publish'));
    return { ...found, items, total: found.total - (found.items.length - items.length) };
  }

  private async views(caller: Caller, request: SearchRequest, client?: Client): Promise<Page<ObjectView>> {
    const { items, total, next } = await this.catalog.search.search(request, viewerOf(caller), client);
    return {
      items: await this.access.viewsOf(
        caller,
        items.map(({ stored }) => stored),
      ),
      total,
      next,
    };
  }

  async list(
    caller: Caller,
    { sort, limit, cursor, facets: asked, histogram, ...filter }: SearchQuery,
    client?: Client,
  ): Promise<SearchResult> {
    const further = asked === '*' ? this.declaredFacets.map(({ name }) => name) : (asked?.split(',') ?? []);
    demandFacets(further, this.declaredFacets);
    const narrowing = await this.narrowing(caller, filter);
    const request: SearchRequest = {
      ...narrowing,
      limit,
      cursor,
      sort: sortFor(narrowing, sort),
      facets: [...new Set([...BUILT_IN_FACETS, ...further])],
      countsDates: histogram !== undefined,
    };
    const { items, facets, dates, ...page } = await this.catalog.search.search(
      request,
      viewerOf(caller),
      client,
    );
    const find = remembering(this.access.find);
    const found = await Promise.all(
      items.map(async ({ stored, ...why }) => ({
        view: await this.access.viewOf(caller, stored, find),
        ...why,
      })),
    );
    return {
      items: found,
      ...page,
      facets: { ...facets, collection: await this.labelled(facets.collection ?? []) },
      ...(histogram && { histogram: histogramOf(dates, rangeOf(filter)) }),
    };
  }

  /** What `list` finds, without its facets. */
  async find(
    caller: Caller,
    filter: SearchFilter,
    { sort, ...page }: PageRequest & { sort: Sort | undefined },
    client?: Client,
  ): Promise<Page<ObjectView>> {
    const narrowing = await this.narrowing(caller, filter);
    return this.views(caller, { ...narrowing, ...page, sort: sortFor(narrowing, sort) }, client);
  }

  /** The values of one facet among what the caller finds, the most frequent first. Each contains every word of `contains`. */
  async facetValues(
    caller: Caller,
    name: string,
    {
      contains = '',
      limit,
      cursor,
      ...filter
    }: PageRequest & SearchFilter & { contains?: string | undefined },
    client?: Client,
  ): Promise<Page<LabelledValue>> {
    demandFacets([name], this.declaredFacets, 'not-found');
    const request = { ...(await this.narrowing(caller, filter)), name, contains, limit, cursor };
    const page = await this.catalog.search.facetValues(request, viewerOf(caller), client);
    return name === 'collection' ? { ...page, items: await this.labelled(page.items) } : page;
  }

  /** Up to `limit` of the PIDs that `list` finds with this filter, oldest first. */
  async pids(caller: Caller, filter: SearchFilter, limit: number, client?: Client): Promise<string[]> {
    return this.catalog.search.pids(await this.narrowing(caller, filter), limit, viewerOf(caller), client);
  }

  /** What the catalog is asked for this filter. It refuses a Collection that the caller may not see. */
  async narrowing(caller: Caller, filter: SearchFilter): Promise<Narrowing> {
    const choices = choicesIn(filter.facet);
    demandFacets([...choices.keys()], this.declaredFacets);
    // Refused as the collection itself would be, so that the filter tells nothing of a hidden one.
    const open = async (pid: string | undefined) =>
      pid === undefined ? undefined : this.access.view(caller, pid);
    const holder = await open(filter.collection);
    for (const pid of [filter.notIn, ...(choices.get('collection') ?? [])]) await open(pid);
    return narrowingOf(filter, accountOf(caller), this.models, holder?.object.record);
  }

  private labelled(collections: FacetValue[]): Promise<LabelledValue[]> {
    return Promise.all(
      collections.map(async (one) => ({
        ...one,
        label: (await this.catalog.objects.find(one.value))?.record.label,
      })),
    );
  }
}
