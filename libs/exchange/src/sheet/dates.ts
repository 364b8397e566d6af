import { because, quoted } from '@scrinium/model';
import { invalidSheet } from './csv.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

function day(year: string, month: number, date: number, given: string): string {
  const iso = `${year}-${String(month).padStart(2, '0')}-${String(date).padStart(2, '0')}`;
  if (!Number.isNaN(Date.parse(iso)) && new Date(iso).toISOString().startsWith(iso)) return iso;
  throw invalidSheet(`There is no day ${quoted(given)}.`, because('sheet-day', { text: given }));
}

const monthNamed = (name = ''): number =>
  name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

/** A day as ISO writes it; undefined for text that is no single day. What could be two days is never guessed. */
export function parseDay(given: string, order: DateOrder | undefined): string | undefined {
  const text = given.replace(/[ T]0?0:00(:00(\.0+)?)?Z?$/, '');
  const [, year, month, date] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? [];
  if (year) return day(year, Number(month), Number(date), given);

  const [, ...numbers] = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{2,4})$/.exec(text) ?? [];
  const [first = 0, second = 0] = numbers.map(Number);
  if (numbers[2]) {
    if (numbers[2].length < 4)
      throw invalidSheet(
        `${quoted(given)} does not say its century. Write the year in full.`,
        because('sheet-century', { text: given }),
      );
    const knownOrder = order ?? (first > 12 || first === second ? 'dmy' : second > 12 ? 'mdy' : undefined);
    if (knownOrder)
      return knownOrder === 'dmy'
        ? day(numbers[2], second, first, given)
        : day(numbers[2], first, second, given);
    const either = `${day(numbers[2], second, first, given)} or ${day(numbers[2], first, second, given)}`;
    throw invalidSheet(
      `${quoted(given)} is ambiguous: it can be ${either}. Say which, with --date-order dmy or mdy, or write it so.`,
      because('sheet-date-order', { text: given }),
    );
  }
  const named =
    /^(?<date>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]+)\.?[ -](?<year>\d{4})$/i.exec(text)?.groups ??
    /^(?<month>[a-z]+)\.? (?<date>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/i.exec(text)?.groups;
  return named?.year && monthNamed(named.month)
    ? day(named.year, monthNamed(named.month), Number(named.date), given)
    : undefined;
}

/** The date of a work: a day, a month, a year, a range, or words such as "about 1930". */
export function parseWorkDate(text: string, order: DateOrder | undefined): string {
  const exact = parseDay(text, order);
  if (exact) return exact;
  const [, month, year] = /^(\d\d?|[a-z]+)\.?[-/. ](\d{4})$/i.exec(text) ?? [];
  const number = Number(month) || monthNamed(month);
  if (year && number >= 1 && number <= 12) return `${year}-${String(number).padStart(2, '0')}`;
  if (/^\d{4} ?[-–] ?\d{4}$/.test(text)) return text.replace(/\D+/, '/');
  if (/^\d{5}(\.\d+)?$/.test(text))
    throw invalidSheet(
      `${text} looks like a spreadsheet's number for a day. Format the cell as a date.`,
      because('sheet-day-number', { text }),
    );
  const iso = String.raw`-?\d{4}(-(0[1-9]|1[0-2])(-[0-3]\d)?)?`;
  if (/^[\d\s./-]+$/.test(text) && !new RegExp(`^(\\d{3}|${iso}(/(${iso}|\\.\\.))?)$`).test(text))
    throw invalidSheet(
      `${quoted(text)} is no date. Write it as 1931, 1931-05, 1931-05-01 or 1931/1935.`,
      because('sheet-date', { text }),
    );
  return text;
}
