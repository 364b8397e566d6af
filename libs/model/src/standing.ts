import { hidesMembers, type ObjectRecord, type StoredObject } from './object.js';
import { REGISTRATION_TYPES, type RegistrationType } from './registration.js';
import { isSubmitted } from './review.js';

/** An object whose rules apply to another: a `hasRights` target or an enclosing Container, at any depth. */
export interface Guard {
  encloses: boolean;
  /** Undefined when it is missing or damaged. */
  object: StoredObject | undefined;
}

/** The home of an object, or of a Container around it. */
export interface Home {
  pid: string;
  /** That Collection, then its own home, and so on. */
  line: StoredObject[];
  /** Whether the line ends early, at one that is missing or damaged. */
  isBroken: boolean;
}

/** An object, with the others that have a say in who may do what with it. */
export interface Standing {
  object: StoredObject;
  guards: Guard[];
  homes: Home[];
}

export function containersOf({ guards }: Standing): StoredObject[] {
  return guards.flatMap(({ encloses, object }) => (encloses && object) || []);
}

/** Its own record, and those of the Containers around it. */
export function recordsAround(standing: Standing): ObjectRecord[] {
  return [standing.object, ...containersOf(standing)].map(({ record }) => record);
}

/** Without a home or a grant, a Container gives its owner nothing on members that are somebody else's. */
export const passesRoles = ({ home, grants }: ObjectRecord): boolean =>
  home !== undefined || grants !== undefined;

/** The Containers and homes whose roles hold on the object too. */
export function roleSourcesOf(standing: Standing): StoredObject[] {
  return [
    ...containersOf(standing).filter(({ record }) => passesRoles(record)),
    ...standing.homes.flatMap(({ line }) => line),
  ];
}

export const ownHomeOf = ({ object, homes }: Standing): Home | undefined =>
  homes.find(({ pid }) => pid === object.record.home);

/** The nearest one in the line. */
export function agreementOf({ line }: Home): string | undefined {
  return line.map(({ record }) => record.depositRules?.agreement).find((text) => text !== undefined);
}

/** All that any Collection in the line asks for. */
export function identifiersAskedBy({ line }: Home): RegistrationType[] {
  return REGISTRATION_TYPES.filter((type) =>
    line.some(({ record }) => record.depositRules?.identifiers?.includes(type)),
  );
}

/** The agreement of its own home, unless that text has been agreed to. */
export function openAgreementOf(standing: Standing): string | undefined {
  const home = ownHomeOf(standing);
  const agreement = home && agreementOf(home);
  return agreement === standing.object.record.agreed?.text ? undefined : agreement;
}

/** The place in the line of the highest Collection that asks for review, or -1. One that cannot be read may have. */
export function reviewerAt({ line, isBroken }: Home): number {
  return isBroken ? line.length : line.findLastIndex(({ record }) => record.depositRules?.review);
}

export const asksForReview = (home: Home): boolean => reviewerAt(home) !== -1;

/** Whether it is unpublished, by its own state or that of a Container. */
export const isDraft = (standing: Standing): boolean => recordsAround(standing).some(hidesMembers);

export const isInReview = (standing: Standing): boolean => recordsAround(standing).some(isSubmitted);

export const isPrivate = (standing: Standing): boolean =>
  recordsAround(standing).some((record) => record.private);

/** A hold on a Container is one on its members. */
export function holdOn(standing: Standing): ObjectRecord['hold'] {
  return standing.object.record.hold ?? containersOf(standing).find(({ record }) => record.hold)?.record.hold;
}
