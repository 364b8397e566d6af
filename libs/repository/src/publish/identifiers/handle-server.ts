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
import { type Answer, inPath, ServiceClient } from './service-client.js';

const SUCCESS = 1;
const NOT_FOUND = 100;
/** A server need not say what its code means. */
const MEANINGS = new Map([
  [102, 'the Handle is not valid'],
  [301, 'the prefix is not on this server'],
  [400, 'the user is no admin of the prefix'],
  [401, 'the user lacks the permission'],
  [402, 'it wants credentials'],
  [403, 'the credentials are wrong'],
]);

const answerSchema = z.object({ responseCode: z.int(), message: z.string().optional().catch(undefined) });

/** Handles, through the REST API of a Handle.Net server. A Handle has no states: it resolves, or does not exist. */
export class HandleServer implements Registrar {
  readonly url: string;
  private readonly client: ServiceClient;

  constructor(
    private readonly service: RegistrationService,
    private readonly siteUrl: string,
  ) {
    this.url = service.url;
    // The user has a colon, which Basic authentication would take for its end.
    const user = service.user.replace(/[%:]/g, encodeURIComponent);
    this.client = new ServiceClient('The Handle server', service, user);
  }

  updateFor(listing: Listing, known: ServiceState): Promise<Update | undefined> {
    const { value: handle, phase } = listing;
    const mayResolve = phase === 'public' || phase === 'tombstone' || resolves(known);
    if (!('url' in listing) || !mayResolve) return Promise.resolve(undefined);
    const { url } = listing;
    return Promise.resolve({ content: { handle, url }, send: (signal) => this.put(handle, url, signal) });
  }

  async check(signal: AbortSignal): Promise<void> {
    const handle = `${this.service.prefix}/${CHECK_SUFFIX}`;
    await this.put(handle, this.siteUrl, signal);
    this.demand(await this.client.send('DELETE', pathOf(handle), signal), [SUCCESS, NOT_FOUND]);
  }

  private async put(handle: string, url: string, signal: AbortSignal): Promise<ServiceState> {
    const [, index, admin] = /^(\d+):(.+)$/.exec(this.service.user) ?? [];
    const permissions = '111111111111';
    const values = [
      { index: 1, type: 'URL', data: { format: 'string', value: url } },
      {
        index: 100,
        type: 'HS_ADMIN',
        data: { format: 'admin', value: { handle: admin, index: Number(index), permissions } },
      },
    ];
    const body = { type: 'application/json', json: { values } };
    this.demand(await this.client.send('PUT', pathOf(handle), signal, body), [SUCCESS]);
    return 'registered';
  }

  private demand(answer: Answer, codes: number[]): void {
    const { responseCode = 0, message } = answerSchema.safeParse(answer.json).data ?? {};
    if (codes.includes(responseCode)) return;
    const meaning = message ?? MEANINGS.get(responseCode) ?? 'it failed';
    throw this.client.errorOf(answer, responseCode ? `${meaning} (code ${responseCode}).` : undefined);
  }
}

const pathOf = (handle: string): string => `/api/handles/${inPath(handle)}`;
