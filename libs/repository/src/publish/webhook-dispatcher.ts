import type { WebhookStore } from '@scrinium/catalog';
import { codeOf, messageOf, SYSTEM_VIEWER, type Webhook } from '@scrinium/model';
import { VERSION } from '../platform/package-root.js';
import { RetryLater, type Tasks } from '../platform/tasks/tasks.js';
import type { Events, FeedEvent } from './events.js';

const TIMEOUT_MS = 15_000;

const queryOf = ({ types }: Webhook) => ({ types: types.length > 0 ? types : undefined });

/** Delivers events to webhooks: in order, and each until it is taken. How far it has come is stored, so none is lost. */
export class WebhookDispatcher {
  /** The deliveries that run in this process, by webhook. */
  private readonly running = new Map<string, AbortController>();
  /** By webhook and types: up to where the events are of other types, so that those are not read again. */
  private readonly passedOver = new Map<string, number>();

  constructor(
    private readonly store: WebhookStore,
    private readonly events: Events,
    private readonly tasks: Tasks,
  ) {}

  /** The ids of the webhooks for which events wait, and no task yet. */
  async behind(): Promise<string[]> {
    const ids: string[] = [];
    for (const webhook of await this.store.all()) {
      if (webhook.paused || (await this.tasks.store.find('webhook', webhook.id))) continue;
      if ((await this.waitingFor(webhook)).length > 0) ids.push(webhook.id);
    }
    return ids;
  }

  /** Call when a webhook is made, changed or removed. */
  async restart(id: string): Promise<void> {
    this.running.get(id)?.abort();
    await this.tasks.queue('webhook', id);
  }

  /** The task: one batch of events. */
  async deliver(id: string, stopping: AbortSignal): Promise<void> {
    const delivery = new AbortController();
    const abort = () => delivery.abort();
    stopping.addEventListener('abort', abort);
    this.running.set(id, delivery);
    try {
      await this.deliverBatch(id, delivery.signal);
    } catch (error) {
      if (!delivery.signal.aborted) throw error;
    } finally {
      this.running.delete(id);
      stopping.removeEventListener('abort', abort);
    }
  }

  private async deliverBatch(id: string, signal: AbortSignal): Promise<void> {
    const first = await this.store.find(id);
    if (!first || first.paused) return;
    for (const event of await this.waitingFor(first)) {
      // It may have been changed through another machine.
      const webhook = await this.store.find(id);
      if (!webhook || webhook.paused) return;
      const lastError = await post(webhook, event, signal);
      if (lastError !== undefined) {
        signal.throwIfAborted();
        const failures = webhook.failures + 1;
        await this.store.change(id, { failures, lastError });
        throw new RetryLater(lastError, failures);
      }
      await this.store.change(id, { delivered: Number(event.cursor), failures: 0, lastError: null });
    }
  }

  private async waitingFor(webhook: Webhook): Promise<FeedEvent[]> {
    const key = `${webhook.id} ${webhook.types.join()}`;
    const after = Math.max(webhook.delivered, this.passedOver.get(key) ?? 0);
    const { events, upTo } = await this.events.batch(SYSTEM_VIEWER, queryOf(webhook), after);
    if (events.length === 0) this.passedOver.set(key, upTo);
    return events;
  }
}

/** Signed as Standard Webhooks says. It gives why it failed, if it did. */
async function post(
  { url, secret }: Webhook,
  event: FeedEvent,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { Webhook: Signer } = await import('standardwebhooks');
  const body = JSON.stringify(event);
  const sent = new Date();
  const attempt = new AbortController();
  const abort = () => attempt.abort(new Error(`No answer within ${TIMEOUT_MS / 1000} seconds`));
  const deadline = setTimeout(abort, TIMEOUT_MS);
  signal.throwIfAborted();
  signal.addEventListener('abort', abort);
  try {
    const response = await fetch(url, {
      method: 'POST',
      body,
      redirect: 'manual',
      signal: attempt.signal,
      headers: {
        'Content-Type': 'application/json',
        'User-Agent': `Scrinium/${VERSION}`,
        'webhook-id': event.id,
        'webhook-timestamp': String(Math.floor(sent.getTime() / 1000)),
        'webhook-signature': new Signer(secret).sign(event.id, sent, body),
      },
    });
    await response.body?.cancel();
    return response.ok ? undefined : `It answered ${response.status}`;
  } catch (error) {
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    return codeOf(cause) ?? messageOf(cause);
  } finally {
    clearTimeout(deadline);
    signal.removeEventListener('abort', abort);
  }
}
