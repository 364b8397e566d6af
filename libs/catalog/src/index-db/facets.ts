import { MAX_YEAR, type SearchFacts, type Years } from '@scrinium/model';
import { facetWordsOf } from '../words/variants.js';
import { MAX_INDEXED } from './fields.js';

/** The years of the work's date are kept as a facet, so that they are tallied as one. No declared facet has such a name. */
export const SPAN = 'year span';

const DIGITS = String(2 * MAX_YEAR).length;

const sortableYear = (year: number): string =>
  String(Math.min(Math.max(year, -MAX_YEAR), MAX_YEAR) + MAX_YEAR).padStart(DIGITS, '0');

export const yearsIn = (span: string): Years => ({
  from: Number(span.slice(0, DIGITS)) - MAX_YEAR,
  until: Number(span.slice(DIGITS)) - MAX_YEAR,
});

/** A condition on the `value` of a span. */
export const overlaps = ({ from, until }: Years): string =>
  `value < '${sortableYear(until)}~' AND SUBSTR(value, ${DIGITS + 1}) >= '${sortableYear(from)}'`;

export function facetRowsOf(pid: string, { facets, years }: SearchFacts): object[] {
  const rows = Object.entries(facets).flatMap(([name, values]) =>
    [...new Set(values)]
      .filter((value) => value.length <= MAX_INDEXED)
      .map((value) => ({ pid, name, value, words: facetWordsOf(value) })),
  );
  if (years)
    rows.push({ pid, name: SPAN, value: sortableYear(years.from) + sortableYear(years.until), words: '' });
  return rows;
}
