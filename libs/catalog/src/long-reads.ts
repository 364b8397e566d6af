import { type Admissible, ScriniumError, whenAdmitted } from '@scrinium/model';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Parameters } from './sql.js';

const MAX_WAITING_PER_CLIENT = 200;

/** Who waits for a query. */
export interface Client extends Admissible {
  /** An account's name, or a visitor's network. */
  name: string;
  /** Aborts when they leave. */
  signal: AbortSignal;
}

/** Runs a query, and ends it soon after the signal aborts. */
export type Execute = (text: string, parameters: Parameters, signal: AbortSignal) => Promise<unknown[]>;

/** Queries whose cost grows with the repository. Each has a deadline, and no client can take all the places. */
export class LongReads {
  private readonly places: LimitFunction;
  private readonly clients = new Map<string, { places: LimitFunction; inHand: number }>();

  constructor(
    private readonly execute: Execute,
    private readonly atOnce: number,
    /** Commands have no deadline. */
    private readonly seconds?: number,
  ) {
    this.places = pLimit(atOnce);
  }

  /** Reads without a client share the places of one, and are never refused. */
  run<Row>(text: string, parameters: Parameters = {}, client?: Client): Promise<Row[]> {
    return whenAdmitted(client, () => this.runAdmitted<Row>(text, parameters, client));
  }

  private async runAdmitted<Row>(text: string, parameters: Parameters, client?: Client): Promise<Row[]> {
    client?.signal.throwIfAborted();
    const name = client?.name ?? '';
    const share = this.clients.get(name) ?? { places: pLimit(Math.ceil(this.atOnce / 2)), inHand: 0 };
    if (client && share.inHand >= MAX_WAITING_PER_CLIENT)
      throw new ScriniumError(
        'busy',
        `You have ${MAX_WAITING_PER_CLIENT} queries waiting. Let them end first.`,
        { retryAfter: 10 },
      );
    this.clients.set(name, share);
    share.inHand++;

    const stop = new AbortController();
    const { signal } = stop;
    const leave = () => stop.abort(client?.signal.reason);
    client?.signal.addEventListener('abort', leave);
    const deadline = this.seconds && setTimeout(() => stop.abort(this.tooSlow()), this.seconds * 1000);
    const execute = () => (signal.aborted ? [] : this.execute(text, parameters, signal));
    const running = share
      .places(() => this.places(execute))
      .finally(() => {
        if (--share.inHand === 0) this.clients.delete(name);
      });
    try {
      return await new Promise<Row[]>((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason as Error));
        running.then((rows) => resolve(rows as Row[]), reject);
      });
    } finally {
      clearTimeout(deadline);
      client?.signal.removeEventListener('abort', leave);
    }
  }

  private tooSlow(): ScriniumError {
    const message = `The query took more than ${this.seconds ?? 0} seconds. Use rarer words or more filters, or raise SCRINIUM_SEARCH_SECONDS.`;
    return new ScriniumError('query-limit', message);
  }
}
