import { type SearchFacts, tokensOf } from '@scrinium/model';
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

export function fieldRowsOf(pid: string, facts: SearchFacts): object[] {
  const distinct = [...new Map(facts.fields.map((one) => [JSON.stringify(one), one])).values()];
  return distinct.map((one, position) => ({
    pid,
    position,
    ...one,
    start: startOf(one.value),
    words: ` ${wordsOf(one.value)} `,
  }));
}

export function fieldTextRowsOf(pid: string, facts: SearchFacts): object[] {
  const hints = hintsOf(facts);
  return Object.entries(facts.fieldTexts).map(([name, values]) => ({
    pid,
    name,
    // No phrase runs over a bar, from one value into the next.
    words: ` ${values.map(wordsOf).join(' | ')} ${indexedOf(values.join(' · '), hints).variants.join(' ')} `,
  }));
}
