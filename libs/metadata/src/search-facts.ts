import type { SearchFacts } from '@scrinium/model';
import { dublinCoreOf } from './crosswalks/dublin-core.js';
import type { DescriptiveRecord } from './record.js';
import { agentsOf, fieldsOf, firstDate, languagesOf, licencesOf } from './record-values.js';

/** These hold codes, or things that nobody means to find by. */
const UNSEARCHED = /^(dce:title|role:|edm:rights|dcterms:language|ebucore:hasMimeType)/;

/** Creative Commons' licences are one, whether written with http or https, or with the last slash. */
export function licenceKey(url: string): string {
  return url.replace(/^https?:\/\/(creativecommons\.org\/.*?)\/?$/, 'https://$1/');
}

export function searchFactsOf(record: DescriptiveRecord, label: string): SearchFacts {
  const dc = dublinCoreOf(record, label);
  const { creators, contributors } = agentsOf(record);
  const date = firstDate(dc.date);
  const lines = (values: string[]) => [...new Set(values)].join('\n');
  // Vocabularies' addresses would match "http" and "org"; an identifier is searched even if it is an address.
  const fields = fieldsOf(record).filter(
    ({ key, text }) => !UNSEARCHED.test(key) && (key === 'rdam:P30004' || !/^https?:\S+$/.test(text.value)),
  );
  return {
    title: lines([label, ...dc.title.map(({ value }) => value)]),
    text: lines([
      ...[...creators, ...contributors].flatMap(({ name, affiliation, orcid }) =>
        [name, affiliation ?? [], orcid ?? []].flat(),
      ),
      ...dc.identifier.map(({ value }) => value),
      ...fields.map(({ text }) => text.value),
    ]),
    date,
    facets: {
      year: date ? [date.slice(0, 4)] : [],
      language: languagesOf(record),
      licence: [...new Set(licencesOf(record).map(licenceKey))],
    },
  };
}
