import { wordingIn } from '@scrinium/model';
import { queryOptions, useQuery } from '@tanstack/react-query';
import { api, body, type Schemas } from '../api/client';
import { languageName, licenceName } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import { modelName } from '../parts/cards';
import { site } from '../site';

/** A facet in the reader's language. */
export interface Facet {
  name: string;
  title: string;
  /** For a facet whose values the page names itself, as the server has only codes or another language. */
  nameOf?: ((value: string) => string) | undefined;
}

const FIRST: Facet[] = [
  { name: 'model', title: t('field.kind'), nameOf: modelName },
  { name: 'collection', title: t('model.Collection') },
];
const LAST: Facet[] = [
  { name: 'language', title: t('language.switch'), nameOf: (value) => languageName(value) },
  { name: 'licence', title: t('field.licence'), nameOf: licenceName },
  { name: 'access', title: t('access.label'), nameOf: (value) => tIfKnown(`access.${value}`) ?? value },
];

export const facetsQuery = queryOptions({
  queryKey: ['facets'],
  queryFn: async () => (await body(api.GET('/api/v1/facets'))).items,
  staleTime: 60_000,
});

function facetOf({ name, label, terms }: Schemas['Facet']): Facet {
  const termName = (value: string) => {
    const term = terms?.find((one) => Object.values(one.label).includes(value));
    return term ? wordingIn(term.label, site.locale) : value;
  };
  return { name, title: wordingIn(label, site.locale), nameOf: terms && termName };
}

/** In the order of the page. Of `names`, those whose declarations could not be read go by their bare names. */
export function useFacets(names: string[]): Facet[] {
  const declared = useQuery(facetsQuery).data?.map(facetOf) ?? [];
  const known = [...FIRST, ...declared, ...LAST];
  const others = [...new Set(names)].filter((name) => !known.some((facet) => facet.name === name));
  const titled = others.map((name) => ({ name, title: name === 'year' ? t('facet.year') : name }));
  return [...known, ...titled].filter(({ name }) => names.includes(name));
}
