import { isEditionLink, isPid, PREDICATES } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { about, api, body, type Schemas } from '../api/client';
import { holdersQuery } from '../api/queries';
import { editionsQuery } from '../editions/queries';
import { t, tIfKnown } from '../language/messages';
import { WebLink } from '../parts/copy';
import type { Fact } from '../parts/facts';
import { LinkTo, ObjectLink } from '../parts/object-link';

export type Relation = Schemas['Relation'];

const MEMBERSHIPS = [
  'memberOf',
  'hasMember',
  'hasCollectionMember',
  'isPartOfCollection',
  'isMemberOfCollection',
];

export const isMembership = ({ name }: Pick<Relation, 'name'>): boolean => MEMBERSHIPS.includes(name);

export const relationName = ({ name, direction }: Pick<Relation, 'name' | 'direction'>): string =>
  tIfKnown(`relation.${name}.${direction}`) ??
  (direction === 'outbound' ? name : t('relations.inbound', { name }));

export const otherEndOf = ({ direction, subject, object }: Relation): string =>
  direction === 'outbound' ? object : subject;

export function OtherEnd({ relation }: { relation: Relation }) {
  const other = otherEndOf(relation);
  const isText = relation.direction === 'outbound' && relation.literal;
  return !isText && isPid(other) ? <ObjectLink pid={other} /> : <WebLink url={other} />;
}

export function useRelations(pid: string): { facts: Fact[]; error: Error | null; retry: () => unknown } {
  const holders = useQuery(holdersQuery(pid));
  const relations = useQuery({
    queryKey: ['relations', pid],
    queryFn: async () => (await body(api.GET('/api/v1/objects/{pid}/relations', about(pid)))).items,
  });
  const editions = useQuery(editionsQuery(pid)).data?.items.map((one) => one.pid) ?? [];
  const others = (relations.data ?? [])
    .filter((relation) => !isMembership(relation))
    .filter((relation) => !(isEditionLink(relation) && editions.includes(otherEndOf(relation))))
    // The description lists these with the other identifiers.
    .filter(({ predicate, literal }) => !(literal && predicate === PREDICATES.identifier))
    .map((relation): Fact => [relationName(relation), [<OtherEnd relation={relation} />]]);
  return {
    facts: [
      [t('relations.part-of'), (holders.data ?? []).map((holder) => <LinkTo object={holder} />)],
      ...others,
    ],
    error: holders.error ?? relations.error,
    retry: () => Promise.all([holders.refetch(), relations.refetch()]),
  };
}
