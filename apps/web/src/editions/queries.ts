import { queryOptions, useQuery } from '@tanstack/react-query';
import { about, api, body, type Schemas } from '../api/client';
import { useUser } from '../api/queries';

export const editionsQuery = (pid: string) =>
  queryOptions({
    queryKey: ['editions', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/editions', about(pid))),
  });

export const newestEditionQuery = (pid: string) =>
  queryOptions({
    queryKey: ['editions', pid, 'newest'],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/editions/newest', about(pid))),
  });

/** What a registered identifier keeps this user from changing. For pages behind `SignedIn`. */
export function useFixed(pid: string): Schemas['Editions']['fixed'] {
  const { admin } = useUser();
  const { data } = useQuery(editionsQuery(pid));
  return admin ? undefined : data?.fixed;
}
