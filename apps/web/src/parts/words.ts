import type { Summary } from '../api/client';

const MODELS = new Map(
  Object.entries({
    PDFDocument: 'PDF',
    Audio: 'Sound',
    Asset: 'File',
    Resource: 'Link',
    PhysicalObject: 'Physical object',
    DigitalObject: 'Record',
  }),
);

export const modelName = (model: string): string => MODELS.get(model) ?? model;

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), 4);
  return power === 0
    ? count(bytes, 'byte')
    : `${Number((bytes / 1000 ** power).toFixed(1))} ${' kMGT'.charAt(power)}B`;
}

/** In UTC, as embargoes are. */
export const dayText = (time: string): string =>
  new Date(time).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

export const timeText = (time: string): string =>
  new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function languageName(code: string): string {
  try {
    return new Intl.DisplayNames('en', { type: 'language' }).of(code) ?? code;
  } catch {
    return code;
  }
}

/** Undefined for what is open and published. */
export function standingOf({ state, access, openFrom }: Summary): string | undefined {
  if (state !== 'Active') return state === 'Inactive' ? 'Draft' : 'Deleted';
  return openFrom ? `Opens ${dayText(openFrom)}` : access === 'restricted' ? 'Restricted' : undefined;
}

export const listIn = (text: string): string[] => [
  ...new Set(
    text
      .split(/[;\n]/)
      .map((one) => one.trim())
      .filter(Boolean),
  ),
];
