// What the fields of PHAIDRA's search index are in the catalog.
import { languageKey } from '@scrinium/metadata';
import {
  allOf,
  anyOf,
  type Bound,
  type Condition,
  CONTENT_FIELDS,
  type ContentModel,
  not,
  type Order,
  type Property,
  propertyIs,
  quoted,
  ScriniumError,
  sortableSize,
  type Test,
} from '@scrinium/model';
import { RELATION_KEYS, resourceTypeOf } from './documents.js';

export const invalidQuery = (message: string): ScriniumError => new ScriniumError('invalid-query', message);

const PROPERTIES = new Map<string, Property>(
  Object.entries({
    pid: 'pid',
    owner: 'owner',
    cmodel: 'model',
    created: 'created',
    tcreated: 'created',
    modified: 'lastModified',
    tmodified: 'lastModified',
  } as const),
);
const LISTS = new Map(
  Object.entries({
    ispartof: { on: 'holder', encloses: false },
    ismemberof: { on: 'holder', encloses: true },
    haspart: { on: 'member', encloses: false },
    hasmember: { on: 'member', encloses: true },
  } as const),
);
const DUBLIN_CORE =
  /^(dc_(?:title|creator|contributor|subject|description|publisher|date|type|format|identifier|source|language|relation|coverage|rights))(?:_([a-z]{2,3}))?$/;
const WORDED =
  /^(bib_(roles_(pers|corp)_\w+|published|publisher|journal|volume|issue)|edm_hastype|bf_shelfmark|affiliation|project|funder)$/;
const EXACT =
  /^(edm_hastype_id|object_type_id|dcterms_subject_id|dcterms_accessrights_id|association_id|systemtag)$/;

/** Undefined for a field that cannot be searched. `test` is as for a field that is matched whole. */
export function fieldCondition(name: string, test: Test, models: ContentModel[]): Condition | undefined {
  const property = PROPERTIES.get(name);
  const list = LISTS.get(name);
  const [predicate] = RELATION_KEYS.find(([, key]) => key === name) ?? [];
  const [, element, language] = DUBLIN_CORE.exec(name) ?? [];
  const field = (names: string[], how = test): Condition => ({ on: 'field', names, test: how });
  if (property)
    return {
      on: 'property',
      name: property,
      test: /created|modified/.test(name) ? converted(test, timeOf) : test,
    };
  if (list) return { ...list, test };
  if (predicate) return { on: 'relation', predicate, test };
  if (element)
    return { on: 'field', names: [element], language: language && languageKey(language), test: worded(test) };
  if (WORDED.test(name)) return field([name], worded(test));
  if (EXACT.test(name) || name === 'dc_license') return field([name === 'dc_license' ? 'dc_rights' : name]);
  if (name === 'datastreams') return anyOf(field([name]), field([CONTENT_FIELDS.datastreams]));
  if (name === 'size' || name === 'tsize') return field([CONTENT_FIELDS.size], converted(test, sizeOf));
  if (name === 'isrestricted' || name === 'oer') {
    const holds: Condition = name === 'oer' ? field([name], { is: 'present' }) : { on: 'restricted' };
    return test.is === 'equal' && !/^[1t]/i.test(test.value) ? not(holds) : holds;
  }
  if (name !== 'resourcetype') return undefined;
  if (test.is !== 'equal') return allOf();
  return anyOf(
    ...models
      .filter((model) => resourceTypeOf(model) === test.value)
      .map(({ id }) => propertyIs('model', id)),
  );
}

function worded(test: Test): Test {
  if (test.is === 'equal') return { is: 'worded', words: test.value.replace(/[*?]/g, ' ') };
  return test.is === 'like' ? { is: 'worded', words: test.pattern } : test;
}

function converted(test: Test, convert: (text: string) => string): Test {
  const bound = (one: Bound | undefined) => one && { ...one, value: convert(one.value) };
  if (test.is === 'between') return { ...test, from: bound(test.from), to: bound(test.to) };
  return test.is === 'equal' ? { ...test, value: convert(test.value) } : test;
}

function timeOf(text: string): string {
  const time =
    text === 'NOW' ? Date.now() : /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(text) ? Date.parse(text) : NaN;
  if (Number.isNaN(time))
    throw invalidQuery(
      `${quoted(text)} is no time such as 2020-01-01T00:00:00Z. Date arithmetic is not supported.`,
    );
  return new Date(time).toISOString();
}

function sizeOf(text: string): string {
  if (/^\d{1,15}$/.test(text)) return sortableSize(Number(text));
  throw invalidQuery(`${quoted(text)} is no size in bytes.`);
}

/** `score` stands for the query's own order. */
export function parseSort(text: string, score: Order): Order[] {
  return text
    .split(',')
    .filter((part) => part.trim())
    .slice(0, 20)
    .map((part) => {
      const [, name = '', direction = ''] = /^\s*(\S+)\s+(asc|desc)\s*$/i.exec(part) ?? [];
      const isDescending = direction.toLowerCase() === 'desc';
      const property = PROPERTIES.get(name);
      const title = /^sort_(?:([a-z]{2,3})_)?dc_title$/.exec(name);
      const position = /^pos_in_([^_]+)_(.+)$/.exec(name);
      if (property) return { by: 'property', name: property, isDescending };
      if (title) return { by: 'title', language: title[1] && languageKey(title[1]), isDescending };
      if (position) return { by: 'position', holder: position.slice(1).join(':'), isDescending };
      if (name === 'score') return { ...score, isDescending };
      throw invalidQuery(`The sort ${quoted(part.trim())} is not supported.`);
    });
}
