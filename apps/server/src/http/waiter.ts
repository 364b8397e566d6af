import { type Request, signalOf } from './exchange.js';

/** A request that waits for a derivative. Its signal is made on first use, which a cache hit never comes to. */
export class RequestWaiter {
  private made: AbortSignal | undefined;

  constructor(private readonly request: Request) {}

  get signal(): AbortSignal {
    return (this.made ??= signalOf(this.request));
  }

  get wantsHeadersOnly(): boolean {
    return this.request.method === 'HEAD';
  }
}
