// A search as the page's address has it. Its parameters are named as in the API.
import { filterIn } from '@scrinium/model';
import type { ListQuery } from '../api/queries';

/** Which objects a search finds, in the form that the API and a batch take. */
export type SearchFilter = Pick<
  ListQuery,
  'q' | 'syntax' | 'collection' | 'depth' | 'facet' | 'from' | 'until'
>;

export { filterIn };

/** The address of this search with a change. A share link's token stays for as long as its Collection does. */
export function addressWith(search: URLSearchParams, change: SearchFilter & { sort?: string }): string {
  const {
    q,
    collection,
    facet = [],
    from,
    until,
    sort,
  } = {
    ...filterIn(search),
    sort: search.get('sort'),
    ...change,
  };
  const share = collection && search.get('share');
  const single = Object.entries({ q, collection, from, until, sort, share }).flatMap(([name, value]) =>
    value || value === 0 ? [[name, String(value)]] : [],
  );
  return `?${new URLSearchParams([...single, ...facet.map((choice) => ['facet', choice])])}`;
}

/** The filter's choices with this one added, or taken out if it is there. */
export const toggled = ({ facet = [] }: SearchFilter, choice: string): SearchFilter => ({
  facet: facet.includes(choice) ? facet.filter((one) => one !== choice) : [...facet, choice],
});

export const NO_YEARS: SearchFilter = { from: undefined, until: undefined };
export const NO_FILTERS: SearchFilter = { ...NO_YEARS, collection: undefined, facet: undefined };

export const isNarrowed = ({ collection, facet, from, until }: SearchFilter): boolean =>
  (collection ?? facet ?? from ?? until) !== undefined;
