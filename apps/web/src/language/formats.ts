import { licenceLabel } from '@scrinium/model';
import { site } from '../site';
import { t } from './messages';

const { locale } = site;
const UNITS = ['kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

export const numberText = (number: number): string => number.toLocaleString(locale);

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), UNITS.length);
  if (power === 0) return t('size.bytes', { count: bytes });
  const options = { style: 'unit', unit: UNITS[power - 1], maximumFractionDigits: 1 } as const;
  return (bytes / 1000 ** power).toLocaleString(locale, options);
}

/** In UTC, as embargoes are. */
export const dayText = (time: string): string =>
  new Date(time).toLocaleDateString(locale, { dateStyle: 'long', timeZone: 'UTC' });

export const timeText = (time: string): string =>
  new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });

/** The last second of a day on the reader's clock, so that "until" that day includes it. */
export const endOfDay = (day: string): string =>
  new Date(`${day}T23:59:59`).toISOString().replace('.000', '');

/** The last day on the reader's clock that has begun before this moment, as a date field holds it. */
export function lastDayBefore(time: string): string {
  const moment = new Date(Date.parse(time) - 1);
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export const lastDayText = (time: string): string => dayText(lastDayBefore(time));

export function languageName(code: string, inLanguage = locale): string {
  if (code === 'grc') return t('language.grc');
  try {
    return new Intl.DisplayNames(inLanguage, { type: 'language' }).of(code) ?? code;
  } catch {
    return code;
  }
}

/** A record's code for a language, as HTML takes it. Empty text says that the language is not known. */
export function languageTag(code: string | undefined): string {
  try {
    return Intl.getCanonicalLocales(code)[0] ?? '';
  } catch {
    return '';
  }
}

export const licenceName = (url: string): string => licenceLabel(url, locale) ?? url;

const NAMED_AT_MOST = 5;

/** The first few, and how many more there are. */
export function listText(items: string[]): string {
  const rest = items.length - NAMED_AT_MOST;
  const more = rest > 0 ? [t('list.more', { count: rest })] : [];
  return new Intl.ListFormat(locale).format([...items.slice(0, NAMED_AT_MOST), ...more]);
}

/** With 2 before 10, as pages are. */
export const byName = new Intl.Collator(locale, { numeric: true }).compare;

export const joined = (...parts: (string | false | null | undefined)[]): string =>
  parts.filter(Boolean).join(' · ');
