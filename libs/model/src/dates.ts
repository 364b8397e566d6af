// The one reader of a work's dates, for forms, sheets, sorting, facets and citations.
import { because, type Cause, type Explanation } from './causes.js';
import { type DateParts, type DateSpan, readEdtf, writeEdtf } from './edtf.js';
import { quoted } from './errors.js';

export type DateOrder = 'dmy' | 'mdy';

/** When something was. `from` and `to` are years, of which 0 is 1 BC. An open end counts as the other end. */
export interface Dated {
  from: number;
  to: number;
  /** Sorts as text. From the year 0 to 9999, it is the first day, month or year as ISO 8601 writes it. */
  sortKey: string;
}

/** Words that name no year, such as "Imperial Roman", have only `text`. */
export interface DateReading extends Partial<Dated> {
  /** What is stored: EDTF for numbers and names of months, and other words as they were typed. */
  text: string;
  edtf?: string | undefined;
  fault?: undefined;
}

export interface DateFault {
  /** `choices` are what an ambiguous date can mean. */
  fault: Explanation & { message: string; choices: string[] };
}

const FAULTS = {
  'date-ambiguous': '{text} is ambiguous: it can be {choices}. Write the one that is meant.',
  'date-century': '{text} does not say its century. Write the year in full.',
  'date-day-number': "{text} looks like a spreadsheet's number for a day. Format the cell as a date.",
  'date-no-such-day': 'There is no day or month {text}.',
  'date-reversed': '{text} ends before it begins.',
  'date-unreadable': '{text} is no date. Write it as 1931, 1931-05, 1931-05-01 or 1931/1935.',
} satisfies Partial<Record<Cause, string>>;

function faultOf(cause: keyof typeof FAULTS, text: string, choices: string[] = []): DateFault {
  const message = FAULTS[cause]
    .replace('{choices}', choices.join(' or '))
    .replace('{text}', () => quoted(text));
  return { fault: { message, choices, ...because(cause, { text, choices: choices.join(', ') }) } };
}

/** In English and German. */
const MONTHS = [
  'january januar jänner',
  'february februar',
  'march märz',
  'april',
  'may mai',
  'june juni',
  'july juli',
  'august',
  'september',
  'october oktober',
  'november',
  'december dezember',
].map((names) => names.split(' '));

const monthNamed = (name = ''): number =>
  name.length < 3 ? 0 : MONTHS.findIndex((all) => all.some((one) => one.startsWith(name.toLowerCase()))) + 1;

const iso = (...parts: (string | number | undefined)[]): string => writeEdtf(parts.map(Number) as DateParts);

/** EDTF for a day that is written in another way. What could be two days is never guessed. */
function dayIn(text: string, order: DateOrder | undefined): string | DateFault | undefined {
  const yearFirst =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(0\d|1[0-2])([0-3]\d)$/.exec(text);
  if (yearFirst) return iso(...yearFirst.slice(1));

  const [, ...numbers] = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{2,4})$/.exec(text) ?? [];
  const [first = 0, second = 0, year] = numbers.map(Number);
  if (numbers[2]) {
    if (numbers[2].length < 4) return faultOf('date-century', text);
    const days = { dmy: iso(year, second, first), mdy: iso(year, first, second) };
    const known = order ?? (first > 12 || first === second ? 'dmy' : second > 12 ? 'mdy' : undefined);
    if (first * second === 0) return faultOf('date-no-such-day', text);
    return known ? days[known] : faultOf('date-ambiguous', text, [days.dmy, days.mdy]);
  }
  const named =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>\p{L}+)\.?[ -](?<year>\d{4}|\d\d)$/iu.exec(text)?.groups ??
    /^(?<month>\p{L}+)\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/iu.exec(text)?.groups;
  const month = monthNamed(named?.month);
  if (!named || !month) return undefined;
  return named.year?.length === 4 ? iso(named.year, month, named.day) : faultOf('date-century', text);
}

/** EDTF for a month, a year or a range of years that is written in another way. */
function periodIn(text: string): string | DateFault | undefined {
  const [, name, year] = /^(\d\d?|\p{L}+)\.?[-/. ](\d{4}|\d\d)$/u.exec(text) ?? [];
  const month = Number(name) || monthNamed(name);
  if (year && month >= 1 && month <= 12) {
    // A spreadsheet shows both May 1931 and May 2031 as May-31.
    const centuries = ['19', '20'].map((century) => iso(century + year, month));
    return year.length === 4 ? iso(year, month) : faultOf('date-century', text, centuries);
  }
  if (/^\d{4} ?[-–] ?\d{4}$/.test(text)) return text.replace(/\D+/, '/');
  // EDTF has 1931-35 for a quarter, but people mean a range.
  const [, first = '', last = ''] = /^(\d{4}) ?[-–/] ?(2[5-9]|[3-9]\d)$/.exec(text) ?? [];
  if (last > first.slice(2)) return faultOf('date-century', text, [`${first}/${first.slice(0, 2)}${last}`]);
  if (/^\d{5}(\.\d+)?$/.test(text)) return faultOf('date-day-number', text);
  return /^\d\dx{2}$|^\d{3}x$/.test(text) ? text.toUpperCase() : undefined;
}

