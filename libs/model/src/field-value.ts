// The values of fields, and the changes by which forms, sheets and batches write them.
import { z } from 'zod';
import type { Field, FieldKind } from './field.js';
import { writableText } from './text.js';

export const MAX_VALUE_LENGTH = 100_000;
export const MAX_FIELD_CHANGES = 1000;
const MAX_TRANSLATIONS = 100;

/** Which of these a value has follows from its field's kind. */
const PARTS = {
  text: "The text, a term's label, a date, a number or an identifier.",
  language: 'Of the text.',
  subtitle: 'Of a title.',
  iri: 'Of a term, a place or an agent.',
  role: 'Of an agent: a MARC relator code.',
  given: 'Of a person.',
  family: 'Of a person.',
  name: 'Of an organisation, or of a person whose name is not split.',
  type: 'Of an agent: person or organization.',
  orcid: 'Of a person.',
  affiliation: 'Of a person.',
  latitude: 'Of a place, in decimal degrees.',
  longitude: 'Of a place, in decimal degrees.',
  scheme: 'Of an identifier, such as doi.',
  url: 'Of a link, whose text is its label.',
};
export type Part = keyof typeof PARTS;
export const PART_NAMES = Object.keys(PARTS) as Part[];

const partsAs = <T extends z.ZodType>(schema: T) =>
  Object.fromEntries(PART_NAMES.map((part) => [part, schema.describe(PARTS[part])])) as Record<Part, T>;

const givenText = z
  .string()
  .max(MAX_VALUE_LENGTH)
  .refine((text) => writableText(text) === text, 'holds a control character');

export const fieldValueSchema = z
  .object({
    ...partsAs(z.string().optional()),
    translations: z
      .array(z.object({ text: z.string(), language: z.string().optional() }))
      .optional()
      .describe('The text in further languages.'),
  })
  .meta({ id: 'FieldValue' });
export type FieldValue = z.infer<typeof fieldValueSchema>;
export type Translation = NonNullable<FieldValue['translations']>[number];

/** By the ids of the fields. */
export const fieldValuesSchema = z.record(z.string(), z.array(fieldValueSchema)).meta({ id: 'FieldValues' });
export type FieldValues = z.infer<typeof fieldValuesSchema>;

const partsSchema = z
  .strictObject({
    ...partsAs(z.union([givenText, z.number()]).nullable().optional()),
    translations: z
      .array(z.strictObject({ text: givenText, language: z.string().max(64).optional() }))
      .max(MAX_TRANSLATIONS)
      .nullable()
      .optional(),
  })
  .meta({ id: 'ValueParts', description: 'Null or empty text stands for a part that is absent.' });

/** A text or a number alone stands for the value's main part. */
export const givenValueSchema = z.union([givenText, z.number(), partsSchema]);
export type GivenValue = z.infer<typeof givenValueSchema>;

export const givenValuesSchema = z.record(
  z.string().max(64),
  z.array(givenValueSchema).max(MAX_FIELD_CHANGES),
);
export type GivenValues = z.infer<typeof givenValuesSchema>;

const field = z.string().max(64);

export const fieldChangeSchema = z
  .discriminatedUnion('op', [
    z.strictObject({ op: z.literal('add'), field, value: givenValueSchema }),
    z.strictObject({
      op: z.literal('set'),
      field,
      where: givenValueSchema.optional().describe('Without it, the first value, which is added if need be.'),
      value: givenValueSchema,
    }),
    z.strictObject({
      op: z.literal('remove'),
      field,
      where: givenValueSchema.optional().describe('Without it, all values.'),
    }),
    z.strictObject({ op: z.literal('replace'), field, find: givenText.min(1), with: givenText }),
    z.strictObject({
      op: z.literal('move'),
      field,
      where: givenValueSchema,
      to: z.int().min(0).describe('Its place among the values, from 0. An agent moves within its role.'),
    }),
  ])
  .meta({ id: 'FieldChange' });
export type FieldChange = z.infer<typeof fieldChangeSchema>;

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
