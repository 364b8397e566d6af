import type { NodeRequest, NodeResponse } from '@nestjs/platform-node';
import type { Caller } from '@scrinium/model';

/** How the caller proved who they are. */
export type Proof = { by: 'none' | 'password' | 'token' } | { by: 'session'; id: string; csrfToken: string };

/** `caller` and `proof` are set by the access guard. */
export type Request = NodeRequest & { caller: Caller; proof: Proof };
export type Response = NodeResponse;

export function headerOf(request: Request, name: string): string | undefined {
  const value = request.headers[name];
  return Array.isArray(value) ? value.join(', ') : value;
}

export function addressOf(request: Request): string {
  return request.socket.remoteAddress ?? '';
}

export const queryOf = ({ originalUrl }: Request): string => /\?(.*)/s.exec(originalUrl)?.[1] ?? '';
