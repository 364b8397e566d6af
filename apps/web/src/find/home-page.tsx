import { queryOptions, useQuery } from '@tanstack/react-query';
import { Link, useNavigate } from 'react-router';
import { api, body, type Summary, unlessGone } from '../api/client';
import { preloading } from '../api/preload';
import {
  levelOf,
  lineageOf,
  type ListQuery,
  modelsQuery,
  objectQuery,
  queryClient,
  useSession,
} from '../api/queries';
import { t } from '../language/messages';
import { Cards } from '../parts/cards';
import { useTitle } from '../parts/layout';
import { Empty, Loaded } from '../parts/notices';
import { site } from '../site';
import { SearchBox } from './search-box';
import { Markdown, sitePageQuery } from './site-page';

const MAX_MODELS_LEFT_OUT = 50;

const latest = async (filter: ListQuery): Promise<Summary[]> =>
  (await body(api.GET('/api/v1/objects', { params: { query: { state: 'Active', ...filter } } }))).items;

async function readRecent(): Promise<Summary[]> {
  const models = await queryClient.query(modelsQuery);
  const others = models.filter(({ id }) =>
    lineageOf(models, id).some((one) => ['Collection', 'Rights'].includes(one)),
  );
  return latest({
    notModel: others
      .slice(0, MAX_MODELS_LEFT_OUT)
      .map(({ id }) => id)
      .join(),
    limit: 12,
  });
}

/** One that has been withdrawn or deleted is left out. */
async function readFeatured(): Promise<Summary[]> {
  const objects = await Promise.all(
    site.featured.map((pid) => queryClient.query(objectQuery(pid)).catch(unlessGone)),
  );
  return objects.flatMap((object) => (object?.public ? [object] : []));
}

const shelvesQuery = queryOptions({
  queryKey: ['home'],
  queryFn: async () => {
    const [recent, featured, collections] = await Promise.all([
      readRecent(),
      readFeatured(),
      latest({ model: 'Collection', limit: 4 }),
    ]);
    const all = { path: '/search?model=Collection', all: t('home.all-collections') };
    return [
      { title: t('home.featured'), ...all, objects: featured },
      { title: t('sort.recent'), path: '/search', all: t('home.all-objects'), objects: recent },
      { title: t('home.collections'), ...all, objects: featured.length > 0 ? [] : collections },
    ].filter(({ objects }) => objects.length > 0);
  },
});

export const loadHome = preloading(() =>
  Promise.all([
    queryClient.query(shelvesQuery),
    site.hasHomeText && queryClient.query(sitePageQuery('home')),
  ]),
);

export function HomePage() {
  useTitle(undefined);
  const navigate = useNavigate();
  const user = useSession().data?.user;
  const text = useQuery({ ...sitePageQuery('home'), enabled: site.hasHomeText });
  return (
    <>
      <section className="hero">
        <h1>{site.name}</h1>
        {site.hasHomeText ? (
          <Loaded query={text}>{(page) => <Markdown page={page} />}</Loaded>
        ) : (
          <p className="lead">{t('home.lead')}</p>
        )}
        <SearchBox onSearch={(q) => void navigate(`/search?${new URLSearchParams({ q })}`)} />
      </section>
      <Loaded query={useQuery(shelvesQuery)} warnsOfStale>
        {(shelves) =>
          shelves.length === 0 ? (
            <Empty title={t('home.empty')}>
              {(!user || levelOf(user) !== 'read') && (
                <Link className="button primary" to="/deposit">
                  {user ? t('home.first') : t('home.sign-in')}
                </Link>
              )}
            </Empty>
          ) : (
            shelves.map(({ title, path, all, objects }) => (
              <section key={title}>
                <div className="heading">
                  <h2>{title}</h2>
                  <Link to={path}>{all}</Link>
                </div>
                <Cards objects={objects} />
              </section>
            ))
          )
        }
      </Loaded>
    </>
  );
}
