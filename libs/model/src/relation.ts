import { z } from 'zod';
import { quoted, ScriniumError } from './errors.js';
import { isPid, pidFromUri, pidToUri } from './pid.js';

/** `object` is a URI, `info:fedora/{pid}` for an object here, unless `literal` makes it text. */
export const relationSchema = z.object({
  predicate: z.string(),
  object: z.string(),
  literal: z.literal(true).optional(),
});
export type Relation = Readonly<z.infer<typeof relationSchema>>;

const DOMS = 'http://doms.statsbiblioteket.dk/relations/default/0/1/#';
const FEDORA = 'info:fedora/fedora-system:def/relations-external#';
const PHAIDRA = 'http://phaidra.org/XML/V1.0/relations#';
const PCDM = 'http://pcdm.org/models#';
const DCTERMS = 'http://purl.org/dc/terms/';

/** Predicates that can be named by their last part. */
export const PREDICATES = {
  hasRights: `${DOMS}hasRights`,
  isObjectType: `${DOMS}isObjectType`,
  isPartOfCollection: `${DOMS}isPartOfCollection`,
  hasModel: 'info:fedora/fedora-system:def/model#hasModel',
  hasCollectionMember: `${FEDORA}hasCollectionMember`,
  isMemberOfCollection: `${FEDORA}isMemberOfCollection`,
  hasMember: `${PCDM}hasMember`,
  memberOf: `${PCDM}memberOf`,
  hasSuccessor: 'http://phaidra.univie.ac.at/XML/V1.0/relations#hasSuccessor',
  isThumbnailFor: `${PHAIDRA}isThumbnailFor`,
  isBackSideOf: `${PHAIDRA}isBackSideOf`,
  isAlternativeFormatOf: `${PHAIDRA}isAlternativeFormatOf`,
  isAlternativeVersionOf: `${PHAIDRA}isAlternativeVersionOf`,
  hasTrack: 'http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#hasTrack',
  isInAdminSet: 'http://phaidra.org/ontology/isInAdminSet',
  replaces: `${DCTERMS}replaces`,
  references: `${DCTERMS}references`,
  identifier: `${DCTERMS}identifier`,
  itemID: 'http://www.openarchives.org/OAI/2.0/itemID',
} as const;

const BY_NAME = new Map<string, string>(Object.entries(PREDICATES));
const IRI = /^[A-Za-z][A-Za-z0-9+.-]*:[^\s<>"{}|\\^`\p{Cc}]+$/u;

export function predicateName(predicate: string): string {
  return predicate.slice(Math.max(...['#', '/', ':'].map((mark) => predicate.lastIndexOf(mark))) + 1);
}

export function expandPredicate(text: string): string | undefined {
  return BY_NAME.get(text) ?? (IRI.test(text) ? text : undefined);
}

/** Reads a relation as callers write it: short predicates and bare PIDs are welcome. */
export function parseRelation(input: { predicate: string; object: string; literal?: boolean }): Relation {
  const predicate = expandPredicate(input.predicate);
  if (!predicate) {
    throw new ScriniumError(
      'invalid-relation',
      `The predicate ${quoted(input.predicate)} is neither an IRI nor one of: ${[...BY_NAME.keys()].join(', ')}.`,
    );
  }
  const { object } = input;
  const literal =
    input.literal ?? (predicate === PREDICATES.identifier || !(isPid(object) || IRI.test(object)));
  if (literal) return { predicate, object, literal };
  if (isPid(object)) return { predicate, object: pidToUri(object) };
  if (IRI.test(object)) return { predicate, object };
  throw new ScriniumError('invalid-relation', `${quoted(object)} is neither a PID nor an IRI.`);
}

export function targetOf(relation: Relation): string | undefined {
  return relation.literal ? undefined : pidFromUri(relation.object);
}

export function sameRelation(a: Relation, b: Relation): boolean {
  return a.predicate === b.predicate && a.object === b.object && a.literal === b.literal;
}

/** By its last part, so that `hasRights` from any vocabulary closes the object as its writer meant. */
export function isRightsRelation(relation: Relation): boolean {
  return predicateName(relation.predicate) === 'hasRights';
}

/** The relation from a member to the Container that encloses it. */
export function isEnclosure(relation: Relation): boolean {
  return relation.predicate === PREDICATES.memberOf;
}

/** A relation to an object whose rules apply to this one too. */
export function isGuard(relation: Relation): boolean {
  return isRightsRelation(relation) || isEnclosure(relation);
}

export function isEditionLink({ predicate }: { predicate: string }): boolean {
  return predicate === PREDICATES.hasSuccessor || predicate === PREDICATES.replaces;
}

/** Such a relation needs the right to write its target. */
export function changesTarget(relation: Relation): boolean {
  const predicates: string[] = [PREDICATES.isThumbnailFor, PREDICATES.isBackSideOf, PREDICATES.memberOf];
  return predicates.includes(relation.predicate);
}

/** Said by a member of a Collection. It is kept in the Collection's list, not among the member's relations. */
export function isCollectionMembership({ predicate }: { predicate: string }): boolean {
  return predicate === PREDICATES.isPartOfCollection || predicate === PREDICATES.isMemberOfCollection;
}

export interface Triple extends Relation {
  subject: string;
}
