import { setTimeout as sleep } from 'node:timers/promises';
import type { WebhookStore } from '@scrinium/catalog';
import { codeOf, SYSTEM_VIEWER, KeyedMutex, messageOf, traceOf, type Webhook } from '@scrinium/model';
import type { Log } from '../platform/log.js';
import { VERSION } from '../platform/package-root.js';
import type { Events, FeedEvent } from './events.js';

const TIMEOUT_MS = 15_000;
const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 60 * 60 * 1000;

export const retryMsAfter = (failures: number): number =>
  Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LAST_RETRY_MS);

const queryOf = ({ types }: Webhook) => ({ types: types.length > 0 ? types : undefined });

/** Delivers events to webhooks: in order, and each until it is taken. How far it has come is stored, so none is lost. */
export class WebhookDispatcher {
  private readonly rounds = new Map<string, { stop: AbortController; ended: Promise<void> }>();
  private readonly mutex = new KeyedMutex();
  private isRunning = false;

  constructor(
    private readonly store: WebhookStore,
    private readonly events: Events,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    this.isRunning = true;
    for (const { id } of await this.store.all()) await this.restart(id);
  }

  async stop(): Promise<void> {
    this.isRunning = false;
    for (const id of this.rounds.keys()) await this.restart(id);
  }

  /** Call when a webhook is made, changed or removed. */
  async restart(id: string): Promise<void> {
    await this.mutex.run([id], async () => {
      const round = this.rounds.get(id);
      round?.stop.abort();
      await round?.ended;
      this.rounds.delete(id);
      const stop = new AbortController();
      if (this.isRunning) this.rounds.set(id, { stop, ended: this.serve(id, stop.signal) });
    });
  }

  private async serve(id: string, signal: AbortSignal): Promise<void> {
    try {
      const webhook = await this.store.find(id);
      if (!webhook || webhook.paused) return;
      const who = () => Promise.resolve(SYSTEM_VIEWER);
      for await (const batch of this.events.follow(
        who,
        queryOf(webhook),
        webhook.delivered,
        LAST_RETRY_MS,
        signal,
      )) {
        for (const event of batch) await this.deliver(webhook, event, signal);
      }
    } catch (error) {
      if (signal.aborted) return;
      this.log(`Deliveries to the webhook ${id} were interrupted: ${traceOf(error)}`);
      await sleep(TIMEOUT_MS, undefined, { signal }).then(
        () => this.serve(id, signal),
        () => undefined,
      );
    }
  }

  /** One batch, for a queue that does the waiting. `failures` tells a job that has been overtaken. */
  async deliverWaiting(id: string, failures: number, signal: AbortSignal): Promise<void> {
    const webhook = await this.store.find(id);
    if (!webhook || webhook.paused || webhook.failures !== failures) return;
    const { events, upTo } = await this.events.batch(SYSTEM_VIEWER, queryOf(webhook), webhook.delivered);
    for (const [at, event] of events.entries()) {
      if (at > 0 && (await this.store.find(id))?.paused !== false) return;
      if (!(await this.attempt(webhook, event, at === 0 ? failures + 1 : 1, signal))) return;
    }
    await this.store.change(id, { delivered: upTo });
  }

  private async deliver(webhook: Webhook, event: FeedEvent, signal: AbortSignal): Promise<void> {
    for (let count = 1; !(await this.attempt(webhook, event, count, signal)); count++)
      await sleep(retryMsAfter(count), undefined, { signal });
  }

  private async attempt(
    webhook: Webhook,
    event: FeedEvent,
    count: number,
    signal: AbortSignal,
  ): Promise<boolean> {
    const lastError = await post(webhook, event, signal);
    if (lastError !== undefined) signal.throwIfAborted();
    await this.store.change(
      webhook.id,
      lastError === undefined
        ? { delivered: Number(event.cursor), failures: 0, lastError: null }
        : { failures: count, lastError },
    );
    return lastError === undefined;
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
