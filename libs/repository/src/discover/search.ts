import type { Catalog, Client, Facets, SearchRequest } from '@scrinium/catalog';
import { languageTag, licenceKey } from '@scrinium/metadata';
import {
  type AccessKind,
  type Account,
  accountOf,
  allOf,
  anyOf,
  type Caller,
  type Condition,
  containerKindOf,
  levelOf,
  not,
  type Page,
  type PageRequest,
  parseQuery,
  propertyIs,
  RECORD_FACETS,
  type ReviewState,
  type Sort,
  type State,
  viewerOf,
} from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { remembering } from '../core/access/standing.js';
import type { ContentModels } from '../core/models/content-models.js';

interface Filters extends Partial<Record<(typeof RECORD_FACETS)[number], string | undefined>> {
  model?: string | undefined;
  owner?: string | undefined;
  state?: State | undefined;
  collection?: string | undefined;
  notIn?: string | undefined;
  /** With commas. */
  notModel?: string | undefined;
  enclosed?: 'false' | undefined;
  access?: AccessKind | undefined;
  shared?: 'true' | undefined;
  held?: 'true' | undefined;
  review?: ReviewState | undefined;
}

export interface SearchQuery extends PageRequest, Filters {
  q?: string | undefined;
  sort?: Sort | undefined;
}

export interface Found {
  view: ObjectView;
  snippet: string | undefined;
  foundIn: string | undefined;
}

export type LabelledFacets = Record<string, (Facets[string][number] & { label?: string })[]>;

const NOTHING = { items: [], total: 0, next: null };

export class Search {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly models: ContentModels,
  ) {}

  /** The Collections that the caller may deposit into, by their titles. */
  async homes(
    caller: Account,
    { q = '', ...page }: PageRequest & { q?: string | undefined },
    client?: Client,
  ): Promise<Page<ObjectView>> {
    if (levelOf(caller) === 'read') return NOTHING;
    const collections = this.models.all().filter((model) => containerKindOf(model) === 'lists');
    const where = allOf(
      anyOf(...collections.map(({ id }) => propertyIs('model', id))),
      not(propertyIs('state', 'Deleted')),
      { on: 'role', action: 'deposit' },
    );
    const terms = q.trim() === '' ? undefined : parseQuery(q);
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

  private async views(caller: Account, request: SearchRequest, client?: Client): Promise<Page<ObjectView>> {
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
    { q = '', sort, limit, cursor, ...query }: SearchQuery,
    client?: Client,
  ): Promise<Page<Found> & { facets: LabelledFacets }> {
    // Refused as the collection itself would be, so that the filter tells nothing of a hidden one.
    for (const holder of [query.collection, query.notIn])
      if (holder !== undefined) await this.access.view(caller, holder);
    const terms = q.trim() === '' ? undefined : parseQuery(q);
    const request = {
      limit,
      cursor,
      terms,
      where: conditionOf(accountOf(caller), query),
      sort: sort === undefined || sort === 'relevance' ? (terms ? 'relevance' : '-created') : sort,
    } as const;
    const { items, facets, ...page } = await this.catalog.search.search(request, viewerOf(caller), client);
    const find = remembering(this.access.find);
    const found = await Promise.all(
      items.map(async ({ stored, ...why }) => ({
        view: await this.access.viewOf(caller, stored, find),
        ...why,
      })),
    );
    const collection = await Promise.all(
      (facets.collection ?? []).map(async (facet) => ({
        ...facet,
        label: (await this.catalog.objects.find(facet.value))?.record.label,
      })),
    );
    return { items: found, ...page, facets: { ...facets, collection } };
  }
}

/** Undefined without a filter. */
function conditionOf(caller: Account | undefined, filters: Filters): Condition | undefined {
  const { model, owner, state, collection, notIn, notModel, enclosed, access, year, language, licence } =
    filters;
  const facets = {
    year,
    language: languageTag(language) ?? language,
    licence: licence && licenceKey(licence),
  };
  const conditions: Condition[] = [];
  if (model !== undefined) conditions.push(propertyIs('model', model));
  if (owner !== undefined) conditions.push(propertyIs('owner', owner));
  if (state !== undefined) conditions.push(propertyIs('state', state));
  if (collection !== undefined) conditions.push({ on: 'collection', pid: collection });
  if (notIn !== undefined)
    conditions.push(not({ on: 'collection', pid: notIn }), not(propertyIs('pid', notIn)));
  for (const other of notModel?.split(',') ?? []) conditions.push(not(propertyIs('model', other)));
  if (access) conditions.push(access === 'open' ? not({ on: 'restricted' }) : { on: access });
  if (filters.shared) conditions.push({ on: 'shared' }, not(propertyIs('owner', caller?.username ?? '')));
  if (filters.held) conditions.push({ on: 'held' });
  if (filters.review) conditions.push({ on: 'review', state: filters.review });
  for (const name of RECORD_FACETS) {
    const value = facets[name];
    if (value !== undefined) conditions.push({ on: 'facet', name, value });
  }
  if (conditions.length === 0) return undefined;

  if (state === undefined && !filters.held) conditions.push(not(propertyIs('state', 'Deleted')));
  // Members are found through their Container, unless it is asked for, or they are the caller's own business.
  const listsOwn = owner !== undefined && (caller?.admin === true || caller?.username === owner);
  const listsMembers = listsOwn || [collection, filters.shared, filters.held].some(Boolean);
  if (enclosed === 'false' || !listsMembers) conditions.push(not({ on: 'enclosed' }));
  return allOf(...conditions);
}
