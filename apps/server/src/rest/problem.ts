import { STATUS_CODES } from 'node:http';
import { CAUSES } from '@scrinium/model';
import { z } from 'zod';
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

/** One problem among many. */
export const refusalSchema = z
  .object({
    code: z.string(),
    message: z.string(),
    cause: z.enum(CAUSES).optional(),
    parameters: z.record(z.string(), z.union([z.string(), z.number()])).optional(),
  })
  .meta({ id: 'Refusal' });
