import { z } from 'zod';
import { baseId, isDatastreamId } from './datastream.js';
import { type Field, fieldDefinitionSchema, MAX_FIELDS, resolveFields } from './field.js';
import { expandPredicate } from './relation.js';

export const DISSEMINATORS = [
  'IMAGE_PRESENTATION',
  'SOUND_PRESENTATION',
  'VIDEO_PRESENTATION',
  'TEXT_PRESENTATION',
  'PDF_PRESENTATION',
  'INDEX_REPRESENTATION',
  'THUMBNAIL',
  'WAVEFORM',
] as const;
export type DisseminatorName = (typeof DISSEMINATORS)[number];

/** `1`, `0..1`, `2..4` or `1..*` as numbers. */
export function bounds(occurs: string): { min: number; max: number } {
  const [min = '', max = min] = occurs.split('..');
  return { min: Number(min), max: max === '*' ? Infinity : Number(max) };
}

const OCCURS_HINT = 'must be a count or a range, such as 1, 0..1, 2..4 or 1..*';
const occurs = z
  .union([z.int(), z.string()], { error: OCCURS_HINT })
  .transform(String)
  .pipe(z.string())
  .refine((text) => /^\d+(\.\.(\d+|\*))?$/.test(text) && bounds(text).min <= bounds(text).max, OCCURS_HINT);

// "cmodel:" and the id together must be a PID.
const modelId = z
  .string()
  .regex(
    /^[A-Za-z][A-Za-z0-9._-]{0,56}$/,
    'takes up to 57 letters, digits and . _ -, starting with a letter',
  );

const formatSchema = z.strictObject({
  mimeType: z
    .string()
    .regex(/^[\w.+-]+\/([\w.+-]+|\*)$/, 'must be a media type, such as image/tiff or image/*')
    .optional(),
  registry: z.string().optional(),
  id: z.string().optional(),
});

/** Innermost first. */
const encodingsSchema = z.array(
  z.union([z.string(), z.strictObject({ name: z.string(), description: z.string().optional() })]),
);

const datastreamRuleSchema = z.strictObject({
  description: z.string().optional(),
  occurs: occurs.default('1'),
  formats: z.array(formatSchema).optional(),
  encodings: encodingsSchema.optional(),
});
export type DatastreamRule = z.infer<typeof datastreamRuleSchema>;

const memberRuleSchema = z.strictObject({
  description: z.string().optional(),
  models: z.array(modelId).min(1).optional(),
  occurs: occurs.default('0..*'),
});
export type MemberRule = z.infer<typeof memberRuleSchema>;

const relationRuleSchema = z.strictObject({
  description: z.string().optional(),
  predicate: z
    .string()
    .refine((text) => expandPredicate(text) !== undefined, 'must be an IRI or the name of a known predicate'),
  target: modelId.optional(),
  /** An association as its descriptor gave it. */
  pais: z.strictObject({ target: z.string(), type: z.string() }).optional(),
  occurs: occurs.default('0..*'),
});
export type RelationRule = z.infer<typeof relationRuleSchema>;

/** What a model was in the PAIS descriptor that it came from. */
const paisSchema = z.strictObject({
  kind: z.enum(['collection', 'transferObject', 'group', 'dataObject']),
  id: z.string(),
  descriptor: z.string(),
  project: z.string().optional(),
  title: z.string().optional(),
  parent: z.string().optional(),
  occurs: occurs.optional(),
  structure: z.string().optional(),
  encodings: encodingsSchema.optional(),
});
export type PaisFacts = z.infer<typeof paisSchema>;

/** One YAML file. */
export const modelDefinitionSchema = z.strictObject({
  id: modelId,
  extends: modelId.optional(),
  description: z.string().optional(),
  automatic: z.boolean().optional(),
  requiresTitle: z.boolean().optional(),
  datastreams: z
    .record(
      z.string().refine((id) => isDatastreamId(id) && baseId(id) === id),
      datastreamRuleSchema,
      {
        error: (issue) => (issue.code === 'invalid_key' ? 'is not a datastream id' : undefined),
      },
    )
    .optional(),
  members: z.array(memberRuleSchema).optional(),
  relations: z.array(relationRuleSchema).optional(),
  disseminators: z.array(z.enum(DISSEMINATORS)).optional(),
  fields: z.array(fieldDefinitionSchema).max(MAX_FIELDS).optional(),
  pais: paisSchema.optional(),
});
export type ModelDefinition = z.infer<typeof modelDefinitionSchema>;

/** A model with all that it inherits. */
export interface ContentModel {
  id: string;
  /** Its own id, then its parent's, and so on. */
  lineage: string[];
  description: string;
  /** Whether a deposit that names no model can be given this one. Not inherited. */
  automatic: boolean;
  requiresTitle: boolean;
  datastreams: Record<string, DatastreamRule>;
  members: MemberRule[];
  relations: RelationRule[];
  disseminators: DisseminatorName[];
  fields: Field[];
  /** Not inherited. */
  pais?: PaisFacts | undefined;
}

export function resolveModel(
  own: ModelDefinition,
  parent: ContentModel | undefined,
  inheritedFields = parent?.fields ?? [],
): ContentModel {
  const relations = (own.relations ?? []).map((rule) => ({
    ...rule,
    predicate: expandPredicate(rule.predicate) ?? rule.predicate,
  }));
  const inherited = (parent?.relations ?? []).filter(
    (rule) => !relations.some((r) => r.predicate === rule.predicate),
  );
  return {
    id: own.id,
    lineage: [own.id, ...(parent?.lineage ?? [])],
    description: own.description ?? '',
    automatic: own.automatic ?? false,
    requiresTitle: own.requiresTitle ?? parent?.requiresTitle ?? false,
    datastreams: { ...parent?.datastreams, ...own.datastreams },
    members: own.members ?? parent?.members ?? [],
    relations: [...inherited, ...relations],
    disseminators: [...new Set([...(own.disseminators ?? []), ...(parent?.disseminators ?? [])])],
    fields: resolveFields(own.fields ?? [], inheritedFields),
    pais: own.pais,
  };
}
