import { accountOf, type Release } from '@scrinium/model';
import { isFromOwnPage, type Request, signalOf } from './exchange.js';
import { networkOf } from './visitors/network.js';

/** A request, as the queries and derivatives that it waits for see it. Its parts are made on first use, which a cache hit never comes to. */
export class RequestClient {
  wasAdmitted = false;
  private made: AbortSignal | undefined;

  constructor(private readonly request: Request) {}

  /** An account's name, or a visitor's network. */
  get name(): string {
    return accountOf(this.request.caller)?.username ?? `@${networkOf(this.request.address)}`;
  }

  get signal(): AbortSignal {
    return (this.made ??= signalOf(this.request));
  }

  get wantsHeadersOnly(): boolean {
    return this.request.method === 'HEAD';
  }

  /** Accounts do not queue. A request that has begun is not refused, as that would waste its work or break its download. */
  async admit(): Promise<Release> {
    const { caller, visitorQueue, res: response } = this.request;
    if (accountOf(caller)) return () => undefined;
    const mayBeRefused = !this.wasAdmitted && !response.headersSent;
    const release = await visitorQueue.admit(this.name, this.signal, {
      mayBeRefused,
      isFromOwnPage: isFromOwnPage(this.request),
    });
    this.wasAdmitted = true;
    return release;
  }
}

export const clientOf = (request: Request & { asClient?: RequestClient }): RequestClient =>
  (request.asClient ??= new RequestClient(request));
