import type { z } from 'zod';
import { yieldIfBusy } from './concurrency.js';
import { type ErrorCode, ScriniumError } from './errors.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

const MAX_ISSUES = 10;

export function describeIssues(issues: readonly Issue[]): string {
  const described = issues.slice(0, MAX_ISSUES).map(({ message, path = [] }) => {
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
  throw notValid(what, result.error.issues, code);
}

/** Like `parseWith` for each item of a list so long that other requests must get their turns meanwhile. */
export async function parseEachWith<T>(
  schema: z.ZodType<T>,
  items: unknown[],
  what: string,
  code: ErrorCode,
): Promise<T[]> {
  const parsed: T[] = [];
  const issues: Issue[] = [];
  for (let at = 0; at < items.length && issues.length < MAX_ISSUES; at++) {
    await yieldIfBusy();
    const result = schema.safeParse(items[at]);
    if (result.success) parsed.push(result.data);
    else issues.push(...result.error.issues.map(({ message, path }) => ({ message, path: [at, ...path] })));
  }
  if (issues.length > 0) throw notValid(what, issues, code);
  return parsed;
}

function notValid(what: string, issues: readonly Issue[], code: ErrorCode): ScriniumError {
  return new ScriniumError(code, `${what} is not valid: ${describeIssues(issues)}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
