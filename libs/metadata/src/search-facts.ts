import {
  type Action,
  actionToRead,
  CONTENT_FIELDS,
  type Field,
  type FieldValue,
  labelFrom,
  nameOf,
  type ObjectRecord,
  type SearchFacts,
  sortableSize,
  type StoredObject,
} from '@scrinium/model';
import { type DublinCore, dublinCoreOf, titleTexts } from './crosswalks/dublin-core.js';
import { phaidraFieldsOf } from './crosswalks/phaidra-fields.js';
import { AGENT_KEYS, facetsOf, valuesOf } from './fields/read.js';
import { identifiersOf, identifierText, typedIdentifiersOf } from './identifiers.js';
import type { DescriptiveRecord } from './record.js';
import { languageTag } from './language-tag.js';
import {
  agentsOf,
  fieldsOf,
  languagesOf,
  licencesOf,
  type Text,
  texts,
  textsUnder,
  under,
} from './record-values.js';
import { workDateOf } from './work-date.js';

/** Keys left out of the general search text: these hold codes, and the next are indexed separately. */
const CODED = /^(edm:rights|dcterms:language|ebucore:hasMimeType)/;
const INDEXED_APART = /^(dce:title|role:|rdam:P30004)/;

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
  const identifiers = searchedIdentifiersOf(record, object);
  const { creators, contributors } = agentsOf(record);
  const date = workDateOf(record);
  const open = declared.filter((field) => !field.private);
  const held = open
    .map((field) => ({ field, values: valuesOf(record, field) }))
    .filter(({ values }) => values.length > 0);
  const otherNames = otherNamesIn(record);
  const textsOfKinds = (...kinds: Field['kind'][]) =>
    held.flatMap(({ field, values }) => (kinds.includes(field.kind) ? values.flatMap(namesIn) : []));
  const joined = (values: string[]) => [...new Set(values)].join(' · ');
  // Vocabularies' addresses would match "http" and "org".
  const fields = fieldsOf(record).filter(
    ({ key, text }) => !CODED.test(key) && !INDEXED_APART.test(key) && !/^https?:\S+$/.test(text.value),
  );
  const titles = under(record, 'dce:title');
  const translatedTitles = ['bf:mainTitle', 'bf:subtitle'].flatMap((key) =>
    titles.flatMap((title) => textsUnder(title, key).slice(1)),
  );
  const worded = [...dc.title, ...translatedTitles, ...dc.description, ...dc.subject];
  const languages = [...worded, ...fields.map(({ text }) => text).filter(({ language }) => language)].map(
    ({ language }) => language ?? 'und',
  );
  return {
    title: joined([label, ...[...dc.title, ...translatedTitles].map(({ value }) => value)]),
    text: joined([
      ...[...creators, ...contributors].flatMap(({ name, affiliation, orcid }) =>
        [name, affiliation ?? [], orcid ?? []].flat(),
      ),
      ...otherNames,
      ...fields.map(({ text }) => text.value),
      // An ISBN is typed with its hyphens or without.
      ...identifiers.flatMap((value) => [
        value,
        ...(/\b\d[\d-]{11,15}[\dX]\b/.exec(value)?.map((isbn) => isbn.replaceAll('-', '')) ?? []),
      ]),
    ]),
    languages: [...[...new Set(languages)].map((code) => languageTag(code) ?? 'und'), ...languagesOf(record)],
    names: [...textsOfKinds('agent', 'place'), ...otherNames],
    date: date?.sortKey,
    years: date && { from: date.from, until: date.to },
    fieldTexts: Object.fromEntries(
      held.map(({ field, values }) => [
        field.id,
        [...values.flatMap(searchedPartsOf), ...(field.keys.includes('role:*') ? otherNames : [])],
      ]),
    ),
    fields: Object.entries(indexedFieldsOf(record, object, dc, identifiers)).flatMap(([name, values]) =>
      values.map(({ value, language }) => ({ name, value, language: languageKey(language) })),
    ),
    facets: {
      ...facetsOf(
        record,
        held.map(({ field }) => field),
      ),
      year: date ? [date.from < 0 ? String(date.from) : String(date.from).padStart(4, '0')] : [],
      language: languagesOf(record),
      licence: [...new Set(licencesOf(record).map(licenceKey))],
    },
  };
}

/** A value's name or text, in each of its languages. */
function namesIn(value: FieldValue): string[] {
  return [nameOf(value), value.text ?? '', ...(value.translations ?? []).map(({ text }) => text)].filter(
    Boolean,
  );
}

function searchedPartsOf(value: FieldValue): string[] {
  const { subtitle, affiliation, orcid, url } = value;
  const parts = [...namesIn(value), nameOf(value, 'filed'), subtitle, affiliation, orcid, url];
  return [...new Set(parts.flatMap((part) => part || []))];
}

/** People and organisations can be named in several scripts, of which lists show only the first. */
function otherNamesIn(record: DescriptiveRecord): string[] {
  const roles = Object.keys(record).filter((key) => key.startsWith('role:') && key !== 'role:uploader');
  return under(record, ...roles).flatMap((agent) => {
    const [given = [], family = [], whole = []] = [AGENT_KEYS.given, AGENT_KEYS.family, AGENT_KEYS.name].map(
      (key) => textsUnder(agent, key).map(({ value }) => value),
    );
    const split = Array.from({ length: Math.max(given.length, family.length) }, (_, at) =>
      nameOf({ given: given[at], family: family[at] }),
    );
    return [...split, ...whole].slice(1);
  });
}

/** Whether a search of all text finds what the field holds. It leaves out codes and addresses. */
export const isInSearchText = ({ kind, keys }: Field): boolean =>
  kind !== 'url' && !keys.some((key) => CODED.test(key));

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
  return phaidraFieldsOf(record, dublinCoreOf(record, declared, object.label, identifiersOf(record, object)));
}

/** The identifiers to index: normalised, and also as typed, which is how a sheet's row or a client's query names them. */
function searchedIdentifiersOf(record: DescriptiveRecord, object: ObjectRecord): string[] {
  const all = [...identifiersOf(record, object), ...typedIdentifiersOf(record, object)];
  return [...new Set(all.map(identifierText))];
}

function indexedFieldsOf(
  record: DescriptiveRecord,
  object: ObjectRecord,
  dc: DublinCore,
  identifiers: string[],
): Record<string, Text[]> {
  const readBy = (action: Action) => object.datastreams.filter((one) => actionToRead(one) === action);
  const size = readBy('read').find(({ id }) => id === 'OCTETS')?.size;
  return {
    ...phaidraFieldsOf(record, dc),
    dc_identifier: texts(identifiers),
    label: texts([object.label]),
    datastreams: texts(readBy('see').map(({ id }) => id)),
    [CONTENT_FIELDS.datastreams]: texts(readBy('read').map(({ id }) => id)),
    [CONTENT_FIELDS.size]: size === undefined ? [] : texts([sortableSize(size)]),
  };
}
