// The rights of an object, and of each file of its bundle ORIGINAL.
import { isDeepStrictEqual } from 'node:util';
import { type Declaration, formatMoment, type Rights, rightsSchema } from '@scrinium/model';
import type { Bitstream, DspaceObject, Policies } from './dspace-object.js';
import { embargoIn, isDiscoverable } from './embargo.js';
import {
  ANYONE,
  both,
  type GroupsIn,
  isNarrower,
  isOpenNow,
  NO_ONE,
  type Readers,
  readersOf,
  rightsOf,
} from './readers.js';

export interface Access {
  rights: Rights;
  closedBy: string[];
  declared: Declaration[];
}

function accessOf(readers: Readers, isPrivate: boolean, faults: string[], differences: string[]): Access {
  const rights = rightsOf(readers, isPrivate);
  const isUsable = rightsSchema.safeParse(rights).success;
  const closedBy = [
    ...new Set(isUsable ? faults : [...faults, 'its policies name too many readers, or too long a name']),
  ];
  const reasons =
    closedBy.length > 0
      ? closedBy.map((fault) => `It is closed, as ${fault}.`)
      : rights.access === 'open'
        ? []
        : [...readers.lost, ...differences];
  return {
    rights: closedBy.length > 0 ? rightsOf(NO_ONE, isPrivate) : rights,
    closedBy,
    declared: [...new Set(reasons)].map((reason) => ({ respect: 'access', reason })),
  };
}

/** `own` is that of the object that stands for the item, which is its file too if it has only one. */
export function itemAccess(
  { policies, values }: DspaceObject,
  originals: Bitstream[],
  groupsIn: GroupsIn,
): { own: Access; files: Access[] } {
  const readersBy = (stated: Policies | undefined) => (stated ? readersOf(stated.read, groupsIn) : ANYONE);
  const item = readersBy(policies);
  const itemFaults = policies?.faults ?? [];
  const isUnlisted = isOpenNow(item) && !isDiscoverable(values);
  const isPrivate = !isOpenNow(item) || isUnlisted || itemFaults.length > 0;
  const seers = isPrivate ? { ...item, opens: Infinity } : ANYONE;
  const whyPrivate = [
    isUnlisted && 'It is not discoverable in DSpace, and only what is private is out of search here.',
    !isOpenNow(item) &&
      item.opens < Infinity &&
      `DSpace shows it from ${formatMoment(item.opens)}, and what is private does not open by itself.`,
  ].filter((reason) => reason !== false);

  const embargo = embargoIn(values, policies !== undefined);
  const faults = [
    ...itemFaults,
    ...embargo.faults,
    ...originals.flatMap((file) => [file.bundlePolicies, file.policies].flatMap((one) => one?.faults ?? [])),
  ];
  const files = originals.map((file) => {
    const stated = readersBy(file.policies);
    const byPolicies = both(seers, both(readersBy(file.bundlePolicies), stated));
    // An embargo holds back the public, and not those whom a policy names.
    const readers = { ...byPolicies, opens: Math.max(byPolicies.opens, embargo.opens) };
    const differences = [
      ...whyPrivate,
      isNarrower(readers, stated) &&
        "Its item's policies, its bundle's or the item's embargo close the file further than its own policies.",
      isPrivate &&
        isNarrower(readers, seers) &&
        'It is private, so only those who may read the file see its description.',
    ];
    return accessOf(
      readers,
      isPrivate,
      faults,
      differences.filter((reason) => reason !== false),
    );
  });

  // A Container says "restricted" or "embargoed" for its files, if they are all alike.
  const [first] = files;
  const isAlike = !isPrivate && files.every(({ rights }) => isDeepStrictEqual(rights, first?.rights));
  const isFile = first !== undefined && (files.length === 1 || isAlike);
  return { own: isFile ? first : accessOf(seers, isPrivate, itemFaults, whyPrivate), files };
}
