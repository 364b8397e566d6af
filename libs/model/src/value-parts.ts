// Which parts a value has, and how it reads. The pages use this, so it imports no schema.
import type { FieldValue, Part } from './field-value.js';
import type { Field, FieldKind } from './field.js';

export const MAX_VALUE_LENGTH = 100_000;

export type PartName = Part | 'translations';

const TEXT: PartName[] = ['text', 'language', 'translations'];

/** The first is the main part. */
export const PARTS_OF_KIND: Record<FieldKind, PartName[]> = {
  text: TEXT,
  longtext: TEXT,
  term: [...TEXT, 'iri'],
  place: [...TEXT, 'iri', 'latitude', 'longitude'],
  agent: ['name', 'given', 'family', 'role', 'type', 'orcid', 'affiliation', 'iri'],
  date: ['text'],
  number: ['text'],
  identifier: ['text', 'scheme'],
  url: ['url', 'text', 'language'],
};

export const isTitleField = ({ type }: Pick<Field, 'type'>): boolean => type === 'bf:Title';

/** Whether each of its agents has a role of its own, under a key of that role. */
export const hasRoles = ({ keys }: Pick<Field, 'keys'>): boolean => keys.includes('role:*');

/** The parts that can be written in a field. The first is the main part. */
export function partsOf(field: Field): PartName[] {
  if (field.plain) return ['text'];
  const parts = PARTS_OF_KIND[field.kind].filter((part) => part !== 'role' || hasRoles(field));
  return isTitleField(field) ? [...parts, 'subtitle'] : parts;
}

/** An agent's name as it is said, or as a catalogue files it. */
export function nameOf({ given, family, name }: FieldValue, order: 'spoken' | 'filed' = 'spoken'): string {
  if (given && family) return order === 'filed' ? `${family}, ${given}` : `${given} ${family}`;
  return family ?? given ?? name ?? '';
}

/** The parts that give an agent this name. People type a name whole, though it can be stored in two parts. */
export function renamed({ given, family }: FieldValue, name: string): FieldValue {
  if (!given && !family) return { name };
  if (given && family && name.endsWith(` ${family}`)) return { given: name.slice(0, -family.length).trim() };
  if (given && family && name.startsWith(`${given} `)) return { family: name.slice(given.length).trim() };
  if (!given || !family) return given ? { given: name } : { family: name };
  const split = /^(?<family>[^,]+),(?<given>[^,]+)$/.exec(name) ?? /^(?<given>.+) (?<family>\S+)$/.exec(name);
  return { ...(split?.groups ?? { given: '', family: name }) };
}

/** A value in one line. */
export function valueText(value: FieldValue): string {
  const text = [value.text, value.subtitle].filter(Boolean).join(' : ');
  const point = value.latitude && `${value.latitude}, ${value.longitude ?? ''}`;
  return [nameOf(value), text, value.url, value.iri, point, value.orcid].find(Boolean) ?? '';
}
