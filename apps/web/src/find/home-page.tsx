import { Link, useNavigate } from 'react-router';
import { useObjects, useSession } from '../api/queries';
import { Cards } from '../parts/cards';
import { useTitle } from '../parts/layout';
import { Empty, Loaded } from '../parts/notices';
import { site } from '../site';
import { SearchBox } from './search-box';

export function HomePage() {
  useTitle(undefined);
  const navigate = useNavigate();
  const user = useSession().data?.user;
  const recent = useObjects({ state: 'Active', limit: 24 });
  const collections =
    useObjects({ state: 'Active', model: 'Collection', limit: 4 }).data?.pages[0]?.items ?? [];
  return (
    <>
      <section className="hero">
        <h1>{site.name}</h1>
        <p className="lead">Pictures, recordings and documents, kept for good.</p>
        <SearchBox onSearch={(q) => void navigate(`/search?${new URLSearchParams({ q })}`)} />
      </section>
      <Loaded query={recent}>
        {({ pages }) => {
          const objects = (pages[0]?.items ?? [])
            .filter(({ model }) => !['Collection', 'Rights'].includes(model))
            .slice(0, 12);
          if (objects.length + collections.length === 0) {
            return (
              <Empty title="Nothing has been published yet.">
                <Link className="button primary" to="/deposit">
                  {user ? 'Deposit the first object' : 'Sign in to deposit'}
                </Link>
              </Empty>
            );
          }
          const shelves = [
            { title: 'Recently added', path: '/search', all: 'All objects', objects },
            {
              title: 'Collections',
              path: '/search?model=Collection',
              all: 'All collections',
              objects: collections,
            },
          ];
          return shelves.map(
            (shelf) =>
              shelf.objects.length > 0 && (
                <section key={shelf.title}>
                  <div className="heading">
                    <h2>{shelf.title}</h2>
                    <Link to={shelf.path}>{shelf.all}</Link>
                  </div>
                  <Cards objects={shelf.objects} />
                </section>
              ),
          );
        }}
      </Loaded>
    </>
  );
}
