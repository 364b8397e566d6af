import { applyDecorators, Delete, Get, HttpCode, Post, Put } from '@nestjs/common';
import { ScriniumError } from '@scrinium/model';
import { type AccessLevel, Allow } from './access.guard.js';

const METHODS = { GET: Get, POST: Post, PUT: Put, DELETE: Delete };

/** A route of a face that is not described in OpenAPI. */
export function Route(
  method: keyof typeof METHODS,
  path: string | string[],
  level: AccessLevel,
): MethodDecorator {
  return applyDecorators(METHODS[method](path), Allow(level), HttpCode(200));
}

export const invalidRequest = (message: string): ScriniumError =>
  new ScriniumError('invalid-request', message);

export const leftOut = (what: string, instead = 'See docs/compatibility.md.'): ScriniumError =>
  new ScriniumError('not-implemented', `${what} is left out of Scrinium. ${instead}`);
