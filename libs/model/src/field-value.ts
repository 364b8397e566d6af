// The values of fields, and the changes by which forms, sheets and batches write them.
import { z } from 'zod';
import { writableText } from './text.js';
import { MAX_VALUE_LENGTH } from './value-parts.js';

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

const partsWith = (text: z.ZodString) =>
  z.strictObject({
    ...partsAs(z.union([text, z.number()]).nullable().optional()),
    translations: z
      .array(z.strictObject({ text, language: z.string().max(64).optional() }))
      .max(MAX_TRANSLATIONS)
      .nullable()
      .optional(),
  });
const partsSchema = partsWith(givenText).meta({
  id: 'ValueParts',
  description: 'Null or empty text stands for a part that is absent.',
});

/** It takes any text, or a stored value with a control character could never be corrected. */
const whereSchema = z.union([z.string(), z.number(), partsWith(z.string()).meta({ id: 'MatchedParts' })]);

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
      where: whereSchema.optional().describe('Without it, the first value, which is added if need be.'),
      value: givenValueSchema,
    }),
    z.strictObject({
      op: z.literal('remove'),
      field,
      where: whereSchema.optional().describe('Without it, all values.'),
    }),
    z.strictObject({ op: z.literal('replace'), field, find: givenText.min(1), with: givenText }),
    z.strictObject({
      op: z.literal('move'),
      field,
      where: whereSchema,
      to: z.int().min(0).describe('Its place among the values, from 0. An agent moves within its role.'),
    }),
  ])
  .meta({ id: 'FieldChange' });
export type FieldChange = z.infer<typeof fieldChangeSchema>;
