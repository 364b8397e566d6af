import type { Catalog, Facets, Filters } from '@scrinium/catalog';
import { languageTag, licenceKey } from '@scrinium/metadata';
import { type Caller, type Page, type PageRequest, parseQuery, type Sort, viewerOf } from '@scrinium/model';
import type { Access, ObjectView } from '../core/access/access.js';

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
    { q = '', sort, language, licence, ...query }: SearchQuery,
  ): Promise<Page<Found> & { facets: LabelledFacets }> {
    // Refused as the collection itself would be, so that the filter tells nothing of a hidden one.
    if (query.collection !== undefined) await this.access.view(caller, query.collection);
    const terms = q.trim() === '' ? undefined : parseQuery(q);
    const request = {
      ...query,
      terms,
      sort: sort === undefined || sort === 'relevance' ? (terms ? 'relevance' : '-created') : sort,
      language: languageTag(language) ?? language,
      licence: licence && licenceKey(licence),
    } as const;
    const { items, facets, ...page } = await this.catalog.search.search(request, viewerOf(caller));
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
