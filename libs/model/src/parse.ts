import type { z } from 'zod';
import { type ErrorCode, ScriniumError } from './errors.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export function describeIssues(issues: readonly Issue[]): string {
  const described = issues.slice(0, 10).map(({ message, path = [] }) => {
    const where = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.');
    return (where ? `${where}: ${message}` : message).slice(0, 300);
  });
  return described.join('; ');
}

/** Checks a value against a schema; the error names the path to each fault. */
export function parseWith<T>(
  schema: z.ZodType<T>,
  value: unknown,
  what: string,
  code: ErrorCode = 'invalid-request',
): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new ScriniumError(code, `${what} is not valid: ${describeIssues(result.error.issues)}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
