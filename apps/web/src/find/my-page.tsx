import { Link, useSearchParams } from 'react-router';
import { useObjects, useUser } from '../api/queries';
import { Cards } from '../parts/cards';
import { Tabs, useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';

const SHELVES = [
  { show: null, name: 'All', state: undefined, none: 'You have not deposited anything yet.' },
  { show: 'published', name: 'Published', state: 'Active', none: 'You have published nothing.' },
  { show: 'drafts', name: 'Drafts', state: 'Inactive', none: 'You have no drafts.' },
  { show: 'deleted', name: 'Deleted', state: 'Deleted', none: 'You have deleted nothing.' },
] as const;

export function MyPage() {
  useTitle('My objects');
  const [parameters] = useSearchParams();
  const { state, none } = SHELVES.find(({ show }) => show === parameters.get('show')) ?? SHELVES[0];
  const query = useObjects({ owner: useUser().username, state, sort: '-modified' });
  return (
    <>
      <div className="heading">
        <h1>My objects</h1>
        <Link className="button primary" to="/deposit">
          New deposit
        </Link>
      </div>
      <Tabs label="State" tabs={SHELVES.map(({ show, name }) => [show ? `/my?show=${show}` : '/my', name])} />
      <Loaded query={query}>
        {({ pages }) =>
          pages[0]?.total ? <Cards objects={pages.flatMap(({ items }) => items)} /> : <Empty title={none} />
        }
      </Loaded>
      <More of={query} />
    </>
  );
}
