import { type Dated, datedOf } from '@scrinium/model';
import { issuedOf, type Text, textsUnder } from './record-values.js';

const LATER_DATES = ['modified', 'dateAccepted', 'dateCopyrighted', 'dateSubmitted'].map(
  (name) => `dcterms:${name}`,
);

export interface WorkDate extends Dated {
  text: string;
}

function firstDated(dates: Text[]): WorkDate | undefined {
  for (const { value } of dates) {
    const dated = datedOf(value);
    if (dated) return { text: value, ...dated };
  }
  return undefined;
}

/** The one date by which a work is sorted, found, headed and cited: when it was made, or else when it was issued. */
export function workDateOf(record: unknown): WorkDate | undefined {
  return firstDated([
    ...textsUnder(record, 'dcterms:date', 'dcterms:created', 'rdau:P60071'),
    ...issuedOf(record),
    ...textsUnder(record, ...LATER_DATES),
  ]);
}

/** For formats that take only ISO 8601: the day, month or year in which the first of these dates begins. */
export function firstDate(dates: Text[]): string | undefined {
  const date = firstDated(dates);
  return date && date.from >= 0 && date.from <= 9999 ? date.sortKey : undefined;
}

/** As a citation gives it: "1931", "1931–1935", "44 BC", or words such as "ca. 1930" as they are. */
export function citedYears({ text, from, to }: WorkDate): string {
  if (/^(ca?\.|circa|about|um) ?\d{3,4}$/i.test(text)) return text;
  const year = (number: number) => (number > 0 ? String(number) : `${1 - number} BC`);
  return from === to ? year(from) : `${year(from)}–${year(to)}`;
}
