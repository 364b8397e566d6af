// Which values a change is about.
import { isDeepStrictEqual } from 'node:util';
import { type FieldValue, nameOf, type PartName, type ValueParts } from '@scrinium/model';

const namesOf = (value: FieldValue): unknown[] => [value.name, nameOf(value), nameOf(value, 'filed')];

function hasPart(value: FieldValue, name: PartName, wanted: ValueParts[PartName]): boolean {
  if (name === 'name' && wanted) return namesOf(value).includes(wanted);
  // Compared as JSON, where a language that is undefined and one that is absent are the same.
  const asJson = (part: unknown): unknown =>
    typeof part === 'object' ? JSON.parse(JSON.stringify(part)) : part;
  return isDeepStrictEqual(asJson(value[name] ?? null), asJson(wanted));
}

/** In which of its languages a value has all these parts: 0 for its text, more for a translation, -1 if in none. */
export function matchIn(value: FieldValue, where: ValueParts): number {
  const wanted = Object.entries(where) as [PartName, ValueParts[PartName]][];
  return [value, ...(value.translations ?? [])].findIndex(({ text, language }) =>
    wanted.every(([name, part]) => hasPart({ ...value, text, language }, name, part)),
  );
}

const IDENTIFYING: PartName[] = [
  'role',
  'language',
  'subtitle',
  'iri',
  'orcid',
  'scheme',
  'latitude',
  'longitude',
  'url',
];

/** Whether a value that is to be added is this one: it has the same IRI or wording, and nothing that tells them apart. */
export function isSameValue(held: FieldValue, added: FieldValue): boolean {
  if (added.iri && added.iri === held.iri && added.role === held.role) return true;
  return [held, ...(held.translations ?? [])].some(({ text, language }) => {
    const one = { ...held, text, language };
    const isWordedAlike = nameOf(added) ? namesOf(one).includes(nameOf(added)) : text === added.text;
    return (
      isWordedAlike && IDENTIFYING.every((name) => !one[name] || !added[name] || one[name] === added[name])
    );
  });
}
