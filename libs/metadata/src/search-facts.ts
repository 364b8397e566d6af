import {
  type Audience,
  audienceOf,
  CONTENT_FIELDS,
  type ObjectRecord,
  PREDICATES,
  type SearchFacts,
  sortableSize,
} from '@scrinium/model';
import { dublinCoreOf } from './crosswalks/dublin-core.js';
import { phaidraFieldsOf } from './crosswalks/phaidra-fields.js';
import type { DescriptiveRecord } from './record.js';
import {
  agentsOf,
  fieldsOf,
  firstDate,
  languagesOf,
  languageTag,
  licencesOf,
  type Text,
  texts,
} from './record-values.js';

/** These are taken apart below, or hold codes. */
const UNSEARCHED = /^(dce:title|role:|rdam:P30004|edm:rights|dcterms:language|ebucore:hasMimeType)/;

/** Creative Commons' licences are one, whether written with http or https, or with the last slash. */
export function licenceKey(url: string): string {
  return url.replace(/^https?:\/\/(creativecommons\.org\/.*?)\/?$/, 'https://$1/');
}

export function searchFactsOf(record: DescriptiveRecord, object: ObjectRecord): SearchFacts {
  const { label, statements = [] } = object;
  const dc = dublinCoreOf(record, label);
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
      ...statements.flatMap((one) => (one.private ? [] : (one.value ?? []))),
      ...identifiersOf(object),
      // An ISBN is typed with its hyphens or without.
      ...dc.identifier.flatMap(({ value }) => [
        value,
        ...(/\b\d[\d-]{11,15}[\dX]\b/.exec(value)?.map((isbn) => isbn.replaceAll('-', '')) ?? []),
      ]),
    ]),
    date,
    fields: Object.entries(indexedFieldsOf(record, object)).flatMap(([name, values]) =>
      values.map(({ value, language }) => ({ name, value, language: languageKey(language) })),
    ),
    facets: {
      year: date ? [date.slice(0, 4)] : [],
      language: languagesOf(record),
      licence: [...new Set(licencesOf(record).map(licenceKey))],
    },
  };
}

export const languageKey = (language: string | undefined): string =>
  languageTag(language)?.toLowerCase() ?? '';

const identifiersOf = ({ relations }: ObjectRecord): string[] =>
  relations.flatMap(({ predicate, object }) => (predicate === PREDICATES.identifier ? object : []));

/** With the identifiers that are relations. */
export function describedFieldsOf(record: DescriptiveRecord, object: ObjectRecord): Record<string, Text[]> {
  const fields = phaidraFieldsOf(record, object.label);
  const identifiers = [...(fields.dc_identifier ?? []), ...texts(identifiersOf(object))];
  return { ...fields, dc_identifier: identifiers.filter(({ value }) => value !== object.pid) };
}

function indexedFieldsOf(record: DescriptiveRecord, object: ObjectRecord): Record<string, Text[]> {
  const readBy = (audience: Audience) => object.datastreams.filter((one) => audienceOf(one) === audience);
  const size = readBy('content').find(({ id }) => id === 'OCTETS')?.size;
  return {
    ...describedFieldsOf(record, object),
    label: texts([object.label]),
    datastreams: texts(readBy('description').map(({ id }) => id)),
    [CONTENT_FIELDS.datastreams]: texts(readBy('content').map(({ id }) => id)),
    [CONTENT_FIELDS.size]: size === undefined ? [] : texts([sortableSize(size)]),
  };
}
