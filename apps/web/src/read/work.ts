import { queryOptions, useQueries } from '@tanstack/react-query';
import { api, body, type DigitalObject, type Schemas } from '../api/client';
import { queryClient } from '../api/queries';
import type { Scene } from '../look/manifest';

/** A page of a work, counted through the whole of it. One that is open is `pageInFile` of the object `pid`. */
export type Leaf = Schemas['ListedPage'];

/** What the reader shows. */
export interface Work {
  object: DigitalObject;
  total: number;
  isRightToLeft: boolean;
  isSearchable: boolean;
  /** Where they come from a manifest. Otherwise they are read in windows, as they are needed. */
  leaves?: Leaf[];
}

export const PAGES_IN_WINDOW = 200;

/** Windows count from 0. */
export const windowQuery = (pid: string, window: number) =>
  queryOptions({
    queryKey: ['pages', pid, window],
    queryFn: ({ signal }) => {
      const query = { from: window * PAGES_IN_WINDOW + 1, limit: PAGES_IN_WINDOW };
      return body(api.GET('/api/v1/objects/{pid}/pages', { params: { path: { pid }, query }, signal }));
    },
  });

/** A member's first page in a Book, or null. */
export const placeQuery = (book: string, member: string) =>
  queryOptions({
    queryKey: ['place', book, member],
    queryFn: async () => {
      for (let window = 0; ; window++) {
        const { total, items } = await queryClient.query(windowQuery(book, window));
        const leaf = items.find(({ pid }) => pid === member);
        if (leaf || (window + 1) * PAGES_IN_WINDOW >= total) return leaf ?? null;
      }
    },
  });

export const workOf = (
  object: DigitalObject,
  { total, direction, items }: { total: number; direction: string; items: Leaf[] },
): Work => ({
  object,
  total,
  isRightToLeft: direction === 'right-to-left',
  isSearchable: total > items.length || items.some(({ hasText }) => hasText),
});

export const workOfScenes = (object: DigitalObject, scenes: Scene[]): Work => ({
  object,
  total: scenes.length,
  isRightToLeft: false,
  isSearchable: false,
  leaves: scenes.map(({ label, image }, at) => ({
    page: at + 1,
    label: label || undefined,
    state: image ? 'open' : 'missing',
    pid: image?.pid,
    pageInFile: image?.page,
  })),
});

/** The leaves with these numbers, as far as they have arrived. */
export function useLeaves(work: Work, numbers: number[]) {
  const windows = work.leaves ? [] : numbers.map((page) => Math.floor((page - 1) / PAGES_IN_WINDOW));
  const queries = useQueries({
    queries: [...new Set(windows)].map((window) => windowQuery(work.object.pid, window)),
  });
  const known = work.leaves ?? queries.flatMap(({ data }) => data?.items ?? []);
  const failed = queries.find(({ data, error }) => error && !data);
  return {
    leaves: numbers.flatMap((number) => known.find(({ page }) => page === number) ?? []),
    error: failed?.error,
    retry: () => failed?.refetch(),
  };
}
