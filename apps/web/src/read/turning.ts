import { useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { Side } from './gestures';
import type { Hits } from './hits';
import { ordinalIn, usePlace } from './place';
import { type PageLabel, spreadOf } from './spreads';
import { placeQuery, type Work } from './work';

/** Hits are read on as far as the open page, to be marked there, but not without end. */
const MAX_HITS_AHEAD = 2000;

/** Which pages are open, and the ways to others. The address's `page` counts, or else its hit's or its `member`'s. */
export function useTurning(
  { object, total, isRightToLeft }: Work,
  hits: Hits,
  labels: PageLabel[],
  isDouble: boolean,
) {
  const [parameters, move] = usePlace();
  const direct = ordinalIn(parameters, 'page') ?? hits.current?.page;
  // A search can find a Book by the description of one of its pages, which gives no hit in the text.
  const member = direct === undefined && !hits.isWaiting ? parameters.get('member') : null;
  const place = useQuery({ ...placeQuery(object.pid, member ?? ''), enabled: member !== null });
  const named = direct ?? place.data?.page;
  const page = Math.min(named ?? 1, total);
  const isWaiting = named === undefined && (hits.isWaiting || place.isLoading);
  const shown = spreadOf(page, total, isDouble);
  const first = Math.min(...shown);
  const last = Math.max(...shown);
  const previous = first > 1 ? Math.min(...spreadOf(first - 1, total, isDouble)) : undefined;
  const next = last < total ? last + 1 : undefined;
  const go = (wanted: number) => move({ page: wanted });
  const byPage = useMemo(() => new Map(labels.map((one) => [one.page, one.label])), [labels]);
  const taken = useMemo(() => new Set(byPage.values()), [byPage]);

  // A search that finds nothing, or is cleared, leaves the reader where they were.
  const lastNamed = useRef<number>(undefined);
  const goBack = useEffectEvent(go);
  useEffect(() => {
    if (named !== undefined) lastNamed.current = named;
    else if (!isWaiting && lastNamed.current) goBack(lastNamed.current);
  }, [named, isWaiting]);

  const { items, query } = hits;
  const { hasNextPage, isFetching, error, data, fetchNextPage } = query;
  const lacksHits = hasNextPage && items.length < MAX_HITS_AHEAD && (items.at(-1)?.page ?? 0) <= last;
  useEffect(() => {
    if (lacksHits && !isFetching && !error) void fetchNextPage({ cancelRefetch: false });
  }, [lacksHits, isFetching, error, data, fetchNextPage]);

  return {
    page,
    total,
    isRightToLeft,
    /** In reading order. None while the hit that decides is awaited. */
    shown: isWaiting ? [] : shown,
    previous,
    next,
    labels,
    /** A page without a label goes by its number, in brackets if that is another page's label. */
    labelOf: (number: number) =>
      byPage.get(number) || (taken.has(String(number)) ? `[${number}]` : String(number)),
    go,
    turn: (side: Side) => {
      const wanted = (side === 'left') === isRightToLeft ? next : previous;
      if (wanted) go(wanted);
    },
  };
}

export type Turning = ReturnType<typeof useTurning>;

/** Left and right turn pages from anywhere. The keys that otherwise scroll do so only from the picture and its bar. */
export function useTurningKeys({ total, previous, next, go, turn }: Turning): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
    if (total === 1 || altKey || ctrlKey || metaKey || shiftKey || !(target instanceof Element)) return;
    if (target.closest('input, textarea, select, dialog')) return;
    const jumps: Partial<Record<string, number>> = { PageUp: previous, PageDown: next, Home: 1, End: total };
    const wanted = target.closest('.zoom, .reader-bar') && jumps[key];
    const side = key === 'ArrowLeft' ? 'left' : key === 'ArrowRight' && 'right';
    if (!wanted && !side) return;
    event.preventDefault();
    // A key that is held would ask for every page, and Safari refuses so many changes of the address.
    if (event.repeat) return;
    if (wanted) go(wanted);
    else if (side) turn(side);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
