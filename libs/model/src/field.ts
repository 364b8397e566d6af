// The declaration of a descriptive field. Forms, pages, sheets, facets, batches and crosswalks all follow from it.
import { z } from 'zod';

export const FIELD_KINDS = [
  'text',
  'longtext',
  'agent',
  'date',
  'term',
  'place',
  'identifier',
  'url',
  'number',
] as const;
export type FieldKind = (typeof FIELD_KINDS)[number];

/** The DCMI terms that a field can name, under the element of simple Dublin Core that each refines. */
export const DC_TERMS = {
  title: ['alternative'],
  creator: [],
  contributor: [],
  description: ['abstract', 'tableOfContents', 'provenance', 'action'],
  subject: [],
  type: [],
  date: [
    'created',
    'modified',
    'issued',
    'dateAccepted',
    'dateCopyrighted',
    'dateSubmitted',
    'valid',
    'available',
  ],
  rights: ['license', 'accessRights', 'rightsHolder'],
  language: [],
  format: ['extent', 'medium'],
  coverage: ['spatial', 'temporal'],
  publisher: [],
  source: [],
  identifier: ['bibliographicCitation'],
  relation: ['isPartOf', 'hasPart', 'references', 'isReferencedBy', 'isVersionOf', 'conformsTo'],
} satisfies Record<string, string[]>;
export type DcElement = keyof typeof DC_TERMS;

const ELEMENT_OF_TERM = new Map(
  Object.entries(DC_TERMS).flatMap(([element, terms]) =>
    [element, ...terms].map((term) => [term, element as DcElement] as const),
  ),
);
export const dcElementOf = (term: string): DcElement | undefined => ELEMENT_OF_TERM.get(term);

/** What sheets, batches and searches call an object's own properties. */
const RESERVED_NAMES =
  'pid file model state rights access embargo home owner collection container year link'.split(' ');

export const MAX_FIELDS = 200;

const nameSchema = z
  .string()
  .regex(/^[a-z][a-z0-9-]{0,39}$/, 'takes up to 40 small letters, digits and -, starting with a letter');
const freeName = nameSchema.refine((name) => !RESERVED_NAMES.includes(name), 'is a reserved name');

const wording = z.string().min(1).max(500);
/** By language tag. */
const wordingsSchema = z.record(z.string().regex(/^[a-z]{2,3}(-\w+)*$/), wording);
export type Wordings = z.infer<typeof wordingsSchema>;
const givenWordings = z.union([wording, wordingsSchema]);

const dcTerm = z.string().refine((term) => ELEMENT_OF_TERM.has(term), 'is no Dublin Core term');
const KEY = String.raw`[A-Za-z][\w.-]*:(?:[\w.-]+|\*)`;
const keySchema = z
  .string()
  .regex(new RegExp(`^${KEY}(/${KEY})?$`), 'must be a key with a prefix, such as local:donor');

const listedTermSchema = z.object({ label: wordingsSchema, iri: z.string().optional() });

/** A field with all that it inherits. */
export const fieldSchema = z
  .object({
    id: z.string(),
    kind: z.enum(FIELD_KINDS),
    label: wordingsSchema.describe('By language.'),
    hint: wordingsSchema.optional(),
    keys: z.array(z.string()).describe('Where the record holds its values. New ones go under the first.'),
    type: z.string().optional().describe('The @type of the node that holds a new value.'),
    plain: z.boolean().describe('New values are bare strings: they have no language and no IRI.'),
    repeat: z.boolean(),
    required: z.boolean().describe('An object is not published without it.'),
    private: z.boolean().describe('Only those who may inspect the object read it.'),
    common: z.boolean().describe('Forms show it at once.'),
    facet: z.string().optional().describe('The name of the facet that its values feed.'),
    vocabulary: z.string().optional().describe("For an agent, the vocabulary is the role's."),
    terms: z.array(listedTermSchema).optional().describe('A vocabulary that the declaration lists itself.'),
    dc: z.string().optional(),
    qdc: z.string().optional(),
  })
  .meta({ id: 'Field' });
export type Field = z.infer<typeof fieldSchema>;

/** An entry of `fields` in a model's YAML. With an id that the model inherits, it changes only what it names. */
export const fieldDefinitionSchema = z.strictObject({
  id: freeName,
  kind: z.enum(FIELD_KINDS).optional(),
  label: givenWordings.optional(),
  hint: givenWordings.optional(),
  key: z.union([keySchema, z.array(keySchema).min(1)]).optional(),
  type: z.string().min(1).optional(),
  plain: z.boolean().optional(),
  repeat: z.boolean().optional(),
  required: z.boolean().optional(),
  private: z.boolean().optional(),
  common: z.boolean().optional(),
  facet: z.union([z.boolean(), freeName]).optional(),
  vocabulary: nameSchema.optional(),
  terms: z
    .array(z.union([wording, z.strictObject({ label: givenWordings, iri: z.url().optional() })]))
    .min(1)
    .max(1000)
    .optional(),
  dc: dcTerm.optional(),
  qdc: dcTerm.optional(),
});
export type FieldDefinition = z.infer<typeof fieldDefinitionSchema>;

const wordingsOf = (given: string | Wordings | undefined): Wordings =>
  typeof given === 'string' ? { en: given } : (given ?? {});

function resolveField(definition: FieldDefinition, parent: Field | undefined): Field {
  const { id, label, hint, key, facet, terms, ...own } = definition;
  const base: Field = parent ?? {
    id,
    kind: own.vocabulary || terms ? 'term' : 'text',
    label: { en: id },
    keys: [`local:${id}`],
    plain: false,
    repeat: false,
    required: false,
    private: false,
    common: true,
  };
  return {
    ...base,
    ...(own as Partial<Field>),
    label: { ...base.label, ...wordingsOf(label) },
    hint: hint ? { ...base.hint, ...wordingsOf(hint) } : base.hint,
    keys: key ? [key].flat() : base.keys,
    facet: facet === undefined ? base.facet : facet === true ? (base.facet ?? id) : facet || undefined,
    terms:
      terms?.map((term) =>
        typeof term === 'string' ? { label: wordingsOf(term) } : { ...term, label: wordingsOf(term.label) },
      ) ?? base.terms,
  };
}

/** The inherited fields keep their places, and new ones follow. */
export function resolveFields(definitions: FieldDefinition[], inherited: Field[]): Field[] {
  const fields = new Map(inherited.map((field) => [field.id, field]));
  for (const definition of definitions)
    fields.set(definition.id, resolveField(definition, fields.get(definition.id)));
  return [...fields.values()];
}

/** What is wrong with a field among those of its model, if anything. */
export function faultOfField(field: Field, all: Field[], inherited: Field | undefined): string | undefined {
  const twin = all.find(
    (other) =>
      other !== field &&
      other.private === field.private &&
      other.keys.some((key) => field.keys.includes(key)),
  );
  if (twin) return `it has the same key as the field ${twin.id}`;
  if (field.private && (field.facet ?? field.dc ?? field.qdc))
    return 'a private field can have no facet and no Dublin Core term';
  // What is stored would stay public, while the pages called it private.
  if (inherited && inherited.private !== field.private) return 'an inherited field cannot change "private"';
  if (field.keys.some((key) => key.includes('*') && (field.kind !== 'agent' || key !== 'role:*')))
    return 'only the key role:* of an agent can have a star';
  if (field.terms && field.kind !== 'term' && field.kind !== 'place')
    return 'only a term or a place has terms';
  return undefined;
}