const ROUGHLY = /^(?:ca?\.? ?|circa |about |around |approx\.? |um |etwa |gegen )/i;
const BEFORE_CHRIST = String.raw`(?: ?(b\.? ?c\.?(?:e\.?)?|v\.? ?(?:chr|u\.? ?z)\.?))`;
const AFTER_CHRIST = String.raw`(?: ?(?:a\.? ?d\.?|c\.?e\.?|n\.? ?chr\.?))`;
const YEARS = new RegExp(
  String.raw`^(?:a\.?d\.? )?(\d{1,9})(?:${BEFORE_CHRIST}?(?: ?[-–/] ?| to | bis )(\d{1,9}))?(?:${BEFORE_CHRIST}|(${AFTER_CHRIST}))?$`,
  'i',
);
const CENTURY = new RegExp(
  String.raw`\b(\d\d?)(?:st|nd|rd|th|\.) ?(?:century|cent\.|c\.|jahrhunderts?|jhd?\.?)${BEFORE_CHRIST}?`,
  'i',
);

/** EDTF for what words say of the time, if they say anything. */
function edtfOfWords(words: string): string | undefined {
  const bare = words.replace(/^\[(.*)\]$/, '$1').replace(ROUGHLY, '');
  const text = bare.replace(/ ?[?~%]$/, '');
  const qualifier = ROUGHLY.test(words) ? '~' : (/[?~%]$/.exec(bare)?.[0] ?? '');

  const [, first, firstIsEarly, last, isEarly, isLate] = YEARS.exec(text) ?? [];
  if (
    first &&
    (first.length <= 4 || isEarly) &&
    (!last || last.length >= first.length || isEarly || isLate)
  ) {
    const year = (digits: string, early: unknown) => iso(early ? 1 - Number(digits) : digits);
    const years = [year(first, firstIsEarly ?? isEarly), ...(last ? [year(last, isEarly)] : [])];
    return years.map((one) => (one.startsWith('Y') ? one : one + qualifier)).join('/');
  }
  const [, century, isEarlyCentury] = CENTURY.exec(text) ?? [];
  if (century) return `${isEarlyCentury ? '-' : ''}${String(Number(century) - 1).padStart(2, '0')}XX`;
  const decade = /\b(\d{3})0(?:['’]?s|er)\b/.exec(text)?.[1];
  if (decade) return `${decade}X`;
  if (readEdtf(text)) return text + qualifier;
  return /(?<![\d-])\d{4}(?!\d)(-(0[1-9]|1[0-2])(?!\d)(-[0-3]\d)?)?/.exec(text)?.[0];
}

function sortKeyOf(parts: DateParts): string {
  const [year, ...rest] = parts;
  if (year < 0) return `-${String(1e9 + year).padStart(9, '0')}${writeEdtf([0, ...rest]).slice(4)}`;
  return year > 9999 ? `9999-99-${String(year).padStart(9, '0')}` : writeEdtf(parts);
}

function datedBy({ start, end }: DateSpan): Dated | undefined {
  const first = start ?? end;
  return first && { from: first[0], to: (end ?? first)[0], sortKey: sortKeyOf(first) };
}

/** For text that is no EDTF and no other known spelling: whether it was meant as one, and is not words. */
function isMistyped(text: string): boolean {
  if (/^[\d\s./-]*$/.test(text)) return !/^\d{3}$/.test(text);
  if (/\p{L}{2}/u.test(text)) return false;
  const isTime = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?[0-5]\d)?$/.test(text);
  return !isTime && /^[Y{]|[%\\]|\.\.|\dT\d/i.test(text);
}

/** Longer text is no date, though it can name a year. */
const MAX_DATE_LENGTH = 200;

/** Reads a date as it is typed: EDTF, a day or a month in the usual spellings, or words such as "ca. 1930". */
export function readDate(given: string, order?: DateOrder): DateReading | DateFault {
  const typed = given.trim();
  const short = typed.slice(0, MAX_DATE_LENGTH).replace(/[ T]0?0:00(:00(\.0+)?)?Z?$/, '');
  const exact = dayIn(short, order) ?? periodIn(short) ?? (readEdtf(short) && short);
  if (typeof exact === 'object') return exact;
  if (!exact && isMistyped(short)) return faultOf('date-unreadable', typed);

  const edtf = exact ?? edtfOfWords(short);
  const span = edtf === undefined ? undefined : readEdtf(edtf);
  if (typeof span === 'string') return faultOf(`date-${span}`, typed);
  return { text: exact ?? typed, edtf: span && edtf, ...(span && datedBy(span)) };
}

/** A day as ISO 8601 writes it; undefined for text that is no single day. */
export function readDay(given: string, order?: DateOrder): string | DateFault | undefined {
  const reading = readDate(given, order);
  if (reading.fault) return reading.fault.cause === 'date-unreadable' ? undefined : reading;
  return /^\d{4}-\d\d-\d\d$/.test(reading.text) ? reading.text : undefined;
}

/** When a stored date was. One that is faulty or ambiguous still counts by the first year that it names. */
export function datedOf(stored: string): Dated | undefined {
  const reading = readDate(stored);
  const year = /(?<!\d)\d{4}(?!\d)/.exec(stored)?.[0];
  if (reading.fault) return year === undefined ? undefined : datedBy({ start: [Number(year)] });
  const { from, to, sortKey } = reading;
  return from === undefined || to === undefined || sortKey === undefined ? undefined : { from, to, sortKey };
}
