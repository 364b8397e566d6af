import { useInfiniteQuery } from '@tanstack/react-query';
import { Link, useSearchParams } from 'react-router';
import { preloading, preloadObjects } from '../api/preload';
import { levelOf, type ListQuery, objectsQuery, queryClient, sessionQuery, useUser } from '../api/queries';
import { SelectableCards } from '../batch/selectable-cards';
import { DepositList, depositsQuery } from '../deposit/deposit-list';
import { t } from '../language/messages';
import { Tabs, useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';
import { OwnHolds } from './own-holds';

interface Shelf {
  show?: string;
  filter: ListQuery;
  name: string;
  none: string;
}

// A Container stands for its members, except for those that were withdrawn or deleted by themselves.
const ALL: Shelf = { filter: { enclosed: 'false' }, name: t('my.all'), none: t('my.none') };
const SHELVES: Shelf[] = [
  ALL,
  {
    show: 'published',
    filter: { state: 'Active', enclosed: 'false' },
    name: t('my.published'),
    none: t('my.none-published'),
  },
  { show: 'drafts', filter: { state: 'Inactive' }, name: t('my.drafts'), none: t('my.no-drafts') },
  {
    show: 'submitted',
    filter: { review: 'submitted' },
    name: t('review.submitted'),
    none: t('my.none-submitted'),
  },
  {
    show: 'returned',
    filter: { state: 'Inactive', review: 'returned' },
    name: t('review.returned'),
    none: t('my.none-returned'),
  },
  {
    show: 'private',
    filter: { access: 'private', enclosed: 'false' },
    name: t('access.private'),
    none: t('my.none-private'),
  },
  { show: 'deleted', filter: { state: 'Deleted' }, name: t('deleted.title'), none: t('my.none-deleted') },
];

const shelfOf = (search: URLSearchParams): Shelf =>
  SHELVES.find(({ show }) => show === search.get('show')) ?? ALL;
const pathOf = ({ show }: Shelf): string => (show ? `/my?show=${show}` : '/my');

/** Which objects the page lists, in the form that the API and a batch take. */
const filterOf = (search: URLSearchParams, owner: string): ListQuery => ({
  owner,
  ...shelfOf(search).filter,
});
const sorted = (filter: ListQuery): ListQuery => ({ ...filter, sort: '-modified' });

export const loader = preloading(async (search) => {
  const { user } = await queryClient.query(sessionQuery);
  if (user)
    await Promise.all([
      preloadObjects(sorted(filterOf(search, user.username)), search),
      queryClient.query(depositsQuery),
    ]);
});

export function Component() {
  useTitle(t('menu.my'));
  const [search] = useSearchParams();
  const shelf = shelfOf(search);
  const user = useUser();
  const filter = filterOf(search, user.username);
  const query = useInfiniteQuery(objectsQuery(sorted(filter)));
  return (
    <>
      <div className="heading">
        <h1>{t('menu.my')}</h1>
        {levelOf(user) !== 'read' && (
          <div className="actions">
            <Link to="/statistics">{t('statistics.title')}</Link>
            <Link to="/batches">{t('batch.all')}</Link>
            <Link className="button primary" to="/deposit">
              {t('my.new')}
            </Link>
          </div>
        )}
      </div>
      {!user.admin && <OwnHolds />}
      <DepositList />
      <Tabs
        label={t('manage.state')}
        current={pathOf(shelf)}
        tabs={SHELVES.map((one) => [pathOf(one), one.name])}
      />
      <Loaded query={query} warnsOfStale>
        {({ pages }) =>
          pages[0]?.total ? (
            <SelectableCards
              objects={pages.flatMap(({ items }) => items)}
              filter={filter}
              total={pages[0].total}
            />
          ) : (
            <Empty title={shelf.none} />
          )
        }
      </Loaded>
      <More of={query} isInAddress />
    </>
  );
}
