import {
  infiniteQueryOptions,
  QueryClient,
  queryOptions,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { useOutletContext } from 'react-router';
import { about, api, body, everyItem, readSession, type Schemas, withTag } from './client';
import { codeOf, Problem } from './problem';
import type { operations } from './schema';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      retry: false,
      // Long enough that a page does not ask again for what its route's loader has just read.
      staleTime: 2000,
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      networkMode: 'always',
    },
    mutations: { networkMode: 'always' },
  },
});

/** A write, after which all that is on the page is read again. So it is after a failure: only the answer may be lost. */
export function useChange<Input = void, Result = unknown>(write: (input: Input) => Promise<Result>) {
  return useMutation({
    mutationFn: write,
    onSuccess: () => queryClient.invalidateQueries(),
    // Without its session, the page would be read again as a visitor's.
    onError: (error) => {
      if (error instanceof Problem && codeOf(error) !== 'unauthenticated')
        void queryClient.invalidateQueries();
    },
  });
}

export const sessionQuery = queryOptions({
  queryKey: ['session'],
  queryFn: readSession,
  staleTime: 60_000,
  // A visitor may have signed in, in another tab.
  refetchOnWindowFocus: ({ state }) => !state.data?.user && 'always',
});

export const useSession = () => useQuery(sessionQuery);

/** For pages behind `SignedIn`. */
export const useUser = () => useOutletContext<Schemas['User']>();

/** The most that an account does, whatever its roles. */
export const levelOf = ({ admin, may }: Schemas['User']) => (admin ? 'publish' : may);

export const objectQuery = (pid: string) =>
  queryOptions({
    queryKey: ['object', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}', about(pid))),
  });

export const descriptionQuery = (pid: string) =>
  queryOptions({
    queryKey: ['description', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/description', about(pid))),
  });

export const holdersQuery = (pid: string) =>
  queryOptions({
    queryKey: ['holders', pid],
    queryFn: async () => (await body(api.GET('/api/v1/objects/{pid}/collections', about(pid)))).items,
  });

export const reviewQuery = (pid: string) =>
  queryOptions({
    queryKey: ['review', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/review', about(pid))),
  });

/** The Collections that the user may deposit into. */
export const homesQuery = queryOptions({
  queryKey: ['homes'],
  queryFn: () => everyItem((query) => api.GET('/api/v1/homes', { params: { query } })),
});

export const readAnnotations = (pid: string) =>
  withTag(api.GET('/api/v1/objects/{pid}/annotations', about(pid)));

export function useGroups() {
  return useQuery({
    queryKey: ['groups'],
    queryFn: () => everyItem((query) => api.GET('/api/v1/groups', { params: { query } })),
  });
}

export type ListQuery = NonNullable<operations['Objects_list']['parameters']['query']>;

const CARDS_IN_PAGE = 24;

export const PAGED = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: ({ next }: { next: string | null }) => next ?? undefined,
};

export const objectsQuery = (query: ListQuery) =>
  infiniteQueryOptions({
    queryKey: ['objects', query],
    queryFn: ({ pageParam: cursor, signal }) => {
      // The first page has the counts for all.
      const further = cursor && { cursor, facets: undefined, histogram: undefined };
      const asked = { limit: CARDS_IN_PAGE, ...query, ...further };
      return body(api.GET('/api/v1/objects', { params: { query: asked }, signal }));
    },
    ...PAGED,
  });

export const everyObject = (filter: ListQuery) =>
  everyItem((page) => api.GET('/api/v1/objects', { params: { query: { ...filter, ...page } } }));

export const countObjects = async (filter: ListQuery): Promise<number> =>
  (await body(api.GET('/api/v1/objects', { params: { query: { ...filter, limit: 1 } } }))).total;

export const membersQuery = (pid: string, limit = CARDS_IN_PAGE) =>
  infiniteQueryOptions({
    queryKey: ['members', pid, limit],
    queryFn: ({ pageParam: cursor }) =>
      withTag(
        api.GET('/api/v1/objects/{pid}/members', { params: { path: { pid }, query: { limit, cursor } } }),
      ),
    ...PAGED,
  });

export const modelsQuery = queryOptions({
  queryKey: ['models'],
  queryFn: () => everyItem((query) => api.GET('/api/v1/models', { params: { query } })),
  staleTime: 'static',
  gcTime: Infinity,
});

/** A model, then its parents. */
export function lineageOf(models: { id: string; extends?: string }[], id: string | undefined): string[] {
  return id ? [id, ...lineageOf(models, models.find((one) => one.id === id)?.extends)] : [];
}

export const useLineage = (model: string) =>
  useQuery({ ...modelsQuery, select: (models) => lineageOf(models, model) });

export const readLineage = async (model: string): Promise<string[]> =>
  lineageOf(await queryClient.query(modelsQuery), model);

export const hasMembers = (lineage: string[]): boolean =>
  lineage.includes('Collection') || lineage.includes('Container');

/** As it is now, for a question that must not rest on what the page read earlier. */
export const readObject = (pid: string) => queryClient.query({ ...objectQuery(pid), staleTime: 0 });
