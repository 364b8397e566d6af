import { because, type DateFault, type DateOrder, quoted, readDate, readDay } from '@scrinium/model';
import { invalidSheet } from './csv.js';

export type { DateOrder };

function refusal({ fault }: DateFault, text: string): Error {
  const { message, choices, cause, parameters } = fault;
  if (cause !== 'date-ambiguous') return invalidSheet(message, { cause, parameters });
  return invalidSheet(
    `${quoted(text)} is ambiguous: it can be ${choices.join(' or ')}. Say which, with --date-order dmy or mdy, or write it so.`,
    because('sheet-date-order', { text }),
  );
}

/** A day as ISO writes it; undefined for text that is no single day. */
export function parseDay(text: string, order: DateOrder | undefined): string | undefined {
  const day = readDay(text, order);
  if (typeof day === 'object') throw refusal(day, text);
  return day;
}

/** The date of a work: a day, a month, a year, a range, or words such as "about 1930". */
export function parseWorkDate(text: string, order: DateOrder | undefined): string {
  const reading = readDate(text, order);
  if (reading.fault) throw refusal(reading, text);
  return reading.text;
}
