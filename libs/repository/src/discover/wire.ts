import type { CoreLayer } from '../core/wire.js';
import type { DeriveLayer } from '../derive/wire.js';
import type { PlatformLayer } from '../platform/wire.js';
import { Citations } from './citations.js';
import { ContentSearch } from './content-search.js';
import { Feeds } from './feeds.js';
import { Harvests } from './harvests.js';
import { OldAddresses } from './old-addresses.js';
import { Refusals } from './refusals.js';
import { Search } from './search.js';
import { SearchInside } from './search-inside.js';
import { Selections } from './selections.js';
import { Sparql } from './sparql/sparql.js';
import { Suggestions } from './suggestions.js';

export function wireDiscover(
  { settings, catalog, links }: PlatformLayer,
  core: CoreLayer,
  derive: DeriveLayer,
) {
  const { models, access, descriptions, vocabularies, authorities } = core.useCases;
  const search = new Search(catalog, access, models);
  const searchInside = new SearchInside(catalog, access, models, derive.paging, derive.textParts);
  return {
    search,
    searchInside,
    citations: new Citations(access, search, descriptions),
    feeds: new Feeds(search, descriptions, links),
    contentSearch: new ContentSearch(searchInside, derive.scenes, links),
    suggestions: new Suggestions({ models, access, descriptions, vocabularies, authorities, search }),
    selections: new Selections(catalog, access),
    harvests: new Harvests(core.archive, catalog, access, models, descriptions, derive.bookMets),
    refusals: new Refusals(catalog, access, models, descriptions, search),
    oldAddresses: new OldAddresses(catalog, access),
    sparql: new Sparql(catalog, settings.sparql),
  };
}
