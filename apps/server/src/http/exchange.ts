import type { NodeRequest, NodeResponse } from '@nestjs/platform-node';
import { type Caller, ScriniumError } from '@scrinium/model';
import type { VisitorQueue } from './visitors/visitor-queue.js';

/** How the caller proved who they are. */
export type Proof = { by: 'none' | 'password' | 'token' } | { by: 'session'; id: string; csrfToken: string };

/** `caller`, `proof` and `visitorQueue` are set by the access guard, `shareToken` by `takeShareToken`, and the rest by `observing`. */
export type Request = NodeRequest & {
  caller: Caller;
  proof: Proof;
  visitorQueue: VisitorQueue;
  id: string;
  address: string;
  shareToken?: string;
};
export type Response = NodeResponse;

export function headerOf(request: Request, name: string): string | undefined {
  const value = request.headers[name];
  return Array.isArray(value) ? value.join(', ') : value;
}

export const queryOf = ({ originalUrl }: Request): string => /\?(.*)/s.exec(originalUrl)?.[1] ?? '';

/** The first of that name in the query. Older clients send their empty ones too. */
export function parameterOf({ query }: Request, name: string): string | undefined {
  const value: unknown = [query[name]].flat()[0];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** By its path alone, so that a reader stays signed in under whichever name the server was reached. */
export function redirect(response: Response, status: number, ownUrl: string, query = ''): void {
  const { shareToken } = response.req as Request;
  const share = shareToken && `share=${encodeURIComponent(shareToken)}`;
  const { pathname, search } = new URL(`?${[query, share].filter(Boolean).join('&')}`, ownUrl);
  response.writeHead(status, { Location: pathname + search }).end();
}

export const isPhaidraPath = (path: string): boolean => /^\/api\/(?!v1(\/|$))/.test(path);

/** Aborts when the caller leaves before the answer is whole, so that work for them can stop. */
export function signalOf({ res: response }: Request): AbortSignal {
  const left = new AbortController();
  const abort = () => left.abort(new ScriniumError('interrupted', 'The caller has left.'));
  if (response.destroyed) abort();
  else response.once('close', () => response.writableFinished || abort());
  return left.signal;
}

/** As a browser tells it, so it proves nothing. Without HTTPS, browsers send only the referrer. */
export function isFromOwnPage({ headers }: Request): boolean {
  return (
    headers['sec-fetch-site'] === 'same-origin' || headers.referer?.split('/')[2] === (headers.host ?? '')
  );
}
