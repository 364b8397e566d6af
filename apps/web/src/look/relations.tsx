import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { about, api, body, type Summary } from '../api/client';
import { holdersQuery, objectQuery } from '../api/queries';
import { t, tIfKnown } from '../language/messages';
import { Title } from '../language/texts';
import { WebLink } from '../parts/copy';
import type { Fact } from '../parts/facts';
import { detailPath } from '../site';

const MEMBERSHIPS = [
  'memberOf',
  'hasMember',
  'hasCollectionMember',
  'isPartOfCollection',
  'isMemberOfCollection',
];

function LinkTo({ object }: { object: Summary }) {
  return (
    <Link to={detailPath(object.pid)}>
      <Title object={object} />
    </Link>
  );
}

/** By its title. Until that is known, and for an object that the reader cannot see, it is the PID. */
function Related({ pid }: { pid: string }) {
  const { data } = useQuery(objectQuery(pid));
  return data ? <LinkTo object={data} /> : pid;
}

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
      return [term, [isPid ? <Related pid={other} /> : <WebLink url={other} />]];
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
