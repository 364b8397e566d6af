// What the server would refuse in a value, in the reader's language.
import { type Field, MAX_VALUE_LENGTH, nameOf, type PartName, readDate, writableText } from '@scrinium/model';
import { wordsOf } from '../api/problem';
import { t } from '../language/messages';
import { type FieldRows, isBlank, type Row, storedForm, touchedIn, valueOf } from './rows';

export type PartFaults = Partial<Record<PartName, string>>;

function wordsFor(field: Field, part: PartName, text: string): string {
  if (part === 'text' && field.kind === 'date') {
    const { fault } = readDate(text);
    if (fault) return wordsOf({ code: 'invalid-request', ...fault });
  }
  const name = part === 'text' ? 'number' : part === 'translations' ? 'language' : part;
  return t(`fault.${name as 'number'}`, { text });
}

function faultOf(field: Field, part: PartName, value: Row): string | undefined {
  const given = value[part];
  const texts = typeof given === 'string' ? [given] : (given ?? []).map(({ text }) => text);
  if (texts.some(({ length }) => length > MAX_VALUE_LENGTH))
    return t('fault.length', { count: MAX_VALUE_LENGTH });
  if (texts.some((text) => writableText(text) !== text)) return t('fault.control-character');
  try {
    storedForm(field, { [part]: given });
    return undefined;
  } catch {
    return wordsFor(field, part, texts[0] ?? '');
  }
}

/** By part. What is stored already is let through, so that it stops no other change. */
export function faultsOf(field: Field, row: Row): PartFaults {
  const value = valueOf(row);
  const touched = Object.keys(touchedIn(field, row)) as PartName[];
  const faults: PartFaults = {};
  const note = (part: PartName, fault: string | false | undefined) => {
    if (fault) faults[part] ??= fault;
  };
  const isTouched = (...parts: PartName[]) => parts.some((part) => touched.includes(part));
  if (isBlank(row) && !(value.affiliation ?? value.longitude)) return faults;
  for (const part of touched) note(part, faultOf(field, part, value));
  if (
    field.kind === 'agent' &&
    isTouched('name', 'given', 'family', 'orcid', 'affiliation') &&
    !nameOf(value)
  )
    note(hasOneName(row) ? 'name' : 'family', !value.iri && t('fault.nameless'));
  if (isTouched('role')) note('role', !value.role && t('fault.role'));
  if (isTouched('orcid', 'type'))
    note('orcid', value.orcid && value.type === 'organization' && t('record.organisation-orcid'));
  if (isTouched('latitude', 'longitude') && !value.latitude !== !value.longitude)
    note(value.latitude ? 'longitude' : 'latitude', t('fault.half-point'));
  if (field.kind === 'url' && isTouched('url', 'text')) note('url', !value.url && t('form.no-url'));
  return faults;
}

/** Whether an agent's name is typed in one piece. */
export const hasOneName = ({ type, name, given, family }: Row): boolean =>
  (type === 'organization' || name !== undefined) && !given && !family;

export const hasFaults = (form: FieldRows, fields: Field[]): boolean =>
  fields.some((field) => form[field.id]?.some((row) => Object.keys(faultsOf(field, row)).length > 0));
