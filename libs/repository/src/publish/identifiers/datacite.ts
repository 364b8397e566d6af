import { z } from 'zod';
import type { RegistrationService } from '../../platform/registration-settings.js';
import {
  CHECK_SUFFIX,
  type Listing,
  type Registrar,
  resolves,
  type ServiceState,
  type Update,
} from './registrar.js';
import { type Answer, inPath, ServiceClient, ServiceError } from './service-client.js';

const STATES = ['draft', 'registered', 'findable'] as const;
const answerSchema = z.object({ data: z.object({ attributes: z.object({ state: z.enum(STATES) }) }) });
const errorsSchema = z.object({
  errors: z.array(z.object({ source: z.string().optional().catch(undefined), title: z.string() })),
});

/** DataCite ignores an event that a DOI's state does not allow, so each answer is held to these. */
const STATES_AFTER = { publish: ['findable'], register: ['registered'], hide: ['registered', 'draft'] };

interface Attributes {
  doi: string;
  event?: keyof typeof STATES_AFTER;
  url?: string;
  xml?: string;
}

const base64 = (xml: string): string =>
  Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}\n`).toString('base64');

/** DOIs, through DataCite's REST API. PUT also creates, so a repeat never makes a second. */
export class DataCite implements Registrar {
  readonly url: string;
  private readonly client: ServiceClient;

  constructor(private readonly service: RegistrationService) {
    this.url = service.url;
    this.client = new ServiceClient('DataCite', service);
  }

  async updateFor(listing: Listing, known: ServiceState): Promise<Update> {
    const { value: doi } = listing;
    if (listing.phase === 'abandoned')
      return { content: { removed: doi }, send: (signal) => this.remove(doi, signal) };
    const attributes = { doi, ...(await attributesOf(listing, known)) };
    return { content: attributes, send: (signal) => this.put(attributes, signal) };
  }

  async check(signal: AbortSignal): Promise<void> {
    const doi = `${this.service.prefix}/${CHECK_SUFFIX}`;
    await this.put({ doi }, signal);
    await this.remove(doi, signal);
  }

  private async put(attributes: Attributes, signal: AbortSignal): Promise<ServiceState> {
    const { doi, event } = attributes;
    const answer = await this.client.send('PUT', `/dois/${inPath(doi)}`, signal, {
      type: 'application/vnd.api+json',
      json: { data: { type: 'dois', attributes } },
    });
    if (answer.status !== 200 && answer.status !== 201) throw this.errorOf(answer);
    const state = answerSchema.safeParse(answer.json).data?.data.attributes.state;
    if (!state) throw new ServiceError("DataCite's answer does not give the state of the DOI.");
    if (event && !STATES_AFTER[event].includes(state))
      throw new ServiceError(`DataCite was asked to ${event} the DOI, and left it as ${state}.`, 'refused');
    return state;
  }

  private async remove(doi: string, signal: AbortSignal): Promise<null> {
    const answer = await this.client.send('DELETE', `/dois/${inPath(doi)}`, signal);
    if (answer.status !== 204 && answer.status !== 404) throw this.errorOf(answer);
    return null;
  }

  private errorOf(answer: Answer): ServiceError {
    const errors = errorsSchema.safeParse(answer.json).data?.errors;
    const faults = errors?.map(({ source, title }) => (source ? `${source}: ${title}` : title));
    return this.client.errorOf(answer, faults?.join('; '));
  }
}

async function attributesOf(listing: Listing, known: ServiceState): Promise<Omit<Attributes, 'doi'>> {
  if (listing.phase === 'reserved' || listing.phase === 'abandoned') return {};
  const { url } = listing;
  if (listing.phase === 'public') return { event: 'publish', url, xml: base64(await listing.xml()) };
  const xml = base64(listing.blankXml);
  if (resolves(known)) return { event: 'hide', url, ...(listing.phase === 'withheld' && { xml }) };
  // An outage has lasted from its publication to its deletion, and it may have been cited meanwhile.
  if (known === 'draft' && listing.phase === 'tombstone') return { event: 'register', url, xml };
  // A request whose answer was lost may have published it.
  return { event: 'hide' };
}
