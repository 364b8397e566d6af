import { queryOptions } from '@tanstack/react-query';
import { about, api, body, type Schemas } from '../api/client';
import { Problem } from '../api/problem';
import { queryClient } from '../api/queries';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import { type RegistrationType, site } from '../site';

export type Identifier = Schemas['Identifier'];

const PENDING_MS = 1000;
const FAILED_MS = 5000;

/** It is read again while a service is yet to be told. */
export const identifiersQuery = (pid: string) =>
  queryOptions({
    queryKey: ['identifiers', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/identifiers', about(pid))),
    refetchInterval: ({ state: { data, error } }) => {
      const has = (sync: Identifier['sync']) => !error && data?.items.some((one) => one.sync === sync);
      return has('pending') ? PENDING_MS : has('failed') ? FAILED_MS : false;
    },
  });

export const readIdentifiers = (pid: string) => queryClient.query({ ...identifiersQuery(pid), staleTime: 0 });

export const typeName = (type: string | undefined): string | undefined =>
  type === 'doi' || type === 'handle' ? t(`identifiers.type.${type}`) : type;

/** The warning for a step that registers these. */
export function forGoodWords(types: RegistrationType[] = []): string | false {
  const names = [...new Set(types)].map((type) => t(`identifiers.type.${type}`));
  return names.length > 0 && t('identifiers.on-publishing', { types: listText(names) });
}

/** The warning for a step that makes these objects public. */
export async function publishingWords(objects: { pid: string }[]): Promise<string | false> {
  if (site.registers.length === 0) return false;
  const lists = await Promise.all(objects.map(({ pid }) => readIdentifiers(pid)));
  return forGoodWords(lists.flatMap(({ onPublishing = [] }) => onPublishing));
}

export const isRegistered = ({ source, state }: Identifier): boolean =>
  source === 'registration' && state !== 'reserved';

/** Whether deleting or purging it leaves a tombstone. If that cannot be read, the write itself will say what is wrong. */
export const leavesTombstone = (pid: string): Promise<boolean> =>
  readIdentifiers(pid).then(
    ({ items }) => items.some(isRegistered),
    (error: unknown) => error instanceof Problem && error.facts.tombstone !== undefined,
  );
