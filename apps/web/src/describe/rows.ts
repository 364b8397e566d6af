// The values of fields while they are in a form.
import {
  checkedParts,
  type Field,
  type FieldValue,
  type FieldValues,
  hasRoles,
  type PartName,
  partsGiven,
  partsOf,
  type ValueParts,
  valueText,
} from '@scrinium/model';
import { differ } from '../forms/values';

/** `stored` is the value that it was read from, by which a save names it. */
export type Row = FieldValue & { stored?: FieldValue };

/** By the ids of the fields. */
export type FieldRows = Partial<Record<string, Row[]>>;

export function blankOf(field: Field): Row {
  if (field.kind !== 'agent' || field.plain) return {};
  return {
    ...(hasRoles(field) && { role: 'aut' }),
    ...(field.type === 'schema:Organization' && { type: 'organization' }),
  };
}

/** Without the parts and translations that are empty. */
export function valueOf(row: Row): FieldValue {
  const translations = row.translations
    ?.filter(({ text }) => text.trim())
    .map(({ text, language }) => ({
      text: text.trim(),
      ...(language?.trim() && { language: language.trim() }),
    }));
  const texts = Object.entries(row).flatMap(([name, part]) =>
    typeof part === 'string' && part.trim() ? [[name, part.trim()]] : [],
  );
  return { ...(Object.fromEntries(texts) as FieldValue), ...(translations?.length && { translations }) };
}

/** A role or a language alone says nothing. */
export function isBlank(row: Row): boolean {
  const value = valueOf(row);
  return valueText(value) === '' && !value.translations;
}

export const filledIn = (rows: Row[] = []): Row[] => rows.filter((row) => !isBlank(row));

export const isSameValue = (a: Row, b: Row): boolean => !differ(valueOf(a), valueOf(b));

/** Values that are alike in every part are shown once, as no change can tell them apart. */
export const distinct = (values: FieldValue[] = []): FieldValue[] => [
  ...new Map(values.map((value) => [JSON.stringify(value), value])).values(),
];

export const rowOf = (stored: FieldValue): Row => ({ ...stored, stored });

export const rowsOf = (values: FieldValues): FieldRows =>
  Object.fromEntries(Object.entries(values).map(([id, list]) => [id, distinct(list).map(rowOf)]));

/** The parts in which a row differs from what it was read from. Null is for one that was emptied. */
export function touchedIn(field: Field, row: Row): ValueParts {
  const value = valueOf(row);
  const stored = valueOf(row.stored ?? {});
  const touched = partsOf(field).filter((part: PartName) => differ(value[part], stored[part]));
  return Object.fromEntries(touched.map((part) => [part, value[part] ?? null]));
}

/** In the spelling that the server stores. Throws for a part that is faulty. */
export const storedForm = (field: Field, parts: ValueParts): ValueParts =>
  checkedParts(field, partsGiven(field, parts));

/** What a deposit sends of a form: the values of these fields alone, with the parts that they have. */
export const valuesIn = (form: FieldRows, fields: Field[]): FieldValues =>
  Object.fromEntries(
    fields.flatMap((field) => {
      const values = filledIn(form[field.id]).map((row) => touchedIn(field, valueOf(row)) as FieldValue);
      return values.length > 0 ? [[field.id, values]] : [];
    }),
  );

export const titleIn = ({ title = [] }: FieldRows): string | undefined =>
  filledIn(title)
    .map((row) => valueText(valueOf(row)))
    .find(Boolean);

/** The required fields that have no value. */
export const missingIn = (form: FieldRows, fields: Field[]): Field[] =>
  fields.filter(({ id, required }) => required && filledIn(form[id]).length === 0);
