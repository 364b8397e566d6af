import type { Catalog, Client, Facets } from '@scrinium/catalog';
import { languageTag, licenceKey } from '@scrinium/metadata';
import {
  allOf,
  type Caller,
  type Condition,
  not,
  type Page,
  type PageRequest,
  parseQuery,
  propertyIs,
  RECORD_FACETS,
  type Sort,
  type State,
  viewerOf,
} from '@scrinium/model';
import type { Access, ObjectView } from '../core/access/access.js';

interface Filters extends Partial<Record<(typeof RECORD_FACETS)[number], string | undefined>> {
  model?: string | undefined;
  owner?: string | undefined;
  state?: State | undefined;
  collection?: string | undefined;
  notIn?: string | undefined;
  /** With commas. */
  notModel?: string | undefined;
  enclosed?: 'false' | undefined;
  access?: 'open' | 'restricted' | undefined;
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

export class Search {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {}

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
      where: conditionOf(caller, query),
      sort: sort === undefined || sort === 'relevance' ? (terms ? 'relevance' : '-created') : sort,
    } as const;
    const { items, facets, ...page } = await this.catalog.search.search(request, viewerOf(caller), client);
    const found = await Promise.all(
      items.map(async ({ stored, ...why }) => ({ view: await this.access.viewOf(caller, stored), ...why })),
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
function conditionOf(caller: Caller, filters: Filters): Condition | undefined {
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
  if (access) conditions.push(access === 'open' ? not({ on: 'restricted' }) : { on: 'restricted' });
  for (const name of RECORD_FACETS) {
    const value = facets[name];
    if (value !== undefined) conditions.push({ on: 'facet', name, value });
  }
  if (conditions.length === 0) return undefined;

  if (state === undefined) conditions.push(not(propertyIs('state', 'Deleted')));
  // Members are found through their Container, unless it is asked for, or they are the caller's own business.
  const listsOwn = owner !== undefined && (caller?.admin === true || caller?.username === owner);
  if (enclosed === 'false' || (!listsOwn && collection === undefined))
    conditions.push(not({ on: 'enclosed' }));
  return allOf(...conditions);
}
