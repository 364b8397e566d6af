import { SOURCE_LIMITS, type SourceDatastream, type SourceObject } from '@scrinium/exchange';
import { parseXml, type XmlElement } from '@scrinium/metadata';
import { isPid, predicateName, type Relation } from '@scrinium/model';
import { Parser, type Quad } from 'n3';
import type { SourceContent } from '../source-content.js';

/** An object as its parser gives it. What the importer makes of it is left out, so that no proof can rest on that. */
export type RawObject = Omit<SourceObject<SourceContent>, 'interpretation' | 'order' | 'closedBy'>;
export type RawDatastream = SourceDatastream<SourceContent>;

export const datastreamOf = ({ latest }: RawObject, id: string): RawDatastream | undefined =>
  latest.datastreams.find((one) => one.id === id);

/** Undefined if it cannot be read, as where it is kept elsewhere. */
export async function xmlOf(datastream: RawDatastream | undefined): Promise<XmlElement | undefined> {
  const bytes = await datastream?.kept?.bytes();
  try {
    return bytes && parseXml(bytes, datastream?.id ?? '', SOURCE_LIMITS);
  } catch {
    return undefined;
  }
}

/** Undefined if it cannot be read. */
export function triplesIn(bytes: Buffer | undefined): Quad[] | undefined {
  try {
    return bytes && new Parser({ format: 'Turtle' }).parse(bytes.toString());
  } catch {
    return undefined;
  }
}

export const childrenAt = (from: XmlElement[], path: string): XmlElement[] =>
  path
    .split('/')
    .reduce(
      (found, name) =>
        found.flatMap(({ children }) => children.filter((one) => [one.name, '*'].includes(name))),
      from,
    );

/** The id of the object that a relation points to. PHAIDRA's clients can write a PID as text. */
export function targetIn({ object, literal }: Pick<Relation, 'object' | 'literal'>): string | undefined {
  const bare = object.replace(/^info:fedora\//, '');
  if (isPid(bare)) return bare;
  return literal ? undefined : object.replace(/\/$/, '');
}

/** Its relations whose predicates end in one of these names. */
export const relationsNamed = (relations: Relation[], ...names: string[]): Relation[] =>
  relations.filter(({ predicate }) => names.includes(predicateName(predicate)));

export const targetsOf = (relations: Relation[], ...names: string[]): string[] =>
  relationsNamed(relations, ...names).flatMap((relation) => targetIn(relation) ?? []);

/** Whether Islandora 7 made it: it has a model of a solution pack, or a relation of Islandora's own. */
export const isIslandora = ({ latest: { relations } }: RawObject): boolean =>
  targetsOf(relations, 'hasModel').some((model) => /^(islandora|ir):/.test(model)) ||
  relations.some(({ predicate }) => predicate.startsWith('http://islandora.ca/ontology/'));
