import { STATUS_CODES } from 'node:http';
import type { ErrorFormat } from '../http/error.filter.js';

/** An RFC 9457 problem document. */
export const asProblem: ErrorFormat = ({ code, message, facts }, status) => ({
  status,
  type: 'application/problem+json',
  body: JSON.stringify({
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    code,
    detail: message,
    ...facts,
  }),
});
