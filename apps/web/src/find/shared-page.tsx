import { useInfiniteQuery } from '@tanstack/react-query';
import { preloading, preloadObjects } from '../api/preload';
import { type ListQuery, objectsQuery } from '../api/queries';
import { SelectableCards } from '../batch/selectable-cards';
import { t } from '../language/messages';
import { useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';

const SHARED: ListQuery = { shared: 'true' };
const SORTED: ListQuery = { ...SHARED, sort: '-modified' };

export const loader = preloading((search) => preloadObjects(SORTED, search));

export function Component() {
  useTitle(t('menu.shared'));
  const query = useInfiniteQuery(objectsQuery(SORTED));
  return (
    <div className="stack">
      <h1>{t('menu.shared')}</h1>
      <p className="muted">{t('shared.intro')}</p>
      <Loaded query={query} warnsOfStale>
        {({ pages }) =>
          pages[0]?.total ? (
            <SelectableCards
              objects={pages.flatMap(({ items }) => items)}
              filter={SHARED}
              total={pages[0].total}
            />
          ) : (
            <Empty title={t('shared.none')} />
          )
        }
      </Loaded>
      <More of={query} isInAddress />
    </div>
  );
}
