// Checks the parts of a value that is about to be written, and gives each its stored spelling.
import { because, type Explanation } from './causes.js';
import { type DateOrder, readDate } from './dates.js';
import { quoted, ScriniumError } from './errors.js';
import type { FieldValue, GivenValue, Part } from './field-value.js';
import type { Field } from './field.js';
import { type PartName, partsOf } from './value-parts.js';

/** Parts to set or to match. Null stands for one that is absent. */
export type ValueParts = { [Name in PartName]?: FieldValue[Name] | null };

export function invalidValue(field: Field, message: string, explanation?: Explanation): ScriniumError {
  const { cause, parameters } = explanation ?? because('invalid-value', { reason: message });
  const facts = { field: field.id, cause, parameters: { ...parameters, field: field.id } };
  return new ScriniumError('invalid-request', `The field ${field.id}: ${message}`, facts);
}

/** Gives a bare text its part, and empty text its null. It checks nothing, as what is stored can be anything. */
export function partsGiven(field: Field, given: GivenValue): ValueParts {
  const parts = typeof given === 'object' ? given : { [partsOf(field)[0] ?? 'text']: given };
  return Object.fromEntries(
    Object.entries<ValueParts[PartName] | number>(parts).flatMap(([name, part]) => {
      if (part === undefined) return [];
      const value = Array.isArray(part) ? part.filter(({ text }) => text.trim()) : String(part ?? '').trim();
      return [[name, value.length > 0 ? value : null]];
    }),
  );
}

/** The bare ORCID that a text is, or is the address of. Its check digit is not looked at. */
export const orcidIn = (text: string): string | undefined =>
  /^(?:(?:https?:\/\/)?orcid\.org\/)?((?:\d{4}-){3}\d{3}[\dX])$/i.exec(text)?.[1]?.toUpperCase();

function hasOrcidChecksum(orcid: string): boolean {
  const digits = Array.from(orcid.replaceAll('-', ''));
  const total = digits.slice(0, -1).reduce((sum, digit) => (sum + Number(digit)) * 2, 0);
  return '0123456789X'[(12 - (total % 11)) % 11] === digits.at(-1);
}

const decimal = (text: string): string | undefined =>
  /^[+-]?\d+(\.\d+)?$/.exec(/,\d{3}$/.test(text) ? text : text.replace(',', '.'))?.[0];

function degrees(text: string, most: number): string | undefined {
  const number = decimal(text.replace(',', '.'));
  return Math.abs(Number(number)) <= most ? number : undefined;
}

interface Rule {
  wanted: string;
  read: (text: string) => string | undefined;
}

const matching = (pattern: RegExp) => (text: string) => pattern.exec(text)?.[0];

const RULES: Partial<Record<Part, Rule>> = {
  language: {
    wanted: 'a language code, such as eng or de',
    read: matching(/^[a-z]{2,3}(-[a-z\d]{1,8}){0,6}$/i),
  },
  iri: {
    wanted: 'an IRI, such as https://example.org/1',
    read: matching(/^[a-z][a-z\d+.-]*:[^\s<>"]{1,8000}$/i),
  },
  url: {
    wanted: 'an http or https URL',
    read: (text) => (URL.canParse(text) ? matching(/^https?:\/\/\S{1,8000}$/i)(text) : undefined),
  },
  role: { wanted: 'the code of a role, such as aut or pht', read: matching(/^(?!uploader$)[a-z]\w{1,39}$/i) },
  type: { wanted: 'person or organization', read: matching(/^(person|organization)$/) },
  scheme: { wanted: 'a word, such as doi or isbn', read: matching(/^[a-z][\w-]{0,39}$/i) },
  latitude: { wanted: 'a latitude in degrees, from -90 to 90', read: (text) => degrees(text, 90) },
  longitude: { wanted: 'a longitude in degrees, from -180 to 180', read: (text) => degrees(text, 180) },
  orcid: {
    wanted: 'an ORCID with its right check digit, such as 0000-0002-1825-0097',
    read: (text) => {
      const orcid = orcidIn(text);
      return orcid && hasOrcidChecksum(orcid) ? orcid : undefined;
    },
  },
};
const NUMBER: Rule = { wanted: 'a number, such as 1200 or 12.5', read: decimal };

function checkedPart(field: Field, part: Part, text: string, order: DateOrder | undefined): string {
  if (part === 'text' && field.kind === 'date') {
    const reading = readDate(text, order);
    if (reading.fault) throw invalidValue(field, reading.fault.message, reading.fault);
    return reading.text;
  }
  const rule = part === 'text' && field.kind === 'number' ? NUMBER : RULES[part];
  const stored = rule ? rule.read(text) : text;
  if (stored === undefined) throw invalidValue(field, `${quoted(text)} is not ${rule?.wanted ?? ''}.`);
  return stored;
}

/** Throws for a part that the field does not have, or that is faulty. */
export function checkedParts(field: Field, parts: ValueParts, order?: DateOrder): ValueParts {
  const allowed: string[] = partsOf(field);
  const entries = Object.entries(parts).flatMap(([name, part]): [string, unknown][] => {
    if (!allowed.includes(name)) {
      if (!part) return [];
      throw invalidValue(field, `it has no part "${name}". Its parts are: ${allowed.join(', ')}.`);
    }
    if (typeof part === 'string') return [[name, checkedPart(field, name as Part, part, order)]];
    for (const { language } of part ?? []) if (language) checkedPart(field, 'language', language, order);
    return [[name, part]];
  });
  return Object.fromEntries(entries);
}
