// Unfinished deposits are kept on the server, and some were begun in the form of ten fixed fields.
import type { FieldRows } from '../describe/rows';
import { listIn } from '../forms/values';
import type { DepositValues, OwnValues } from './values';

interface Text {
  value: string;
  language: string;
}

interface EarlierForm extends Record<
  'keywords' | 'created' | 'issued' | 'language' | 'licence' | 'carrier' | 'location',
  string
> {
  titles: Text[];
  notes: Text[];
  people: { role: string; given: string; family: string; orcid: string; isOrganization: boolean }[];
}

function rowsIn({ titles, notes, people, keywords, ...texts }: EarlierForm): FieldRows {
  const told = ({ value, language }: Text) => ({ text: value, language });
  return {
    ...Object.fromEntries(Object.entries(texts).map(([id, text]) => [id, text ? [{ text }] : []])),
    title: titles.map(told),
    description: notes.map(told),
    keyword: listIn(keywords).map((text) => ({ text })),
    agent: people.map(({ isOrganization, ...person }) =>
      isOrganization ? { role: person.role, type: 'organization', name: person.family } : person,
    ),
  };
}

function upgraded<T extends object>({ form, ...rest }: T & { form?: EarlierForm }) {
  return form ? { ...rest, fields: rowsIn(form) } : rest;
}

export function withFields(values: DepositValues): DepositValues {
  const own = Object.entries(values.own).map(([id, one]): [string, OwnValues] => [id, upgraded(one ?? {})]);
  return { ...upgraded(values), own: Object.fromEntries(own) };
}
