import { type Field, fieldSchema, fieldValueSchema } from '@scrinium/model';
import { z } from 'zod';
import { citationOf, citationText, citedAgentsOf } from '../citations/citation.js';
import { facetValueOf, valuesOf } from '../fields/read.js';
import { identifierText, resolverUrlOf } from '../identifiers.js';
import { languageTag } from '../language-tag.js';
import { licencesOf, type Text, textsUnder } from '../record-values.js';
import type { DescriptiveRecord } from '../record.js';
import type { Described } from './described.js';
import { dublinCoreOf } from './dublin-core.js';

const texts = z.array(z.object({ value: z.string(), language: z.string().optional() }));
const strings = z.array(z.string());

/** A description as a page shows it. */
export const displaySchema = z
  .object({
    titles: texts,
    people: z.array(
      z.object({
        name: z.string(),
        role: z.string().describe('A MARC relator code, or a word.'),
        isCreator: z.boolean(),
        orcid: z.string().optional(),
        affiliation: z.string().optional(),
      }),
    ),
    descriptions: texts,
    keywords: strings,
    types: strings,
    dates: strings,
    date: z.string().optional().describe('The one to cite.'),
    languages: strings,
    licences: strings,
    rights: strings,
    publishers: strings,
    sources: strings,
    coverage: strings,
    carriers: strings,
    locations: strings,
    identifiers: strings,
    identifierLinks: z
      .array(z.object({ text: z.string(), url: z.string().optional() }))
      .describe('The identifiers, with the address of each DOI and Handle.'),
    doi: z.string().optional().describe('The one to cite, without a prefix.'),
    url: z.string().describe('The persistent link.'),
    citation: z.string(),
    fields: z
      .array(
        fieldSchema.pick({ id: true, kind: true, label: true, facet: true, private: true }).extend({
          values: z.array(fieldValueSchema.extend({ facetValue: z.string().optional() })),
        }),
      )
      .describe('Those that have values, in the order of their declaration.'),
  })
  .meta({ id: 'Description' });
export type Display = z.infer<typeof displaySchema>;

const values = (list: Text[]): string[] => [...new Set(list.map(({ value }) => value))];
const tagged = (list: Text[]) =>
  list.map(({ value, language }) => ({ value, language: languageTag(language) }));

function shownField(field: Field, record: DescriptiveRecord): Display['fields'] {
  const { id, kind, label, facet } = field;
  const shown = valuesOf(record, field).map((value) => ({
    ...value,
    facetValue: facet && facetValueOf(value),
  }));
  return shown.length > 0 ? [{ id, kind, label, facet, private: field.private, values: shown }] : [];
}

/** `privateRecord` is for a caller who may read it. */
export function displayOf(described: Described, privateRecord: DescriptiveRecord = {}): Display {
  const { record, fields, label, pid, url, identifiers } = described;
  const dc = dublinCoreOf(record, fields, label || pid, identifiers);
  const { creators, contributors } = citedAgentsOf(record);
  const licences = licencesOf(record);
  const citation = citationOf(described);
  const { date } = citation;
  const identifierLinks = identifiers.map((one) => ({ text: identifierText(one), url: resolverUrlOf(one) }));
  return {
    titles: tagged(dc.title),
    people: [...creators, ...contributors].map((agent, at) => {
      const { name, role, orcid, affiliation } = agent;
      return { name, role, orcid, affiliation, isCreator: at < creators.length };
    }),
    descriptions: tagged(dc.description),
    keywords: values(dc.subject),
    types: values(dc.type),
    dates: values(dc.date),
    date: date && (date.text.startsWith(date.sortKey) && date.from === date.to ? date.sortKey : date.text),
    languages: values(dc.language).map(
      (value) => (/^[a-z]{2,3}$/.test(value) && languageTag(value)) || value,
    ),
    licences,
    rights: values(dc.rights).filter((value) => !licences.includes(value)),
    publishers: values(dc.publisher),
    sources: values(dc.source),
    coverage: values(dc.coverage),
    carriers: values(textsUnder(record, 'rdau:P60048')),
    locations: values(textsUnder(record, 'bf:physicalLocation')),
    identifiers: values(dc.identifier),
    identifierLinks,
    doi: citation.doi,
    url,
    citation: citationText(citation),
    fields: fields.flatMap((field) => shownField(field, field.private ? privateRecord : record)),
  };
}
