// A batch: the same changes to many objects, the undoing of one, or a run of ingest.
import { z } from 'zod';
import type { Refusal } from './causes.js';
import { stateSchema } from './datastream.js';
import { type FieldChange, fieldChangeSchema, type FieldValues } from './field-value.js';
import { ocrLanguagesSchema } from './ocr.js';
import { ACCESS_KINDS, rightsSchema } from './rights.js';

export const MAX_BATCH_OBJECTS = 100_000;
export const MAX_BATCH_CHANGES = 100;

export const batchIdSchema = z
  .string()
  .regex(/^[\w-]{16,64}$/, 'must be 16 to 64 letters, digits, "-" and "_"');

/** Each version names its batch at the end of its message, so that storage alone tells what a batch did. */
export const messageInBatch = (message: string, batch: string | undefined): string =>
  batch === undefined ? message : `${message} (batch ${batch})`;

export const batchNamedIn = (message: string): string | undefined =>
  / \(batch ([\w-]{16,64})\)$/.exec(message.slice(-80))?.[1];

const setting = <Name extends string, Value extends z.ZodType>(field: Name, value: Value) =>
  z.strictObject({ op: z.literal('set'), field: z.literal(field), value });
const name = z.string().min(1).max(200);

export const propertyChangeSchema = z
  .union([
    setting('state', stateSchema),
    setting('rights', z.union([z.enum(ACCESS_KINDS), rightsSchema])).describe(
      'Without "allow", named readers stay.',
    ),
    setting('home', name.nullable()),
    setting('owner', name),
    z.strictObject({ op: z.literal('add'), field: z.literal('collection'), value: name }),
    z.strictObject({ op: z.literal('remove'), field: z.literal('collection'), where: name }),
  ])
  .meta({ id: 'PropertyChange' });
export type PropertyChange = z.infer<typeof propertyChangeSchema>;

export const BATCH_PROPERTIES = ['state', 'rights', 'home', 'owner', 'collection'];

const ocrChangeSchema = z
  .strictObject({ op: z.literal('ocr'), languages: ocrLanguagesSchema })
  .meta({ id: 'OcrChange' });

export type BatchChange = FieldChange | PropertyChange | z.infer<typeof ocrChangeSchema>;
export const isPropertyChange = (change: BatchChange): change is PropertyChange =>
  change.op !== 'ocr' && BATCH_PROPERTIES.includes(change.field);

/** Set for a batch that runs OCR, which then does nothing else. */
export const ocrLanguagesOf = ({ changes = [] }: Pick<Batch, 'changes'>): string[] | undefined =>
  changes.find((change) => change.op === 'ocr')?.languages;

export const batchChangeSchema = z
  .union([propertyChangeSchema, fieldChangeSchema, ocrChangeSchema], {
    error:
      'must be a change of a field, or of state, rights, home, owner or collection, or "ocr" with languages',
  })
  .refine(
    (change) => !isPropertyChange(change) || propertyChangeSchema.safeParse(change).success,
    'takes "set" with a state, rights, a home or an owner, and "add" or "remove" with a collection',
  );

export const BATCH_KINDS = ['changes', 'undo', 'ingest'] as const;
export const BATCH_STATES = ['running', 'done', 'failed'] as const;
export const BATCH_OUTCOMES = ['waiting', 'changed', 'unchanged', 'failed'] as const;
export type BatchOutcome = (typeof BATCH_OUTCOMES)[number];

export interface BatchCounts {
  matched: number;
  changed: number;
  unchanged: number;
  failed: number;
  /** The objects that become public, open sooner, or are opened to further people. */
  opens: number;
  /** Of an undo: the objects in which a later edit kept something from being taken back. */
  kept: number;
}

export interface Batch {
  id: string;
  kind: (typeof BATCH_KINDS)[number];
  owner: string;
  created: string;
  state: (typeof BATCH_STATES)[number];
  dryRun: boolean;
  counts: BatchCounts;
  changes?: BatchChange[] | undefined;
  /** Of an undo: the batch that it takes back, with the author of that one's versions. */
  undoes?: { id: string; owner: string } | undefined;
  mayOpen?: boolean | undefined;
  /** Of an ingest: the sheet's or the folder's. */
  name?: string | undefined;
  error?: Refusal | undefined;
  /** The objects in hand, by the position of the first, and how many versions the batch had made of each before. */
  inHand?: { position: number; versions: number[] } | undefined;
}

/** What became of one object. */
export interface BatchResult {
  outcome: BatchOutcome;
  error?: Refusal | undefined;
  opens?: true | undefined;
  /** The fields, properties and datastreams that an undo has left, because they were changed later. */
  kept?: string[] | undefined;
  /** Of a preview: the values that go, and those that come. */
  before?: FieldValues | undefined;
  after?: FieldValues | undefined;
}

export interface BatchItem extends BatchResult {
  position: number;
  pid: string;
}
