// A search as the search page's address has it, and as the query of another address.

/** A link can give one value of these as a parameter of its own. */
const SINGLE_FACETS = ['model', 'language', 'licence', 'access'];

const yearIn = (text: string | null): number | undefined =>
  text !== null && /^-?\d{1,9}$/.test(text) ? Number(text) : undefined;

export function filterIn(search: URLSearchParams) {
  const singles = SINGLE_FACETS.flatMap((name) => search.getAll(name).map((value) => `${name}:${value}`));
  const facet = [...new Set([...singles, ...search.getAll('facet')])].filter((one) => /^[^:]+:./s.test(one));
  return {
    q: search.get('q') || undefined,
    syntax: 'full' as const,
    collection: search.get('collection') || undefined,
    depth: 'all' as const,
    facet: facet.length > 0 ? facet : undefined,
    from: yearIn(search.get('from') ?? search.get('year')),
    until: yearIn(search.get('until') ?? search.get('year')),
  };
}

export function queryOfFilter(
  filter: Record<string, string | number | string[] | null | undefined>,
): URLSearchParams {
  return new URLSearchParams(
    Object.entries(filter).flatMap(([name, values]) =>
      [values ?? []].flat().map((value): [string, string] => [name, String(value)]),
    ),
  );
}
