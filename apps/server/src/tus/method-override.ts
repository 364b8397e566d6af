import { ScriniumError } from '@scrinium/model';
import { headerOf, type Request, type Response } from '../http/exchange.js';
import { UPLOADS_PATH } from './tus.js';

const METHODS = ['GET', 'HEAD', 'OPTIONS', 'POST', 'PATCH', 'DELETE'];

/**
 * tus lets a client that cannot send PATCH or DELETE name the method in a header. It is applied before routing,
 * so that the access guard judges the method that takes effect.
 */
export function tusMethodOverride(
  request: Request,
  _response: Response,
  next: (error?: Error) => void,
): void {
  const method = headerOf(request, 'x-http-method-override')?.toUpperCase();
  if (!method || !`${request.path}/`.startsWith(`${UPLOADS_PATH}/`)) {
    next();
  } else if (METHODS.includes(method)) {
    request.method = method;
    next();
  } else {
    next(
      new ScriniumError('invalid-request', `X-HTTP-Method-Override must be one of ${METHODS.join(', ')}.`),
    );
  }
}
