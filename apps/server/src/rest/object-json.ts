import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ACCESS_KINDS,
  type Action,
  type Datastream,
  holdOn,
  linkOf,
  REVIEW_STATES,
  reviewStateOf,
  reviewStepSchema,
  stateSchema,
  type StoredObject,
} from '@scrinium/model';
import {
  type DerivativeStatus,
  Disseminators,
  GeneratedDatastreams,
  Links,
  Manifests,
  type ObjectView,
  Preparer,
} from '@scrinium/repository';
import { z } from 'zod';
import { callerHasIt } from '../http/conditions.js';
import type { Request, Response } from '../http/exchange.js';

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

function datastreamJson(datastream: Datastream): z.infer<typeof datastreamSchema> {
  const { id, label, state, mimeType, pronom, size = null, filename = null, digest = null, url } = datastream;
  const { created, lastModified, lastModifiedBy } = datastream;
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
  };
}

export function summaryJson(view: ObjectView): z.infer<typeof summarySchema> {
  return { ...propertiesOf(view.object), titles: view.object.titles, ...standingJson(view) };
}

/** All of a summary that depends on the caller, the time or other objects. */
function standingJson(view: ObjectView) {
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

interface Rendered {
  body: Buffer;
  tag: string;
}

function render({ object }: ObjectView, content: object, mark: string): Rendered {
  const body = Buffer.from(JSON.stringify(content));
  return {
    body,
    tag: `${object.version}-${mark}${createHash('sha1').update(body).digest('hex').slice(0, 12)}`,
  };
}

/** Answers with an object, or with a part of it. */
@Injectable()
export class ObjectResponses {
  /** Writing the JSON is a third of a read. `inputs` names all that it depends on besides the object's version. */
  private readonly lastRendered = new WeakMap<StoredObject, Rendered & { inputs: string }>();

  constructor(
    private readonly disseminators: Disseminators,
    private readonly manifests: Manifests,
    private readonly generated: GeneratedDatastreams,
    private readonly preparer: Preparer,
    private readonly links: Links,
  ) {}

  async sendObject(response: Response, view: ObjectView): Promise<void> {
    const status = await this.preparer.statusOf(view);
    const { technical, ...derivatives } = status ?? {};
    const inputs = JSON.stringify([
      standingJson(view),
      linkOf(view.caller),
      derivatives,
      [...(technical?.keys() ?? [])],
    ]);
    let last = this.lastRendered.get(view.object);
    if (last?.inputs !== inputs) {
      last = { inputs, ...render(view, this.jsonOf(view, status), '') };
      this.lastRendered.set(view.object, last);
    }
    this.sendRendered(response, last);
  }

  /** Sends `content` with an ETag that any write to the object takes as its If-Match. */
  send(response: Response, view: ObjectView, content: object, mark = ''): void {
    this.sendRendered(response, render(view, content, mark));
  }

  private sendRendered(response: Response, { body, tag }: Rendered): void {
    const request = response.req as Request;
    const reads = request.method === 'GET' || request.method === 'HEAD';
    const isKnown =
      reads && callerHasIt(request, { isCurrent: (given) => given === tag, lastModified: undefined });
    if (!response.hasHeader('ETag')) response.setHeader('ETag', `"${tag}"`);
    response.setHeader('Cache-Control', 'private, no-cache');
    if (isKnown) {
      response.writeHead(304).end();
      return;
    }
    response.setHeader('Content-Type', 'application/json; charset=utf-8');
    response.setHeader('Content-Length', body.length);
    response.end(body);
  }

  private jsonOf(view: ObjectView, status: DerivativeStatus | undefined): z.infer<typeof objectSchema> {
    const { pid } = view.object.record;
    const names = this.disseminators.namesFor(view);
    const links = this.links.for(view.caller);
    return {
      ...summaryJson(view),
      datastreams: view.datastreams.map((datastream) => ({
        ...datastreamJson(datastream),
        damaged: view.object.damaged?.includes(datastream.digest ?? '') || undefined,
        technical: status?.technical.get(datastream.id),
      })),
      generated: this.generated.idsFor(view).map((id) => ({ id, url: links.datastream(pid, id) })),
      disseminators: names.map((name) => ({
        name,
        url: links.disseminator(pid, name),
      })),
      iiif: {
        manifest: this.manifests.has(view) ? links.manifest(pid) : undefined,
        image: names.includes('IMAGE_PRESENTATION') ? links.image(pid) : undefined,
      },
      derivatives: status && {
        state: status.state,
        reason: status.reason,
        missingFonts: status.missingFonts,
      },
    };
  }
}
