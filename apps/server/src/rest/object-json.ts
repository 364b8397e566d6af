import {
  ACCESS_KINDS,
  type Action,
  type Datastream,
  holdOn,
  REVIEW_STATES,
  reviewStateOf,
  reviewStepSchema,
  stateSchema,
  type StoredObject,
} from '@scrinium/model';
import { type ObjectView } from '@scrinium/repository';
import { z } from 'zod';

const propertiesSchema = z.object({
  pid: z.string(),
  label: z.string(),
  model: z.string(),
  state: stateSchema,
  owner: z.string(),
  version: z.int(),
  created: z.string(),
  createdBy: z.string(),
  lastModified: z.string(),
  lastModifiedBy: z.string(),
});

const permissionsSchema = z
  .object({
    readContent: z.boolean(),
    inspect: z.boolean().describe('Read its history, rights, grants and private datastreams.'),
    edit: z.boolean(),
    manage: z.boolean().describe('The same as edit.'),
    submit: z.boolean().describe('Submit it for review, or withdraw it, as its state allows.'),
    prepare: z.boolean().describe('Set its rights, and delete it.'),
    publish: z.boolean(),
    share: z.boolean(),
    deposit: z.boolean().describe("Make it an object's home, if it is a Collection."),
  })
  .meta({ id: 'Permissions' });

export const holdSchema = z
  .object({ reason: z.string(), by: z.string(), time: z.string() })
  .meta({ id: 'Hold' });

export const summarySchema = propertiesSchema
  .extend({
    access: z.enum(ACCESS_KINDS).describe('As it is now, with the rules of Containers and Rights objects.'),
    openFrom: z.string().optional(),
    public: z
      .boolean()
      .describe('Whether a visitor finds it. A member of a draft Container is Active, but not public.'),
    titles: z
      .array(z.object({ value: z.string(), language: z.string() }))
      .optional()
      .describe("The record's first title in each language that it states."),
    path: z.string().optional().describe("Its place in its Container's tree, such as raw/2023/data.csv."),
    takesRequests: z.boolean().optional().describe('Whether a visitor can ask to read it.'),
    permissions: permissionsSchema,
    home: z.string().optional().describe('This and the rest are for those who may inspect it.'),
    accessRequests: z
      .boolean()
      .optional()
      .describe('Whether it allows requests itself, also for what is in it.'),
    review: reviewStepSchema
      .extend({ state: z.enum(REVIEW_STATES) })
      .optional()
      .describe('With its last step.'),
    hold: holdSchema.optional().describe("Its own, or its Container's."),
  })
  .meta({ id: 'ObjectSummary' });

const technicalSchema = z
  .object({
    width: z.number(),
    height: z.number(),
    unit: z.enum(['px', 'pt']),
    pages: z.int(),
    frames: z.int(),
    duration: z.number().describe('In seconds.'),
    videoCodec: z.string(),
    audioCodec: z.string(),
    channels: z.int(),
    sampleRate: z.int(),
  })
  .partial();

const datastreamSchema = z
  .object({
    id: z.string(),
    label: z.string(),
    state: stateSchema,
    mimeType: z.string(),
    pronom: z.string().optional(),
    damaged: z.boolean().optional().describe('It failed its last fixity check, and is not served.'),
    size: z.int().nullable(),
    filename: z.string().nullable(),
    digest: z.string().nullable(),
    url: z.string().optional().describe('Where an external datastream is. It has no size and no digest.'),
    created: z.string(),
    lastModified: z.string(),
    lastModifiedBy: z.string(),
    recognised: z
      .object({ engine: z.string(), version: z.string(), languages: z.array(z.string()) })
      .optional()
      .describe("Of text that the server's OCR made."),
    technical: technicalSchema
      .optional()
      .describe('Of OCTETS and WEBVERSION, once they have been inspected.'),
  })
  .meta({ id: 'Datastream' });

export const objectSchema = summarySchema
  .extend({
    datastreams: z.array(datastreamSchema).describe('Those that the caller may read.'),
    generated: z
      .array(z.object({ id: z.string(), url: z.string() }))
      .describe('Datastreams that are made for each request.'),
    disseminators: z.array(z.object({ name: z.string(), url: z.string() })),
    iiif: z.object({
      manifest: z.string().optional(),
      image: z.string().optional(),
    }),
    derivatives: z
      .object({
        state: z.enum(['none', 'pending', 'ready', 'failed']),
        reason: z.string().optional(),
        missingFonts: z
          .array(z.string())
          .optional()
          .describe(
            "Fonts that a PDF does not embed and that none of the server's can replace. Previews lack some of their text.",
          ),
      })
      .optional()
      .describe('For those who may read the content.'),
  })
  .meta({ id: 'DigitalObject' });

export const earlierObjectSchema = propertiesSchema
  .extend({ datastreams: z.array(datastreamSchema) })
  .meta({ id: 'EarlierObject' });

function propertiesOf({ record, version }: StoredObject): z.infer<typeof propertiesSchema> {
  const { pid, label, model, state, owner, created, createdBy, lastModified, lastModifiedBy } = record;
  return {
    pid,
    label,
    model,
    state,
    owner,
    version,
    created,
    createdBy,
    lastModified,
    lastModifiedBy,
  };
}

export function datastreamJson(datastream: Datastream): z.infer<typeof datastreamSchema> {
  const { id, label, state, mimeType, pronom, size = null, filename = null, digest = null, url } = datastream;
  const { created, lastModified, lastModifiedBy, recognised } = datastream;
  return {
    id,
    label,
    state,
    mimeType,
    pronom,
    size,
    filename,
    digest,
    url,
    created,
    lastModified,
    lastModifiedBy,
    recognised: recognised && {
      engine: recognised.engine,
      version: recognised.version,
      languages: recognised.languages,
    },
  };
}

export function summaryJson(view: ObjectView): z.infer<typeof summarySchema> {
  const { titles, record } = view.object;
  return { ...propertiesOf(view.object), titles, path: record.path, ...standingJson(view) };
}

/** All of a summary that depends on the caller, the time or other objects. */
export function standingJson(view: ObjectView) {
  const inspect = view.may('inspect');
  const edit = inspect && view.may('edit');
  // Whoever may write in any way but depositing may inspect too.
  const mayWrite = (action: Action) => inspect && view.may(action);
  const { record } = view.object;
  const state = reviewStateOf(record);
  const step = record.review?.at(-1);
  return {
    access: view.access,
    openFrom: view.openFrom,
    public: view.isPublic('see'),
    takesRequests: view.takesRequests || undefined,
    permissions: {
      readContent: view.may('read'),
      inspect,
      edit,
      manage: edit,
      submit: mayWrite('submit'),
      prepare: mayWrite('prepare'),
      publish: mayWrite('publish'),
      share: mayWrite('share'),
      deposit: view.may('deposit'),
    },
    ...(inspect && {
      home: record.home,
      accessRequests: record.accessRequests,
      review: state && step && { state, ...step },
      hold: holdOn(view),
    }),
  };
}

export function earlierObjectJson(object: StoredObject): z.infer<typeof earlierObjectSchema> {
  return {
    ...propertiesOf(object),
    datastreams: object.record.datastreams.map(datastreamJson),
  };
}

/** Whether an ETag is of this version. The part after the dash varies with the caller and the clock. */
export function isTagOfVersion(tag: string, { version }: StoredObject): boolean {
  return tag.replace(/-.*/, '') === String(version);
}
