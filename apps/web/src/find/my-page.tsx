import { useInfiniteQuery } from '@tanstack/react-query';
import { Link, useSearchParams } from 'react-router';
import { preloading, preloadObjects } from '../api/preload';
import { type ListQuery, objectsQuery, queryClient, sessionQuery, useUser } from '../api/queries';
import { DepositList, depositsQuery } from '../deposit/deposit-list';
import { t } from '../language/messages';
import { Cards } from '../parts/cards';
import { Tabs, useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';

const SHELVES = [
  { path: '/my', show: null, state: undefined, name: t('my.all'), none: t('my.none') },
  {
    path: '/my?show=published',
    show: 'published',
    state: 'Active',
    name: t('my.published'),
    none: t('my.none-published'),
  },
  {
    path: '/my?show=drafts',
    show: 'drafts',
    state: 'Inactive',
    name: t('my.drafts'),
    none: t('my.no-drafts'),
  },
  {
    path: '/my?show=deleted',
    show: 'deleted',
    state: 'Deleted',
    name: t('deleted.title'),
    none: t('my.none-deleted'),
  },
] as const;

const shelfOf = (search: URLSearchParams) =>
  SHELVES.find(({ show }) => show === search.get('show')) ?? SHELVES[0];

/** A Container stands for its members, except for those that were withdrawn or deleted by themselves. */
function filterOf(search: URLSearchParams, owner: string): ListQuery {
  const { state } = shelfOf(search);
  return {
    owner,
    state,
    sort: '-modified',
    enclosed: state === undefined || state === 'Active' ? 'false' : undefined,
  };
}

export const loader = preloading(async (search) => {
  const { user } = await queryClient.query(sessionQuery);
  if (user)
    await Promise.all([
      preloadObjects(filterOf(search, user.username), search),
      queryClient.query(depositsQuery),
    ]);
});

export function Component() {
  useTitle(t('menu.my'));
  const [search] = useSearchParams();
  const { path, none } = shelfOf(search);
  const query = useInfiniteQuery(objectsQuery(filterOf(search, useUser().username)));
  return (
    <>
      <div className="heading">
        <h1>{t('menu.my')}</h1>
        <Link className="button primary" to="/deposit">
          {t('my.new')}
        </Link>
      </div>
      <DepositList />
      <Tabs
        label={t('manage.state')}
        current={path}
        tabs={SHELVES.map((shelf) => [shelf.path, shelf.name])}
      />
      <Loaded query={query} warnsOfStale>
        {({ pages }) =>
          pages[0]?.total ? <Cards objects={pages.flatMap(({ items }) => items)} /> : <Empty title={none} />
        }
      </Loaded>
      <More of={query} isInAddress />
    </>
  );
}
