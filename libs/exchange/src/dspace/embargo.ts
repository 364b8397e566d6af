// What an item's fields say of access. Each site chooses its own fields for an embargo, so they are known by their names.
import { clock, quoted, readDate } from '@scrinium/model';
import type { Value } from './dspace-object.js';

const END_IN_TEXT = /^info:eu-repo\/date\/embargoEnd\//i;
const END_FIELD = /lift|date|until|end/i;
const NO_EMBARGO = /^(no|none|false|0|n\/?a|no[ _-]?embargo)\.?$/i;
/** In words, as OpenAIRE's terms, and as COAR's. */
const NOT_OPEN =
  /(^|\/)((closed|restricted|embargoed)[ _]?access|metadata only access|c_(14cb|16ec|f1cf))$|^(closed|restricted|embargo(ed)?)$/i;

export const isEmbargoValue = ({ field, text }: Value): boolean =>
  /embargo/i.test(field) || END_IN_TEXT.test(text);

/** No export has DSpace's own flag for this, so a site can set a field such as `local.discoverable` before it exports. */
export const isDiscoverableValue = ({ field }: Value): boolean => /\.discoverable$/i.test(field);

export const isDiscoverable = (values: Value[]): boolean =>
  values.filter(isDiscoverableValue).every(({ text }) => /^(true|yes|1)$/i.test(text));

/** The start of the day, month or year that a text names. */
function dayIn(text: string): number | undefined {
  const reading = readDate(text.replace(END_IN_TEXT, '').replace(/T\d\d:[\d:.]+Z?$/, ''));
  return !reading.fault && /^\d{4}(-(0\d|1[0-2])(-\d\d)?)?$/.test(reading.text)
    ? Date.parse(reading.text)
    : undefined;
}

/** `dc.date.available` is the day of deposit, unless a site uses it for the end of an embargo. */
function laterAvailability(values: Value[]): number[] {
  const daysOf = (name: string) =>
    values.flatMap(({ field, text }) => (field === name ? (dayIn(text) ?? []) : []));
  const [deposited = clock.now()] = daysOf('dc.date.accessioned');
  return daysOf('dc.date.available').filter((day) => day > deposited);
}

/**
 * When the fields let the files open, and why they cannot tell. With policies, which are what DSpace enforces,
 * a field closes only by a date or by DSpace's word "forever".
 */
export function embargoIn(values: Value[], hasPolicies: boolean): { opens: number; faults: string[] } {
  const stated = values.filter((value) => isEmbargoValue(value) && !NO_EMBARGO.test(value.text));
  if (stated.some(({ text }) => text.toLowerCase() === 'forever')) return { opens: Infinity, faults: [] };
  const ends = stated.flatMap(({ text }) => dayIn(text) ?? []);
  const opens = [...ends, ...laterAvailability(values)].reduce((a, b) => Math.max(a, b), -Infinity);
  const statements = values.filter(({ field, text }) => /rights|access/i.test(field) && NOT_OPEN.test(text));
  // A date ends an embargo, whatever terms it was worked out from. It does not end "closed" or "restricted".
  const unended = [
    ...stated.filter(
      ({ field, text }) => dayIn(text) === undefined && (ends.length === 0 || END_FIELD.test(field)),
    ),
    ...statements.filter(({ text }) => opens === -Infinity || !/embargo|c_f1cf/i.test(text)),
  ];
  const faults = unended.map(
    ({ field, text }) => `its ${field} says ${quoted(text)}, and names no day on which it opens`,
  );
  return { opens, faults: hasPolicies ? [] : faults };
}
