import { z } from 'zod';
import { ScriniumError } from './errors.js';

export interface PageRequest {
  limit: number;
  cursor?: string | undefined;
}

export interface Page<T> {
  items: T[];
  total: number;
  next: string | null;
}

export function encodeCursor(position: unknown): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

export function decodeCursor<T>(cursor: string, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new ScriniumError('invalid-request', 'The cursor is not one that this list gave as "next".');
  }
}

/** Makes a page of rows that were fetched with a limit of one more than was asked for. */
export function pageOf<T>(rows: T[], limit: number, total: number, positionOf: (row: T) => unknown): Page<T> {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  return {
    items,
    total,
    next: rows.length > limit && last !== undefined ? encodeCursor(positionOf(last)) : null,
  };
}

export function mapPage<T, U>(page: Page<T>, map: (item: T) => U): Page<U> {
  return { ...page, items: page.items.map(map) };
}

/** Pages through a list that is already in memory. */
export function slicePage<T>(all: T[], { limit, cursor }: PageRequest): Page<T> {
  const start = cursor === undefined ? 0 : decodeCursor(cursor, z.int().min(0));
  return pageOf(all.slice(start, start + limit + 1), limit, all.length, () => start + limit);
}
