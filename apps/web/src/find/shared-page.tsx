import { useInfiniteQuery } from '@tanstack/react-query';
import { preloading, preloadObjects } from '../api/preload';
import { type ListQuery, objectsQuery } from '../api/queries';
import { t } from '../language/messages';
import { Cards } from '../parts/cards';
import { useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';

const SHARED: ListQuery = { shared: 'true', sort: '-modified' };

export const loader = preloading((search) => preloadObjects(SHARED, search));

export function Component() {
  useTitle(t('menu.shared'));
  const query = useInfiniteQuery(objectsQuery(SHARED));
  return (
    <div className="stack">
      <h1>{t('menu.shared')}</h1>
      <p className="muted">{t('shared.intro')}</p>
      <Loaded query={query} warnsOfStale>
        {({ pages }) =>
          pages[0]?.total ? (
            <Cards objects={pages.flatMap(({ items }) => items)} />
          ) : (
            <Empty title={t('shared.none')} />
          )
        }
      </Loaded>
      <More of={query} isInAddress />
    </div>
  );
}
