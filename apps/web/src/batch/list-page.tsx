import { useInfiniteQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body } from '../api/client';
import { PAGED } from '../api/queries';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';
import { Purpose, tallyOf } from './words';

export function Component() {
  useTitle(t('batch.all'));
  const query = useInfiniteQuery({
    queryKey: ['batches'],
    queryFn: ({ pageParam: cursor }) => body(api.GET('/api/v1/batches', { params: { query: { cursor } } })),
    ...PAGED,
  });
  return (
    <div className="stack batch">
      <h1>{t('batch.all')}</h1>
      <Loaded query={query} warnsOfStale>
        {({ pages }) =>
          pages[0]?.total ? (
            <ul className="lines">
              {pages
                .flatMap(({ items }) => items)
                .map((batch) => (
                  <li key={batch.id}>
                    <div className="grow">
                      <Link to={`/batches/${batch.id}`}>{timeText(batch.created ?? '')}</Link>
                      <Purpose batch={batch} />
                      <small>
                        {joined(
                          batch.owner,
                          tallyOf(batch),
                          batch.state !== 'done' && t(`batch.is.${batch.state}`),
                        )}
                      </small>
                    </div>
                  </li>
                ))}
            </ul>
          ) : (
            <Empty title={t('batch.none')}>
              <p>{t('batch.none-hint')}</p>
            </Empty>
          )
        }
      </Loaded>
      <More of={query} />
    </div>
  );
}
