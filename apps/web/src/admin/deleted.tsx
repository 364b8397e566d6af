import { useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { objectsQuery } from '../api/queries';
import { SearchBox } from '../find/search-box';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Title, titleOf } from '../language/texts';
import { PurgeButton, RestoreButton } from '../parts/deleting';
import { Empty, Loaded, More, Success } from '../parts/notices';
import { detailPath } from '../site';

/** Everybody's deleted objects. Those that were purged are in no list. */
export function DeletedObjects() {
  const [search, setSearch] = useSearchParams();
  const q = search.get('q') ?? '';
  const owner = search.get('owner') ?? undefined;
  const query = useInfiniteQuery(objectsQuery({ state: 'Deleted', sort: '-modified', q, owner }));
  const [done, setDone] = useState<string>();
  return (
    <>
      <SearchBox initial={q} onSearch={(text) => setSearch({ q: text })} />
      <Loaded query={query} warnsOfStale>
        {({ pages }) =>
          pages[0]?.total ? (
            <ul className="lines">
              {pages
                .flatMap(({ items }) => items)
                .map((object) => {
                  const { pid, lastModified, lastModifiedBy } = object;
                  const label = titleOf(object).value;
                  return (
                    <li key={pid}>
                      <span className="grow">
                        <Link to={detailPath(pid)}>
                          <Title object={object} />
                        </Link>
                        <small>
                          {pid} ·{' '}
                          <Link to={`?${new URLSearchParams({ owner: object.owner })}`}>{object.owner}</Link>{' '}
                          · {joined(t('deleted.by', { name: lastModifiedBy }), timeText(lastModified))}
                        </small>
                      </span>
                      <RestoreButton
                        pid={pid}
                        version={object.version}
                        label={label}
                        className="small"
                        onDone={() => setDone(t('restore.done', { label }))}
                      />
                      <PurgeButton
                        pid={pid}
                        version={object.version}
                        label={label}
                        className="small"
                        onDone={() => setDone(t('purge.done', { label }))}
                      />
                    </li>
                  );
                })}
            </ul>
          ) : (
            <Empty title={q || owner ? t('search.nothing') : t('deleted.none')} />
          )
        }
      </Loaded>
      <More of={query} />
      <Success isFloating>{done}</Success>
    </>
  );
}
