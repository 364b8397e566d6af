// The rows in which an object's page lists its fields, with scripts and without.
import type { FieldValue, Translation } from './field-value.js';
import type { Field } from './field.js';
import { nameOf, valueText } from './value-parts.js';
import { isInLanguage, labelIn } from './vocabularies/concept.js';
import { languageConcepts, recordLanguageOf } from './vocabularies/languages.js';
import { licenceLabel } from './vocabularies/licences.js';
import { roleLabel } from './vocabularies/roles.js';
import { wordingIn } from './wording.js';

type FacetedValue = FieldValue & { facetValue?: string | undefined };

export interface DescribedField extends Pick<Field, 'id' | 'kind' | 'label' | 'facet' | 'private'> {
  values: FacetedValue[];
}

export interface ShownValue extends Translation {
  /** The query of the search page that finds all objects with this value. */
  search?: string | undefined;
  /** Where its text leads, if it has no search. */
  url?: string | undefined;
  /** An affiliation, or coordinates. */
  note?: string | undefined;
  /** Records of it elsewhere. */
  links?: { text: string; url: string }[];
}

export interface ShownField {
  id: string;
  label: string;
  isPrivate: boolean;
  values: ShownValue[];
}

/** What `GET /objects/{pid}/description` gives, as far as it is needed here. */
interface Description {
  fields: DescribedField[];
  keywords: string[];
  people: { name: string; role: string }[];
}

/** A page has places of their own for these. */
const ELSEWHERE = ['title', 'description', 'identifier'];

const isWebUrl = (text = ''): boolean => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
const searchFor = (parameters: Record<string, string>): string => String(new URLSearchParams(parameters));
const phraseSearch = (text: string): string => searchFor({ q: `"${text.replaceAll('"', ' ')}"` });

function wordingsOf(value: FieldValue): Translation[] {
  return [{ text: valueText(value), language: value.language }, ...(value.translations ?? [])];
}

function linksOf({ orcid, iri = '' }: FieldValue): ShownValue['links'] {
  return [
    ...(orcid ? [{ text: 'ORCID', url: `https://orcid.org/${orcid}` }] : []),
    ...(isWebUrl(iri) ? [{ text: new URL(iri).hostname.replace(/^www\./, ''), url: iri }] : []),
  ];
}

function languageLabel(code: string, locale: string): string | undefined {
  const concept = languageConcepts().find((one) => one.code === recordLanguageOf(code));
  return concept && labelIn(concept, recordLanguageOf(locale)).text;
}

function shownValues({ id, kind, facet }: DescribedField, value: FacetedValue, locale: string): ShownValue[] {
  const { text = '', facetValue, affiliation, latitude, longitude = '' } = value;
  if (id === 'licence')
    return [{ text: licenceLabel(text, locale) ?? valueText(value), url: [text, value.iri].find(isWebUrl) }];
  if (id === 'language') return [{ text: languageLabel(text, locale) ?? valueText(value) }];
  if (kind === 'url')
    return [{ text: valueText(value), language: value.language, url: [value.url].find(isWebUrl) }];
  const all = wordingsOf(value);
  const own = all.find((one) => isInLanguage(one, recordLanguageOf(locale)));
  // The translations of a term are other names for it, while those of a text may each say more.
  const wordings = kind === 'term' || kind === 'place' ? [own ?? all[0] ?? { text }] : all;
  const search = facet && facetValue ? searchFor({ facet: `${facet}:${facetValue}` }) : undefined;
  const note = affiliation ?? (text && latitude ? `${latitude}, ${longitude}` : undefined);
  return wordings.map((one) => ({
    ...one,
    search,
    url: [one.text].find(isWebUrl),
    note,
    links: linksOf(value),
  }));
}

/** People and keywords that a record gives for the things that it depicts, and that are in no field. */
function depictedIn(
  { fields, keywords, people }: Description,
  locale: string,
  keywordsLabel: string,
): ShownField[] {
  const values = fields.flatMap((field) => field.values);
  const known = new Set(
    values.flatMap((value) => [nameOf(value), value.name, ...wordingsOf(value).map(({ text }) => text)]),
  );
  const row = (id: string, label: string, text: string): ShownField[] =>
    known.has(text) ? [] : [{ id, label, isPrivate: false, values: [{ text, search: phraseSearch(text) }] }];
  return [
    ...people.flatMap(({ name, role }) => row('agent', roleLabel(role, locale) ?? role, name)),
    ...keywords.flatMap((word) => row('keyword', keywordsLabel, word)),
  ];
}

/** In the order of their declaration. Agents stand under their roles. `keywordsLabel` is for keywords that are in no field. */
export function shownFieldsOf(description: Description, locale: string, keywordsLabel: string): ShownField[] {
  const declared = description.fields
    .filter(({ id }) => !ELSEWHERE.includes(id))
    .flatMap((field) =>
      field.values.map((value) => ({
        id: field.id,
        label: value.role ? (roleLabel(value.role, locale) ?? value.role) : wordingIn(field.label, locale),
        isPrivate: field.private,
        values: shownValues(field, value, locale),
      })),
    );
  const rows = new Map<string, ShownField>();
  for (const row of [...declared, ...depictedIn(description, locale, keywordsLabel)]) {
    const key = `${row.id} ${row.label}`;
    const known = rows.get(key);
    if (known) known.values.push(...row.values);
    else rows.set(key, row);
  }
  return [...rows.values()];
}

/** The descriptions that stand as paragraphs: not those that another field lists under its own label. */
export function abstractsIn<T extends { value: string }>({
  fields,
  descriptions,
}: {
  fields: DescribedField[];
  descriptions: T[];
}): T[] {
  const textsIn = (some: DescribedField[]) =>
    new Set(some.flatMap(({ values }) => values.flatMap(wordingsOf).map(({ text }) => text)));
  const own = textsIn(fields.filter(({ id }) => id === 'description'));
  const listed = textsIn(fields);
  return descriptions.filter(({ value }) => own.has(value) || !listed.has(value));
}
