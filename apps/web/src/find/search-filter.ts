// A search as the page's address has it. Its parameters are named as in the API.
import type { ListQuery } from '../api/queries';

/** Which objects a search finds, in the form that the API and a batch take. */
export type SearchFilter = Pick<
  ListQuery,
  'q' | 'syntax' | 'collection' | 'depth' | 'facet' | 'from' | 'until'
>;

/** A link can give one value of these as a parameter of its own. */
const SINGLE_FACETS = ['model', 'language', 'licence', 'access'];

const yearIn = (text: string | null): number | undefined =>
  text !== null && /^-?\d{1,9}$/.test(text) ? Number(text) : undefined;

export function filterIn(search: URLSearchParams): SearchFilter {
  const singles = SINGLE_FACETS.flatMap((name) => search.getAll(name).map((value) => `${name}:${value}`));
  const facet = [...new Set([...singles, ...search.getAll('facet')])].filter((one) => /^[^:]+:./s.test(one));
  return {
    q: search.get('q') || undefined,
    syntax: 'full',
    collection: search.get('collection') || undefined,
    depth: 'all',
    facet: facet.length > 0 ? facet : undefined,
    from: yearIn(search.get('from') ?? search.get('year')),
    until: yearIn(search.get('until') ?? search.get('year')),
  };
}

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
