import { type ObjectRecord, PREDICATES, type SearchFacts } from '@scrinium/model';
import { dublinCoreOf } from './crosswalks/dublin-core.js';
import type { DescriptiveRecord } from './record.js';
import {
  agentsOf,
  fieldsOf,
  firstDate,
  languagesOf,
  languageTag,
  licencesOf,
  type Text,
} from './record-values.js';

/** These are taken apart below, or hold codes. */
const UNSEARCHED = /^(dce:title|role:|rdam:P30004|edm:rights|dcterms:language|ebucore:hasMimeType)/;

/** Creative Commons' licences are one, whether written with http or https, or with the last slash. */
export function licenceKey(url: string): string {
  return url.replace(/^https?:\/\/(creativecommons\.org\/.*?)\/?$/, 'https://$1/');
}

export function searchFactsOf(
  record: DescriptiveRecord,
  { label, relations, statements = [] }: ObjectRecord,
): SearchFacts {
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
      ...relations.flatMap(({ predicate, object }) => (predicate === PREDICATES.identifier ? object : [])),
      // An ISBN is typed with its hyphens or without.
      ...dc.identifier.flatMap(({ value }) => [
        value,
        ...(/\b\d[\d-]{11,15}[\dX]\b/.exec(value)?.map((isbn) => isbn.replaceAll('-', '')) ?? []),
      ]),
    ]),
    date,
    dc: Object.entries<Text[]>(dc).flatMap(([element, values]) =>
      values.map(({ value, language }) => ({
        element,
        value,
        language: languageTag(language)?.toLowerCase() ?? '',
      })),
    ),
    facets: {
      year: date ? [date.slice(0, 4)] : [],
      language: languagesOf(record),
      licence: [...new Set(licencesOf(record).map(licenceKey))],
    },
  };
}
