import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { preloading, preloadObjects } from '../api/preload';
import { objectQuery, objectsQuery } from '../api/queries';
import { licenceName } from '../describe/vocabularies';
import { Field, type Option, Options } from '../forms/fields';
import { languageName, numberText } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import { Cards, modelName } from '../parts/cards';
import { useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';
import { SearchBox } from './search-box';

const FACETS: [name: string, title: string, nameOf: (value: string) => string][] = [
  ['model', t('field.kind'), modelName],
  ['collection', t('model.Collection'), String],
  ['year', t('facet.year'), String],
  ['language', t('language.switch'), languageName],
  ['licence', t('field.licence'), licenceName],
  ['access', t('access.label'), (value) => tIfKnown(`access.${value}`) ?? value],
];
const PARAMETERS = ['q', 'sort', ...FACETS.map(([name]) => name)];
const SORTS: Option[] = [
  ['-created', t('sort.recent')],
  ['-date', t('sort.newest')],
  ['date', t('sort.oldest')],
  ['title', t('field.title')],
];

type Given = Partial<Record<string, string>>;
type Facets = Partial<Record<string, { value: string; count: number; label?: string }[]>>;

const givenIn = (search: URLSearchParams): Given =>
  Object.fromEntries([...search].filter(([name, value]) => value && PARAMETERS.includes(name)));

const withChange = (given: Given, name: string, value: string): string =>
  `?${new URLSearchParams(Object.entries({ ...given, [name]: value }).flatMap(([key, one]) => (one ? [[key, one]] : [])))}`;

export const loadSearch = preloading((search) => preloadObjects(givenIn(search), search));

export function SearchPage() {
  const [search, setSearch] = useSearchParams();
  const given = givenIn(search);
  const { q = '', sort = '' } = given;
  useTitle(q ? `${q} · ${t('menu.search')}` : t('menu.search'));
  const query = useInfiniteQuery(objectsQuery(given));
  return (
    <>
      <h1>{t('menu.search')}</h1>
      <SearchBox
        initial={q}
        onSearch={(text) => (text === q ? void query.refetch() : setSearch(withChange(given, 'q', text)))}
      />
      <FiltersInForce given={given} />
      <Loaded query={query} waiting={t('search.waiting')} warnsOfStale>
        {({ pages }) => {
          const { total = 0, facets = {} } = pages[0] ?? {};
          if (total === 0) return <NothingFound given={given} />;
          const value = sort || (q ? '' : '-created');
          return (
            <div className="with-facets">
              <FacetList facets={facets} given={given} />
              <div>
                <div className="heading">
                  <p role="status">{t('count.objects', { count: total })}</p>
                  <Field label={t('sort.label')}>
                    {(ids) => (
                      <select
                        {...ids}
                        value={value}
                        onChange={({ target }) => setSearch(withChange(given, 'sort', target.value))}
                      >
                        <Options value={value} options={q ? [['', t('sort.relevance')], ...SORTS] : SORTS} />
                      </select>
                    )}
                  </Field>
                </div>
                <Cards objects={pages.flatMap(({ items }) => items)} />
                <More of={query} isInAddress />
              </div>
            </div>
          );
        }}
      </Loaded>
    </>
  );
}

function NothingFound({ given }: { given: Given }) {
  const { q = '' } = given;
  const isNarrowed = FACETS.some(([name]) => given[name]);
  return (
    <Empty title={q || isNarrowed ? t('search.nothing') : t('home.empty')}>
      {q && <p>{t('search.advice')}</p>}
      {isNarrowed && <Link to={withChange({}, 'q', q)}>{t('search.remove-filters')}</Link>}
    </Empty>
  );
}

/** On a phone the facets are folded away, and without hits there are none. */
function FiltersInForce({ given }: { given: Given }) {
  const { collection = '' } = given;
  const label = useQuery({ ...objectQuery(collection), enabled: collection !== '' }).data?.label;
  return (
    <ul className="chips filters" aria-label={t('search.filters')}>
      {FACETS.map(([name, title, nameOf]) => {
        const value = given[name];
        const text = value && `${title}: ${name === 'collection' ? (label ?? value) : nameOf(value)}`;
        return (
          text && (
            <li key={name}>
              <Link to={withChange(given, name, '')} aria-label={t('action.remove-named', { name: text })}>
                {text} ×
              </Link>
            </li>
          )
        );
      })}
    </ul>
  );
}

function FacetList({ facets, given }: { facets: Facets; given: Given }) {
  const [isWide] = useState(() => matchMedia('(min-width: 50rem)').matches);
  return (
    <details className="facets" open={isWide}>
      <summary>{t('search.narrow')}</summary>
      {FACETS.filter(([name]) => facets[name]?.length).map(([name, title, nameOf]) => (
        <section key={name}>
          <h2>{title}</h2>
          <ul>
            {facets[name]?.map(({ value, label = nameOf(value), count }) => {
              const isOn = given[name] === value;
              return (
                <li key={value}>
                  <Link to={withChange(given, name, isOn ? '' : value)} aria-current={isOn || undefined}>
                    <span>{label}</span> <small>{isOn ? `× ${t('search.remove')}` : numberText(count)}</small>
                  </Link>
                </li>
              );
            })}
          </ul>
        </section>
      ))}
    </details>
  );
}
