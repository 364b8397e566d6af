import { type SearchFacts, tokensOf } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { insert } from '../sql.js';
import { withAsciiDigits } from '../words/spelling.js';
import { hintsOf, indexedOf } from '../words/variants.js';

/** In characters. PostgreSQL's indexes take no more. */
export const MAX_INDEXED = 500;

/** Files titles word by word, without signs, and numbers by their value: each is preceded by its length. */
export const titleKey = (label: string): string =>
  withAsciiDigits(wordsOf(label))
    .replace(/0*(\d{1,99})/g, (_, digits: string) => String(digits.length).padStart(2, '0') + digits)
    .slice(0, MAX_INDEXED)
    .toWellFormed();

/** As much of a value as an index takes. */
export const startOf = (value: string): string => value.slice(0, 64).toWellFormed();

export const wordsOf = (text: string): string =>
  tokensOf(text)
    .map(({ folded }) => folded)
    .join(' ');

export async function writeFields(manager: EntityManager, pid: string, facts: SearchFacts): Promise<void> {
  const distinct = [...new Map(facts.fields.map((one) => [JSON.stringify(one), one])).values()];
  const rows = distinct.map((one, position) => ({
    pid,
    position,
    ...one,
    start: startOf(one.value),
    words: ` ${wordsOf(one.value)} `,
  }));
  await insert(manager, 'field', rows);
  const hints = hintsOf(facts);
  const texts = Object.entries(facts.fieldTexts).map(([name, values]) => ({
    pid,
    name,
    // No phrase runs over a bar, from one value into the next.
    words: ` ${values.map(wordsOf).join(' | ')} ${indexedOf(values.join(' · '), hints).variants.join(' ')} `,
  }));
  await insert(manager, 'field_text', texts);
}
