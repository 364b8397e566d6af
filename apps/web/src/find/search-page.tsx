import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { preloading, preloadObjects } from '../api/preload';
import { type ListQuery, objectsQuery, queryClient } from '../api/queries';
import { SelectableCards } from '../batch/selectable-cards';
import { Field, type Option, Options } from '../forms/fields';
import { rich, t } from '../language/messages';
import { useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';
import { type Counts, FacetList } from './facet-list';
import { facetsQuery } from './facet-names';
import { FeedLink } from './feed-link';
import { FiltersInForce } from './filters-in-force';
import { SearchBox } from './search-box';
import { addressWith, filterIn, isNarrowed, NO_FILTERS } from './search-filter';

const SORTS: Option[] = [
  ['-created', t('sort.recent')],
  ['-date', t('sort.newest')],
  ['date', t('sort.oldest')],
  ['title', t('field.title')],
];
const TIPS = [
  'search.tip-phrase',
  'search.tip-prefix',
  'search.tip-or',
  'search.tip-not',
  'search.tip-field',
] as const;

const listQueryOf = (search: URLSearchParams): ListQuery => ({
  ...filterIn(search),
  sort: (search.get('sort') || undefined) as ListQuery['sort'],
  facets: '*',
  histogram: 'true',
});

export const loadSearch = preloading((search) =>
  Promise.all([preloadObjects(listQueryOf(search), search), queryClient.query(facetsQuery)]),
);

/** The facets of the last answer stay while the next is awaited, so that a second value can be chosen at once. */
function useLastCounts(counts: Counts | undefined): Counts | undefined {
  const [last, setLast] = useState(counts);
  if (counts && counts !== last) setLast(counts);
  return counts ?? last;
}

export function SearchPage() {
  const [search, setSearch] = useSearchParams();
  const filter = filterIn(search);
  const { q = '' } = filter;
  useTitle(q ? `${q} · ${t('menu.search')}` : t('menu.search'));
  const query = useInfiniteQuery(objectsQuery(listQueryOf(search)));
  const counts = useLastCounts(query.data?.pages[0]);
  const hasFacets = Object.values(counts?.facets ?? {}).some((values) => values?.length);
  return (
    <>
      <div className="heading">
        <h1>{t('menu.search')}</h1>
        <FeedLink filter={filter} />
      </div>
      <SearchBox
        initial={q}
        onSearch={(text) => (text === q ? void query.refetch() : setSearch(addressWith(search, { q: text })))}
      />
      <Tips />
      <FiltersInForce />
      <div className={hasFacets ? 'with-facets' : undefined}>
        {counts && hasFacets && <FacetList counts={counts} />}
        <div>
          <Loaded query={query} waiting={t('search.waiting')} warnsOfStale>
            {({ pages }) => {
              const total = pages[0]?.total ?? 0;
              if (total === 0) return <NothingFound />;
              return (
                <>
                  <div className="heading">
                    <p role="status">{t('count.objects', { count: total })}</p>
                    <SortChoice />
                  </div>
                  <SelectableCards
                    objects={pages.flatMap(({ items }) => items)}
                    q={q}
                    filter={filter}
                    total={total}
                  />
                  <More of={query} isInAddress />
                </>
              );
            }}
          </Loaded>
        </div>
      </div>
    </>
  );
}

const code = (text: ReactNode) => <code>{text}</code>;

function Tips() {
  return (
    <details className="search-tips">
      <summary>{t('search.tips')}</summary>
      <ul>
        {TIPS.map((id) => (
          <li key={id}>{rich(id, { code })}</li>
        ))}
      </ul>
    </details>
  );
}

function SortChoice() {
  const [search, setSearch] = useSearchParams();
  const { q } = filterIn(search);
  const value = search.get('sort') || (q ? '' : '-created');
  return (
    <Field label={t('sort.label')}>
      {(ids) => (
        <select
          {...ids}
          value={value}
          onChange={({ target }) => setSearch(addressWith(search, { sort: target.value }))}
        >
          <Options value={value} options={q ? [['', t('sort.relevance')], ...SORTS] : SORTS} />
        </select>
      )}
    </Field>
  );
}

function NothingFound() {
  const [search] = useSearchParams();
  const filter = filterIn(search);
  return (
    <Empty title={filter.q || isNarrowed(filter) ? t('search.nothing') : t('home.empty')}>
      {filter.q && <p>{t('search.advice')}</p>}
      {isNarrowed(filter) && (
        <Link to={addressWith(search, NO_FILTERS)} rel="nofollow">
          {t('search.remove-filters')}
        </Link>
      )}
    </Empty>
  );
}
