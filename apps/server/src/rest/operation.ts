import { applyDecorators, HttpCode, UseInterceptors } from '@nestjs/common';
import { ApiBody, type ApiBodyOptions, ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';
import { type AccessLevel, Allow } from '../http/access.guard.js';
import { JsonBody } from '../http/json-body.js';
import { jobSchema } from './long-work.js';
import { Repeats } from './repeats.js';

const SIGNED_IN: Record<string, string[]>[] = [{ basic: [] }, { bearer: [] }, { cookie: [] }];

interface OperationOptions {
  summary: string;
  access: AccessLevel;
  /** Defaults to 200, or to 204 where nothing is returned. */
  status?: number;
  returns?: z.ZodType | 'bytes';
  /** A schema documents a body that the handler checks itself. */
  takesJson?: boolean | z.ZodType;
  /** Whether it answers through `LongWork`. */
  mayTakeLong?: boolean;
  /** Whether it honours Idempotency-Key through `Repeats`. */
  repeatable?: boolean;
  /** Whether it honours If-Match. */
  conditional?: boolean;
}

/** Declares a REST route's access level, status and documentation in one place. */
export function Operation(options: OperationOptions): MethodDecorator {
  const { summary, access, returns, status = returns ? 200 : 204 } = options;
  const content = { '*/*': { schema: { type: 'string', format: 'binary' } } };
  const problem = {
    'application/problem+json': {
      schema: { $ref: '#/components/schemas/Problem' },
    },
  };
  const ifMatch = {
    name: 'If-Match',
    required: false,
    description: 'An ETag; 412 if it is no longer current.',
  };
  return applyDecorators(
    Allow(access),
    HttpCode(status),
    ApiOperation({
      summary,
      security: access === 'signed-in' ? SIGNED_IN : [{}, ...SIGNED_IN],
    }),
    ApiResponse({
      status,
      description: 'Success',
      ...(returns === 'bytes' ? { content } : { standardSchema: returns }),
    }),
    ApiResponse({
      status: 'default',
      description: 'A problem',
      content: problem,
    }),
    ...(options.takesJson ? [UseInterceptors(JsonBody)] : []),
    ...(typeof options.takesJson === 'object' ? [ApiBody(jsonBody(options.takesJson))] : []),
    ...(options.mayTakeLong
      ? [
          ApiResponse({ status: 202, description: 'It goes on as a job', standardSchema: jobSchema }),
          ApiHeader({ name: 'Prefer', required: false, description: 'respond-async, or wait=<seconds>.' }),
        ]
      : []),
    ...(options.repeatable
      ? [UseInterceptors(Repeats), ApiHeader({ name: 'Idempotency-Key', required: false })]
      : []),
    ...(options.conditional ? [ApiHeader(ifMatch)] : []),
  );
}

/** Documents a JSON body that the handler checks itself. */
export function jsonBody(schema: z.ZodType): ApiBodyOptions {
  return { schema: z.toJSONSchema(schema, { target: 'openapi-3.0', io: 'input' }) as object };
}
