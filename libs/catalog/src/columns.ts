import type { TableColumnOptions } from 'typeorm';

/** Shorthand for migrations, in types that every database has. */
export function text(name: string, more: Partial<TableColumnOptions> = {}): TableColumnOptions {
  return { name, type: 'text', ...more };
}

export function key(name: string): TableColumnOptions {
  return text(name, { isPrimary: true });
}

export function flag(name: string): TableColumnOptions {
  return { name, type: 'boolean' };
}

export function integer(name: string, more: Partial<TableColumnOptions> = {}): TableColumnOptions {
  return { name, type: 'integer', ...more };
}

export const index = (name: string, ...columnNames: string[]) => ({ name, columnNames });
