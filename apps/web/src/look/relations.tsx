import { useQuery } from '@tanstack/react-query';
import { about, api, body } from '../api/client';
import { holdersQuery } from '../api/queries';
import { t, tIfKnown } from '../language/messages';
import { WebLink } from '../parts/copy';
import type { Fact } from '../parts/facts';
import { LinkTo, ObjectLink } from '../parts/object-link';

const MEMBERSHIPS = [
  'memberOf',
  'hasMember',
  'hasCollectionMember',
  'isPartOfCollection',
  'isMemberOfCollection',
];

export function useRelations(pid: string): { facts: Fact[]; error: Error | null; retry: () => unknown } {
  const holders = useQuery(holdersQuery(pid));
  const relations = useQuery({
    queryKey: ['relations', pid],
    queryFn: async () => (await body(api.GET('/api/v1/objects/{pid}/relations', about(pid)))).items,
  });
  const others = (relations.data ?? [])
    .filter(({ name }) => !MEMBERSHIPS.includes(name))
    // The description lists these with the other identifiers.
    .filter(({ predicate, literal }) => !(literal && predicate === 'http://purl.org/dc/terms/identifier'))
    .map(({ name, direction, subject, object, literal }): Fact => {
      const isOwn = direction === 'outbound';
      const other = isOwn ? object : subject;
      const isPid = !(isOwn && literal) && /^[\w.-]+:[\w.~%-]+$/.test(other);
      const term =
        tIfKnown(`relation.${name}.${direction}`) ?? (isOwn ? name : t('relations.inbound', { name }));
      return [term, [isPid ? <ObjectLink pid={other} /> : <WebLink url={other} />]];
    });
  return {
    facts: [
      [t('relations.part-of'), (holders.data ?? []).map((holder) => <LinkTo object={holder} />)],
      ...others,
    ],
    error: holders.error ?? relations.error,
    retry: () => Promise.all([holders.refetch(), relations.refetch()]),
  };
}
