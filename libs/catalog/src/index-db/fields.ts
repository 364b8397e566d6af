import { foldText, type SearchFacts, tokensOf } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { insert } from '../sql.js';

/** In characters. PostgreSQL's indexes take no more. */
export const MAX_INDEXED = 500;

export const titleKey = (label: string): string => foldText(label).slice(0, MAX_INDEXED).toWellFormed();

/** As much of a value as an index takes. */
export const startOf = (value: string): string => value.slice(0, 64).toWellFormed();

export const wordsOf = (text: string): string =>
  tokensOf(text)
    .map(({ folded }) => folded)
    .join(' ');

export async function writeFields(
  manager: EntityManager,
  pid: string,
  { fields }: SearchFacts,
): Promise<void> {
  const distinct = [...new Map(fields.map((one) => [JSON.stringify(one), one])).values()];
  const rows = distinct.map((one, position) => ({
    pid,
    position,
    ...one,
    start: startOf(one.value),
    words: ` ${wordsOf(one.value)} `,
  }));
  await insert(manager, 'field', rows);
}
