import type { Box, Span } from '@scrinium/model';
import { useInfiniteQuery } from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import { read } from '../api/client';
import { PAGED } from '../api/queries';
import { objectUrl } from '../site';
import { ordinalIn, usePlace } from './place';

export interface Hit extends Span {
  pid: string;
  datastream: string;
  snippet: string;
  match: string;
  page?: number;
  boxes: Box[];
  section?: number;
  start?: number;
  end?: number;
}

const HITS_IN_ANSWER = 50;
/** A place that the reader went to by hand. It counts before the hit, until the next hit is chosen. */
const NO_OWN_PLACE = { page: undefined, t: undefined, section: undefined };

/** The search inside an object that the address asks for with `q`, and the hit that it names with `hit`. */
export function useHits(pid: string) {
  const [parameters, move] = usePlace();
  const q = parameters.get('q')?.trim() ?? '';
  const query = useInfiniteQuery({
    queryKey: ['hits', pid, q],
    queryFn: async ({ pageParam: cursor, signal }) => {
      const asked = new URLSearchParams({ q, limit: String(HITS_IN_ANSWER), ...(cursor && { cursor }) });
      const answer = await read(objectUrl(pid, `search?${asked}`), signal);
      return (await answer.json()) as { items: Hit[]; next: string | null };
    },
    ...PAGED,
    enabled: q !== '',
  });
  const { data, error, hasNextPage, isFetching, fetchNextPage } = query;
  const items = useMemo(() => data?.pages.flatMap((page) => page.items) ?? [], [data]);
  const wanted = ordinalIn(parameters, 'hit') ?? 1;
  const isBehind = hasNextPage && items.length < wanted;
  useEffect(() => {
    if (isBehind && !isFetching && !error) void fetchNextPage();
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
