import { namedIn, opensAt, principalOf, type Rights, rulesFromRights } from '@scrinium/model';

const isOpen = (rights: Rights) => opensAt(rulesFromRights(rights)) <= Date.now();
const timeOf = (moment: string | undefined) => (moment === undefined ? Infinity : Date.parse(moment));

/** Rights that let in only those whom both let in. They equal `wanted` if that opens nothing. */
export function narrower(present: Rights, wanted: Rights): Rights {
  if (isOpen(present)) return wanted;
  if (isOpen(wanted)) return present;
  const ends = new Map(present.allow?.map((one) => [principalOf(namedIn(one)), one.until]));
  const allow = wanted.allow
    ?.filter((one) => ends.has(principalOf(namedIn(one))))
    .map((one) => {
      const until = ends.get(principalOf(namedIn(one)));
      return timeOf(until) < timeOf(one.until) ? { ...one, until } : one;
    });
  const { openFrom } = timeOf(present.openFrom) > timeOf(wanted.openFrom) ? present : wanted;
  return {
    access: present.access === 'private' ? 'private' : wanted.access,
    ...(openFrom && { openFrom }),
    ...(allow?.length && { allow }),
  };
}
