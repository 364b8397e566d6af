import { unescape } from 'node:querystring';
import type { Request, Response } from './exchange.js';

const IN_PATH = /^\/share\/([^/?]*)\/?/;

/**
 * Takes a share link's token out of the address, from `?share=` or from `/share/{token}` before any path. It comes
 * first, so that no log has the token and no route needs to know of it.
 */
export function takeShareToken(request: Request, response: Response, next: () => void): void {
  const url = request.url ?? '';
  if (url.includes('share')) {
    const [path = '', query = ''] = url.split(/\?(.*)/s);
    const parameters = query.split('&');
    const isToken = (parameter: string) => parameter.startsWith('share=');
    const token = IN_PATH.exec(path)?.[1] ?? parameters.find(isToken)?.slice('share='.length);
    if (token !== undefined) {
      const rest = parameters.filter((one) => !isToken(one)).join('&');
      request.shareToken = unescape(token);
      request.url = request.originalUrl = path.replace(IN_PATH, '/') + (rest && `?${rest}`);
      response.setHeader('Referrer-Policy', 'no-referrer');
      response.setHeader('X-Robots-Tag', 'noindex');
    }
  }
  next();
}

/** For what is public. A shared cache would keep the address, and with it a token. */
export function cacheScopeOf(response: Response): 'public' | 'private' {
  return (response.req as Request).shareToken === undefined ? 'public' : 'private';
}
