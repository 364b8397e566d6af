// The Extended Date/Time Format (ISO 8601-2): levels 0 and 1, and of level 2 the sets, the unspecified digits and the qualifiers.

/** A year, with its month and its day where they are known. The year 0 is 1 BC. */
export type DateParts = [year: number, month?: number, day?: number];

/** An end that is open or unknown is absent. */
export interface DateSpan {
  start?: DateParts | undefined;
  end?: DateParts | undefined;
}

export type EdtfFault = 'no-such-day' | 'reversed';

/** Undefined for text that does not have the shape of EDTF. */
type Reading = DateSpan | EdtfFault | undefined;

const DATE = /^[?~%]?(-?[\dX]{4})[?~%]?(?:-[?~%]?([\dX]{2})[?~%]?(?:-[?~%]?([\dX]{2})[?~%]?)?)?$/;
const TIME = /^(-?\d{4}-\d\d-\d\d)T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(Z|[+-](0\d|1[0-4])(:[0-5]\d)?)?$/;
const LONG_YEAR = /^Y(-?[1-9]\d{4,8})$/;

/** The first month of spring, summer, autumn and winter in the north. Codes 25 to 41 count as their whole year. */
const SEASONS = new Map([
  [21, 3],
  [22, 6],
  [23, 9],
  [24, 12],
]);
const LAST_SEASON = 41;

function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (month === 2) return isLeap ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

function readSingle(text: string): Reading {
  const long = LONG_YEAR.exec(text)?.[1];
  if (long) return { start: [Number(long)], end: [Number(long)] };
  const [, years, months, days] = DATE.exec(text) ?? [];
  if (!years || years === '-0000') return undefined;
  if (/^-?XXXX$/.test(years)) return {};
  const [first = 0, last = 0] = ['0', '9']
    .map((digit) => Number(years.replaceAll('X', digit)) || 0)
    .sort((a, b) => a - b);
  const wholeYears: DateSpan = { start: [first], end: [last] };
  if (months === undefined || months.includes('X')) return wholeYears;

  const month = Number(months);
  if (days === undefined && month >= 21 && month <= LAST_SEASON) {
    const begins = SEASONS.get(month);
    return begins ? { start: [first, begins], end: [last, Math.min(begins + 2, 12)] } : wholeYears;
  }
  if (month < 1 || month > 12) return 'no-such-day';
  if (days === undefined || days.includes('X')) return { start: [first, month], end: [last, month] };
  const day = Number(days);
  // An unspecified year may be a leap year.
  if (day < 1 || day > daysIn(first === last ? first : 0, month)) return 'no-such-day';
  return { start: [first, month, day], end: [last, month, day] };
}

const earliest = ([year, month = 1, day = 1]: DateParts): number => year * 10_000 + month * 100 + day;
const latest = ([year, month = 12, day = 31]: DateParts): number => year * 10_000 + month * 100 + day;

function readInterval(ends: string[]): Reading {
  const [from, to] = ends.map((end) => (end === '' || end === '..' ? {} : readSingle(end)));
  if (!from || !to || ends.length > 2 || /^$|Y/.test(ends.join(''))) return undefined;
  if (typeof from === 'string' || typeof to === 'string') return 'no-such-day';
  const span = { start: from.start, end: to.end };
  return span.start && span.end && earliest(span.start) > latest(span.end) ? 'reversed' : span;
}

function readSet(members: string[]): Reading {
  const spans: DateSpan[] = [];
  for (const member of members) {
    const span = member.includes('..') ? readInterval(member.split('..')) : readSingle(member);
    if (typeof span !== 'object') return span;
    spans.push(span);
  }
  const known = spans.flatMap(({ start, end }) => [start, end]).filter((parts) => parts !== undefined);
  known.sort((a, b) => earliest(a) - earliest(b));
  return { start: known[0], end: known.at(-1) };
}

export function readEdtf(text: string): Reading {
  if (/^(\[.+\]|\{.+\})$/.test(text)) return readSet(text.slice(1, -1).split(','));
  return text.includes('/') ? readInterval(text.split('/')) : readSingle(TIME.exec(text)?.[1] ?? text);
}

export function writeEdtf([year, ...rest]: DateParts): string {
  const digits = String(Math.abs(year)).padStart(4, '0');
  const known = rest.filter((part) => part !== undefined).map((part) => String(part).padStart(2, '0'));
  return [`${digits.length > 4 ? 'Y' : ''}${year < 0 ? '-' : ''}${digits}`, ...known].join('-');
}
