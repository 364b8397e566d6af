import {
  type Action,
  actionToRead,
  CONTENT_FIELDS,
  type Field,
  labelFrom,
  type ObjectRecord,
  type SearchFacts,
  sortableSize,
  type StoredObject,
} from '@scrinium/model';
import { dublinCoreOf, titleTexts } from './crosswalks/dublin-core.js';
import { phaidraFieldsOf } from './crosswalks/phaidra-fields.js';
import { identifiersOf, identifierText, typedIdentifiersOf } from './identifiers.js';
import type { DescriptiveRecord } from './record.js';
import {
  agentsOf,
  fieldsOf,
  languagesOf,
  languageTag,
  licencesOf,
  type Text,
  texts,
} from './record-values.js';
import { firstDate } from './work-date.js';

/** Keys left out of the general search text: titles and agents are indexed separately, and the others hold codes. */
const UNSEARCHED = /^(dce:title|role:|rdam:P30004|edm:rights|dcterms:language|ebucore:hasMimeType)/;

const MAX_TITLES = 10;

/** One key for a Creative Commons licence, whether its URL has http or https, and a final slash or none. */
export function licenceKey(url: string): string {
  return url.replace(/^https?:\/\/(creativecommons\.org\/.*?)\/?$/, 'https://$1/');
}

export function searchFactsOf(
  record: DescriptiveRecord,
  object: ObjectRecord,
  declared: Field[],
): SearchFacts {
  const { label } = object;
  const dc = dublinCoreOf(record, declared, label, []);
  const { creators, contributors } = agentsOf(record);
  const date = firstDate(dc.date);
  const joined = (values: string[]) => [...new Set(values)].join(' · ');
  // Vocabularies' addresses would match "http" and "org".
  const fields = fieldsOf(record).filter(
    ({ key, text }) => !UNSEARCHED.test(key) && !/^https?:\S+$/.test(text.value),
  );
  return {
    title: joined([label, ...dc.title.map(({ value }) => value)]),
    text: joined([
      ...[...creators, ...contributors].flatMap(({ name, affiliation, orcid }) =>
        [name, affiliation ?? [], orcid ?? []].flat(),
      ),
      ...fields.map(({ text }) => text.value),
      // An ISBN is typed with its hyphens or without.
      ...searchedIdentifiersOf(record, object).flatMap((value) => [
        value,
        ...(/\b\d[\d-]{11,15}[\dX]\b/.exec(value)?.map((isbn) => isbn.replaceAll('-', '')) ?? []),
      ]),
    ]),
    date,
    fields: Object.entries(indexedFieldsOf(record, object, declared)).flatMap(([name, values]) =>
      values.map(({ value, language }) => ({ name, value, language: languageKey(language) })),
    ),
    facets: {
      year: date ? [date.slice(0, 4)] : [],
      language: languagesOf(record),
      licence: [...new Set(licencesOf(record).map(licenceKey))],
    },
  };
}

/** The first title in each language that the record states. Undefined if it states none. */
export function titlesByLanguage(record: DescriptiveRecord): StoredObject['titles'] {
  const titles = new Map<string, string>();
  for (const { value, language } of titleTexts(record)) {
    const tag = languageTag(language);
    if (tag && !titles.has(tag) && titles.size < MAX_TITLES) titles.set(tag, labelFrom(value));
  }
  return titles.size > 0 ? [...titles].map(([language, value]) => ({ value, language })) : undefined;
}

export const languageKey = (language: string | undefined): string =>
  languageTag(language)?.toLowerCase() ?? '';

export function describedFieldsOf(
  record: DescriptiveRecord,
  object: ObjectRecord,
  declared: Field[],
): Record<string, Text[]> {
  return phaidraFieldsOf(record, declared, object.label, identifiersOf(record, object));
}

/** The identifiers to index: normalised, and also as typed, which is how a sheet's row or a client's query names them. */
function searchedIdentifiersOf(record: DescriptiveRecord, object: ObjectRecord): string[] {
  const all = [...identifiersOf(record, object), ...typedIdentifiersOf(record, object)];
  return [...new Set(all.map(identifierText))];
}

function indexedFieldsOf(
  record: DescriptiveRecord,
  object: ObjectRecord,
  declared: Field[],
): Record<string, Text[]> {
  const readBy = (action: Action) => object.datastreams.filter((one) => actionToRead(one) === action);
  const size = readBy('read').find(({ id }) => id === 'OCTETS')?.size;
  return {
    ...describedFieldsOf(record, object, declared),
    dc_identifier: texts(searchedIdentifiersOf(record, object)),
    label: texts([object.label]),
    datastreams: texts(readBy('see').map(({ id }) => id)),
    [CONTENT_FIELDS.datastreams]: texts(readBy('read').map(({ id }) => id)),
    [CONTENT_FIELDS.size]: size === undefined ? [] : texts([sortableSize(size)]),
  };
}
