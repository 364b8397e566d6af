import { QueryClient, useInfiniteQuery, useMutation, useQuery } from '@tanstack/react-query';
import { useRef } from 'react';
import { useOutletContext } from 'react-router';
import { about, api, body, everyItem, type Schemas, withTag } from './client';
import type { operations } from './schema';

// Nothing is kept or fetched again unasked: a form's ETag must be that of what the form shows.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      retry: false,
      gcTime: 0,
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      networkMode: 'always',
    },
    mutations: { networkMode: 'always' },
  },
});

/** A write, after which all that is on the page is read again. */
export function useChange<Input = void, Result = unknown>(write: (input: Input) => Promise<Result>) {
  const running = useRef<{ input: Input; result: Promise<Result> }>(undefined);
  // The second click of a double click can come before the button is disabled.
  const writeOnce = (input: Input) => {
    if (running.current && running.current.input === input) return running.current.result;
    const result = write(input).finally(() => (running.current = undefined));
    running.current = { input, result };
    return result;
  };
  return useMutation({ mutationFn: writeOnce, onSuccess: () => queryClient.invalidateQueries() });
}

export function useSession() {
  return useQuery({
    queryKey: ['session'],
    queryFn: () => body(api.GET('/api/v1/session')),
    staleTime: 60_000,
  });
}

/** For pages behind `SignedIn`. */
export const useUser = () => useOutletContext<Schemas['User']>();

export function useObject(pid: string) {
  return useQuery({
    queryKey: ['object', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}', about(pid))),
  });
}

export function useAnnotations(pid: string) {
  return useQuery({
    queryKey: ['annotations', pid],
    queryFn: () => withTag(api.GET('/api/v1/objects/{pid}/annotations', about(pid))),
  });
}

export function useGroups() {
  return useQuery({
    queryKey: ['groups'],
    queryFn: () => everyItem((query) => api.GET('/api/v1/groups', { params: { query } })),
  });
}

export type ListQuery = NonNullable<operations['Objects_list']['parameters']['query']>;

const PAGED = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: ({ next }: { next: string | null }) => next ?? undefined,
};

export function useObjects(query: ListQuery) {
  return useInfiniteQuery({
    queryKey: ['objects', query],
    queryFn: ({ pageParam: cursor }) =>
      body(api.GET('/api/v1/objects', { params: { query: { limit: 24, ...query, cursor } } })),
    // The facets stay in place, and keep the focus, while the next result loads.
    placeholderData: (previous) => previous,
    ...PAGED,
  });
}

export function useMembers(pid: string, limit: number) {
  return useInfiniteQuery({
    queryKey: ['members', pid, limit],
    queryFn: ({ pageParam: cursor }) =>
      withTag(
        api.GET('/api/v1/objects/{pid}/members', { params: { path: { pid }, query: { limit, cursor } } }),
      ),
    ...PAGED,
  });
}

export function useModels() {
  return useQuery({
    queryKey: ['models'],
    queryFn: () => everyItem((query) => api.GET('/api/v1/models', { params: { query } })),
    staleTime: Infinity,
  });
}

/** A model, then its parents. Undefined until the models are known. */
export function useLineage(model: string): string[] | undefined {
  const models = useModels().data;
  const lineageOf = (id: string | undefined): string[] =>
    id ? [id, ...lineageOf(models?.find((one) => one.id === id)?.extends)] : [];
  return models && lineageOf(model);
}
