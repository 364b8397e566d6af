import { createHash, timingSafeEqual } from 'node:crypto';
import { ScriniumError } from '@scrinium/model';
import { SESSION_SECONDS } from '@scrinium/repository';
import { parseCookie, stringifySetCookie } from 'cookie';
import { headerOf, type Request, type Response } from './exchange.js';

export const SESSION_COOKIE = 'scrinium_session';

const XSRF_COOKIE = 'XSRF-TOKEN';
const SIGN_ON_COOKIE = 'scrinium_sign_on';
const SIGN_ON_SECONDS = 15 * 60;

export function sessionSecretOf({ headers }: Request): string | undefined {
  return headers.cookie === undefined ? undefined : parseCookie(headers.cookie)[SESSION_COOKIE];
}

/** Without a secret, the cookie is cleared. */
export function setSessionCookie(response: Response, publicUrl: string, secret = ''): void {
  setCookie(response, publicUrl, SESSION_COOKIE, secret, 'lax');
}

export function setXsrfCookie(response: Response, publicUrl: string, secret = ''): void {
  setCookie(response, publicUrl, XSRF_COOKIE, secret, 'strict');
}

export function setPendingSignOn(response: Response, publicUrl: string, pending = ''): void {
  setCookie(response, publicUrl, SIGN_ON_COOKIE, pending, 'lax', SIGN_ON_SECONDS);
}

export const pendingSignOnOf = ({ headers }: Request): string | undefined =>
  parseCookie(headers.cookie ?? '')[SIGN_ON_COOKIE];

function setCookie(
  response: Response,
  publicUrl: string,
  name: string,
  secret: string,
  sameSite: 'lax' | 'strict',
  seconds = SESSION_SECONDS,
): void {
  const { protocol, pathname: path } = new URL(publicUrl);
  const options = {
    httpOnly: true,
    sameSite,
    secure: protocol === 'https:',
    path,
    maxAge: secret ? seconds : 0,
  };
  response.appendHeader('Set-Cookie', stringifySetCookie(name, secret, options));
}

export function isFromOtherSite(request: Request, publicUrl: string): boolean {
  const { origin, host = '' } = request.headers;
  const site = headerOf(request, 'sec-fetch-site');
  if (site) return !['same-origin', 'none'].includes(site);
  return (
    origin !== undefined && ![new URL(publicUrl).origin, `http://${host}`, `https://${host}`].includes(origin)
  );
}

/** The session of PHAIDRA's clients. As a cookie, it counts for nothing that another site asks for. */
export function xsrfTokenOf(
  request: Request,
  publicUrl: string,
): { secret: string; isCookie: boolean } | undefined {
  const header = headerOf(request, 'x-xsrf-token');
  const cookies = request.headers.cookie;
  if (header) return { secret: header, isCookie: false };
  const secret =
    cookies?.includes(XSRF_COOKIE) &&
    !isFromOtherSite(request, publicUrl) &&
    parseCookie(cookies)[XSRF_COOKIE];
  return secret ? { secret, isCookie: true } : undefined;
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
