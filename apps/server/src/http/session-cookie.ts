import { createHash, timingSafeEqual } from 'node:crypto';
import { ScriniumError } from '@scrinium/model';
import { SESSION_SECONDS } from '@scrinium/repository';
import { parseCookie, stringifySetCookie } from 'cookie';
import { headerOf, type Request, type Response } from './exchange.js';

export const SESSION_COOKIE = 'scrinium_session';

export function sessionSecretOf({ headers }: Request): string | undefined {
  return headers.cookie === undefined ? undefined : parseCookie(headers.cookie)[SESSION_COOKIE];
}

/** Without a secret, the cookie is cleared. */
export function setSessionCookie(response: Response, publicUrl: string, secret = ''): void {
  const { protocol, pathname } = new URL(publicUrl);
  const options = {
    httpOnly: true,
    sameSite: 'lax',
    secure: protocol === 'https:',
    path: pathname,
  } as const;
  const maxAge = secret ? SESSION_SECONDS : 0;
  response.setHeader('Set-Cookie', stringifySetCookie(SESSION_COOKIE, secret, { ...options, maxAge }));
}

/** Derived from the session's secret, which another site can make a browser send but cannot read. */
export function csrfTokenOf(secret: string): string {
  return createHash('sha256').update(`csrf ${secret}`).digest('base64url');
}

export function checkCsrfToken(request: Request, expected: string): void {
  const given = Buffer.from(headerOf(request, 'x-csrf-token') ?? '');
  if (given.length === expected.length && timingSafeEqual(given, Buffer.from(expected))) return;
  const message = "A write with a session cookie needs the session's csrfToken in the header X-CSRF-Token.";
  throw new ScriniumError('cross-site-request', message);
}
