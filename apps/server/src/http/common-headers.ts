import type { Request, Response } from './exchange.js';

const SANDBOX = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/**
 * Safe defaults for every response, and CORS. Any origin may ask, but browsers send no cookies
 * under `*`, so another site reads only what is public or what it has a token for.
 */
export function commonHeaders(request: Request, response: Response, next: () => void): void {
  response.setHeader('Cache-Control', 'private, no-store');
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Content-Security-Policy', SANDBOX);
  response.setHeader('Access-Control-Allow-Origin', '*');
  response.setHeader('Access-Control-Expose-Headers', '*');
  if (request.method !== 'OPTIONS' || !request.headers['access-control-request-method']) {
    next();
    return;
  }
  response.writeHead(204, {
    'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
    'Access-Control-Allow-Headers': request.headers['access-control-request-headers'] ?? 'Authorization',
    'Access-Control-Max-Age': '7200',
  });
  response.end();
}
