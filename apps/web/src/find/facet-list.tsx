import { foldText } from '@scrinium/model';
import { useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { api, body } from '../api/client';
import { PAGED } from '../api/queries';
import { numberText } from '../language/formats';
import { t } from '../language/messages';
import { useDebounced } from '../parts/debounce';
import { Loaded, More } from '../parts/notices';
import { type Facet, useFacets } from './facet-names';
import { addressWith, filterIn, toggled } from './search-filter';
import { type Bar, YearFacet } from './year-facet';

/** A longer list can be searched. */
const SHORT_LIST = 8;
const MAX_VALUES = 1000;

interface Value {
  value: string;
  count: number;
  label?: string;
}

export interface Counts {
  facets: Partial<Record<string, Value[]>>;
  histogram?: Bar[];
}

export function FacetList({ counts: { facets, histogram = [] } }: { counts: Counts }) {
  const [isWide] = useState(() => matchMedia('(min-width: 50rem)').matches);
  const { collection } = filterIn(useSearchParams()[0]);
  // All hits are in the Collection that is being searched, so it narrows nothing.
  const valuesOf = (name: string) =>
    facets[name]?.filter(({ value }) => name !== 'collection' || value !== collection) ?? [];
  const shown = useFacets(Object.keys(facets).filter((name) => name !== 'year' && valuesOf(name).length > 0));
  return (
    <details className="facets" open={isWide}>
      <summary>{t('search.narrow')}</summary>
      <YearFacet bars={histogram} />
      {shown.map((facet) => (
        <FacetSection key={facet.name} facet={facet} values={valuesOf(facet.name)} />
      ))}
    </details>
  );
}

function FacetSection({ facet, values }: { facet: Facet; values: Value[] }) {
  const [text, setText] = useState('');
  const contains = useDebounced(text.trim());
  return (
    <section aria-label={facet.title}>
      <h2>{facet.title}</h2>
      {(values.length > SHORT_LIST || text) && (
        <input
          type="search"
          dir="auto"
          maxLength={200}
          aria-label={t('search.within', { name: facet.title })}
          placeholder={t('search.within-short')}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      )}
      {contains ? <Contained facet={facet} contains={contains} /> : <Values facet={facet} values={values} />}
    </section>
  );
}

/** The server searches the values, unless it is the page that names them. */
function Contained({ facet, contains }: { facet: Facet; contains: string }) {
  const [search] = useSearchParams();
  const { name, nameOf } = facet;
  const filter = filterIn(search);
  // The facet's own choices change none of its counts, so choosing a value leaves the list as it is.
  const others = filter.facet?.filter((choice) => !choice.startsWith(`${name}:`)) ?? [];
  const asked = { ...filter, facet: others, ...(nameOf ? { limit: MAX_VALUES } : { contains }) };
  const query = useInfiniteQuery({
    queryKey: ['facet', name, asked],
    queryFn: ({ pageParam: cursor, signal }) =>
      body(
        api.GET('/api/v1/facets/{name}', { params: { path: { name }, query: { ...asked, cursor } }, signal }),
      ),
    ...PAGED,
  });
  const fits = ({ value }: Value) => !nameOf || foldText(nameOf(value)).includes(foldText(contains));
  return (
    <>
      <Loaded query={query}>
        {({ pages }) => {
          const values = pages.flatMap(({ items }) => items).filter(fits);
          if (values.length > 0) return <Values facet={facet} values={values} />;
          return (
            <p className="muted" role="status">
              {t('search.no-value')}
            </p>
          );
        }}
      </Loaded>
      <More of={query} />
    </>
  );
}

function Values({ facet: { name, nameOf = String }, values }: { facet: Facet; values: Value[] }) {
  const [search] = useSearchParams();
  const filter = filterIn(search);
  return (
    <ul className="facet-values">
      {values.map(({ value, label = nameOf(value), count }) => {
        const choice = `${name}:${value}`;
        return (
          <li key={value}>
            <Link
              to={addressWith(search, toggled(filter, choice))}
              rel="nofollow"
              aria-current={filter.facet?.includes(choice) || undefined}
              preventScrollReset
            >
              <span className="facet-value" dir="auto">
                {label}
              </span>{' '}
              <small>{numberText(count)}</small>
            </Link>
          </li>
        );
      })}
    </ul>
  );
}
