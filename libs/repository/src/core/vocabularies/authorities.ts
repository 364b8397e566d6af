import {
  type Account,
  because,
  endpointSchema,
  type Field,
  findDatastream,
  isIri,
  labelSchema,
  MAX_FIELDS,
  partsOf,
  plainText,
  quoted,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { contentOf } from '@scrinium/ocfl';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { demandAdmin } from '../accounts/directory.js';
import type { ContentModels } from '../models/content-models.js';
import { type ConfigurationObjects, datastreamOf } from './configuration-objects.js';
import {
  type Candidate,
  describeService,
  findCandidates,
  ServiceFailure,
  serviceSchema,
} from './reconciliation.js';

const DATASTREAM = 'AUTHORITY';
const CANDIDATES = 10;
/** Of one account to one service, in this process. */
const MAX_WAITING = 4;
const REMEMBERED_MS = 5 * 60_000;

export const authorityInputSchema = z.strictObject({
  url: endpointSchema.describe("The service's endpoint."),
  fields: z
    .array(z.string().max(64))
    .min(1)
    .max(MAX_FIELDS)
    .describe('The ids of the fields that it serves.'),
  label: labelSchema.min(1).optional().describe("By default, the service's name."),
  type: plainText(500)
    .min(1)
    .optional()
    .describe("The id of one of the service's types, to find only those."),
  iriPrefix: z
    .string()
    .refine(isIri, 'must be the start of an IRI')
    .optional()
    .describe("Goes before an entity's id. By default, the service's identifier space."),
});
export type AuthorityInput = z.infer<typeof authorityInputSchema>;

const storedSchema = z.object({ ...authorityInputSchema.shape, service: serviceSchema });

export const authoritySchema = storedSchema
  .extend({ id: z.string(), label: z.string() })
  .meta({ id: 'Authority' });
export type Authority = z.infer<typeof authoritySchema>;

export type AuthorityAnswer = Pick<Authority, 'id' | 'label'> &
  ({ candidates: Candidate[] } | { reason: 'slow' | 'down' | 'busy' });

/** The outside services that an admin has named. No other is ever asked. */
export class Authorities {
  /** By digest, as each keystroke asks for them. */
  private readonly definitions = new LRUCache<string, z.infer<typeof storedSchema>>({ max: 1000 });
  private readonly answers = new LRUCache<string, Candidate[]>({ max: 500, ttl: REMEMBERED_MS });
  private readonly waiting = new Map<string, number>();

  constructor(
    private readonly objects: ConfigurationObjects,
    private readonly models: ContentModels,
  ) {}

  /** A service's address can hold a key, so only admins read it. `fields` are those that can store an IRI. */
  async list(caller: Account): Promise<{ items: Authority[]; fields: Pick<Field, 'id' | 'label'>[] }> {
    demandAdmin(caller, 'list the authorities');
    const fields = this.models.fields().filter((field) => partsOf(field).includes('iri'));
    return { items: await this.all(), fields: fields.map(({ id, label }) => ({ id, label })) };
  }

  /** Names or changes one. Its manifest is read now, so that a wrong address is noticed. */
  async put(caller: Account, id: string, given: AuthorityInput, signal: AbortSignal): Promise<Authority> {
    demandAdmin(caller, 'change authorities');
    this.objects.checkId(id);
    const known = this.models.fields().map((field) => field.id);
    const unknown = given.fields.find((field) => !known.includes(field));
    if (unknown !== undefined)
      throw new ScriniumError(
        'invalid-request',
        `There is no field ${quoted(unknown)}. The fields are: ${known.join(', ')}.`,
        because('authority-field', { field: unknown }),
      );
    const stored = { ...given, service: await describeService(given.url, signal) };
    const label = given.label ?? (stored.service.name || id);
    const source = Buffer.from(`${JSON.stringify(stored, null, 2)}\n`);
    await this.objects.put(caller, id, label, [
      datastreamOf(DATASTREAM, 'application/json', { ...contentOf(source), source }),
    ]);
    return { ...stored, id, label };
  }

  async remove(caller: Account, id: string): Promise<void> {
    demandAdmin(caller, 'change authorities');
    if (!(await this.objects.find(id)))
      throw new ScriniumError('not-found', `There is no authority ${quoted(id)}.`);
    await this.objects.remove(caller, id);
  }

  /** Asks all that serve the field at once. One that fails gives a reason in place of candidates. */
  async ask(caller: Account, field: string, query: string, signal: AbortSignal): Promise<AuthorityAnswer[]> {
    const serving = (await this.all()).filter(({ fields }) => fields.includes(field));
    return Promise.all(serving.map((authority) => this.askOne(caller, authority, query, signal)));
  }

  private async askOne(
    { username }: Account,
    { id, label, url, type, iriPrefix, service }: Authority,
    query: string,
    signal: AbortSignal,
  ): Promise<AuthorityAnswer> {
    const target = { ...service, url, type, ...(iriPrefix && { iriTemplate: `${iriPrefix}{{id}}` }) };
    // By account, or a quick answer would tell what someone else has typed.
    const question = JSON.stringify([username, url, type, target.iriTemplate, query]);
    const remembered = this.answers.get(question);
    if (remembered) return { id, label, candidates: remembered };
    const queue = `${id} ${username}`;
    const waiting = this.waiting.get(queue) ?? 0;
    if (waiting >= MAX_WAITING) return { id, label, reason: 'busy' };
    this.waiting.set(queue, waiting + 1);
    try {
      const candidates = await findCandidates(target, query, CANDIDATES, signal);
      this.answers.set(question, candidates);
      return { id, label, candidates };
    } catch (error) {
      if (error instanceof ServiceFailure) return { id, label, reason: error.reason };
      throw error;
    } finally {
      const left = (this.waiting.get(queue) ?? 1) - 1;
      if (left > 0) this.waiting.set(queue, left);
      else this.waiting.delete(queue);
    }
  }

  private async all(): Promise<Authority[]> {
    return Promise.all((await this.objects.all()).map((object) => this.authorityIn(object)));
  }

  private async authorityIn(object: StoredObject): Promise<Authority> {
    const digest = findDatastream(object.record, DATASTREAM)?.digest ?? '';
    const stored =
      this.definitions.get(digest) ??
      storedSchema.parse(JSON.parse(String(await this.objects.read(object, DATASTREAM))));
    this.definitions.set(digest, stored);
    return { ...stored, id: this.objects.idOf(object), label: object.record.label };
  }
}
