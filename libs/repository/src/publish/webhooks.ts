import { randomBytes, randomUUID } from 'node:crypto';
import type { WebhookStore } from '@scrinium/catalog';
import { type Account, quoted, ScriniumError, type Webhook } from '@scrinium/model';
import { demandAdmin } from '../core/accounts/directory.js';
import type { WebhookDispatcher } from './webhook-dispatcher.js';
import type { Events } from './events.js';

export type WebhookChanges = Partial<Pick<Webhook, 'url' | 'types' | 'paused'>>;

/** The addresses that are told of every event. Only admins see or change them. */
export class Webhooks {
  constructor(
    private readonly store: WebhookStore,
    private readonly events: Events,
    private readonly dispatcher: WebhookDispatcher,
  ) {}

  async list(caller: Account): Promise<Webhook[]> {
    demandAdmin(caller, 'work with webhooks');
    return this.store.all();
  }

  async read(caller: Account, id: string): Promise<Webhook> {
    demandAdmin(caller, 'work with webhooks');
    const webhook = await this.store.find(id);
    if (webhook) return webhook;
    throw new ScriniumError('not-found', `There is no webhook ${quoted(id)}.`);
  }

  /** It gets the events after `cursor`, or else from now on. */
  async create(
    caller: Account,
    { cursor, ...given }: WebhookChanges & { url: string; cursor?: string | undefined },
  ): Promise<Webhook> {
    demandAdmin(caller, 'work with webhooks');
    const webhook: Webhook = {
      id: randomUUID(),
      types: [],
      paused: false,
      ...given,
      secret: `whsec_${randomBytes(32).toString('base64')}`,
      created: new Date().toISOString(),
      createdBy: caller.username,
      delivered: await this.events.position(cursor),
      failures: 0,
      lastError: null,
    };
    await this.store.add(webhook);
    await this.dispatcher.restart(webhook.id);
    return webhook;
  }

  /** A delivery that is waiting is tried again at once. */
  async change(caller: Account, id: string, changes: WebhookChanges): Promise<Webhook> {
    await this.read(caller, id);
    await this.store.change(id, { ...changes, failures: 0 });
    await this.dispatcher.restart(id);
    return this.read(caller, id);
  }

  async remove(caller: Account, id: string): Promise<void> {
    await this.read(caller, id);
    await this.store.remove(id);
    await this.dispatcher.restart(id);
  }
}
