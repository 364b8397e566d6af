import { useInfiniteQuery } from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import { api, body, type Schemas } from '../api/client';
import { PAGED } from '../api/queries';
import { ordinalIn, usePlace } from './place';

export type Hit = Schemas['InsideHit'];

const HITS_IN_ANSWER = 50;
/** A place that the reader went to by hand. It counts before the hit, until the next hit is chosen. */
const NO_OWN_PLACE = {
  page: undefined,
  t: undefined,
  section: undefined,
  member: undefined,
  play: undefined,
  track: undefined,
};

/** The search inside an object that the address asks for with `q`, and the hit that it names with `hit`. */
export function useHits(pid: string) {
  const [parameters, move] = usePlace();
  const q = parameters.get('q')?.trim() ?? '';
  const query = useInfiniteQuery({
    queryKey: ['hits', pid, q],
    queryFn: ({ pageParam: cursor, signal }) =>
      body(
        api.GET('/api/v1/objects/{pid}/search', {
          params: { path: { pid }, query: { q, limit: HITS_IN_ANSWER, cursor } },
          signal,
        }),
      ),
    ...PAGED,
    enabled: q !== '',
  });
  const { data, error, hasNextPage, isFetching, fetchNextPage } = query;
  const items = useMemo(() => data?.pages.flatMap((page) => page.items) ?? [], [data]);
  const wanted = ordinalIn(parameters, 'hit') ?? 1;
  const isBehind = hasNextPage && items.length < wanted;
  useEffect(() => {
    if (isBehind && !isFetching && !error) void fetchNextPage({ cancelRefetch: false });
  }, [isBehind, isFetching, error, data, fetchNextPage]);
  const number = isBehind ? wanted : Math.min(wanted, items.length);
  return {
    q,
    query,
    /** Those that are read so far, in reading order. */
    items,
    /** Of the current hit, from 1. */
    number,
    current: items[number - 1],
    /** Whether the current hit is still on its way. */
    isWaiting: q !== '' && !error && (!data || isBehind),
    search: (text: string) => {
      if (text === q && text) void query.refetch();
      move({ q: text || undefined, hit: undefined, ...(text && NO_OWN_PLACE) });
    },
    goTo: (hit: number) => move({ hit, ...NO_OWN_PLACE }),
  };
}

export type Hits = ReturnType<typeof useHits>;
