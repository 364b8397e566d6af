// A record's values, as its fields show them.
import { type Field, type FieldValue, type FieldValues, hasRoles, nameOf, valueText } from '@scrinium/model';
import type { DescriptiveRecord } from '../record.js';
import { hasType } from '../record-values.js';
import {
  entriesOf,
  type Entry,
  isNode,
  labelsOf,
  listAt,
  literalLanguage,
  literalText,
  textAt,
} from './nodes.js';

export const AGENT_KEYS = { given: 'schema:givenName', family: 'schema:familyName', name: 'schema:name' };
export const AGENT_TYPES = { person: 'schema:Person', organization: 'schema:Organization' };
export const GEO_KEYS = { latitude: 'schema:latitude', longitude: 'schema:longitude' };

export const isOrcid = (match: unknown): boolean =>
  hasType(match, 'ids:orcid') || (literalText(match)?.includes('orcid.org') ?? false);

export const isIri = (match: unknown): boolean =>
  !isOrcid(match) && /^[a-z][a-z\d+.-]*:\S+$/i.test(literalText(match) ?? '');

function textOf(node: unknown): FieldValue {
  const [first, ...others] = labelsOf(node).map((label) => ({
    text: literalText(label) ?? '',
    ...(literalLanguage(label) && { language: literalLanguage(label) }),
  }));
  return { ...first, translations: others.length > 0 ? others : undefined };
}

function agentOf({ node, key }: Entry, field: Field): FieldValue {
  const given = textAt(node, AGENT_KEYS.given);
  const family = textAt(node, AGENT_KEYS.family);
  const orcid = literalText(listAt(node, 'skos:exactMatch').find(isOrcid));
  const [affiliation] = listAt(node, 'schema:affiliation');
  return {
    role: hasRoles(field) && key.startsWith('role:') ? key.slice('role:'.length) : undefined,
    given,
    family,
    name: textAt(node, AGENT_KEYS.name) ?? textOf(node).text,
    type: Object.entries(AGENT_TYPES).find(([, type]) => hasType(node, type))?.[0],
    orcid: orcid && (/(\d{4}-){3}\d{3}[\dX]/.exec(orcid)?.[0] ?? orcid),
    affiliation: textAt(affiliation, 'schema:name') ?? textOf(affiliation).text,
  };
}

function partsIn(entry: Entry, field: Field): FieldValue {
  const { node } = entry;
  const iri = literalText(listAt(node, 'skos:exactMatch').find(isIri));
  const [geo] = listAt(node, 'schema:geo');
  switch (field.kind) {
    case 'agent':
      return { ...agentOf(entry, field), iri };
    case 'term':
      return { ...textOf(node), iri };
    case 'place':
      return {
        ...textOf(node),
        iri,
        latitude: textAt(geo, GEO_KEYS.latitude),
        longitude: textAt(geo, GEO_KEYS.longitude),
      };
    case 'identifier':
      return { text: textOf(node).text, scheme: schemeOf(node) };
    case 'url':
      return isNode(node)
        ? { url: textAt(node, 'schema:url'), ...textOf(node), translations: undefined }
        : { url: literalText(node) };
    case 'date':
    case 'number':
      return { text: textOf(node).text };
    default:
      return { ...textOf(node), subtitle: textAt(node, 'bf:subtitle') };
  }
}

function schemeOf(node: unknown): string | undefined {
  const type = typeof node === 'object' && node !== null && '@type' in node ? node['@type'] : undefined;
  return literalText([type].flat()[0])?.replace(/^\w+:/, '');
}

/** Undefined for an entry that says nothing that the field could show. */
export function valueIn(entry: Entry, field: Field): FieldValue | undefined {
  const parts = Object.entries<unknown>(partsIn(entry, field)).filter(([, part]) => part !== undefined);
  const value: FieldValue = Object.fromEntries(parts);
  return valueText(value) === '' ? undefined : value;
}

export interface Held {
  entry: Entry;
  value: FieldValue;
}

export function heldIn(record: DescriptiveRecord, field: Field): Held[] {
  return entriesOf(record, field).flatMap((entry) => {
    const value = valueIn(entry, field);
    return value ? { entry, value } : [];
  });
}

export function valuesOf(record: DescriptiveRecord, field: Field): FieldValue[] {
  return heldIn(record, field).map(({ value }) => value);
}

/** A list for each of the fields, also for those without values. */
export function fieldValuesOf(record: DescriptiveRecord, fields: Field[]): FieldValues {
  return Object.fromEntries(fields.map((field) => [field.id, valuesOf(record, field)]));
}

const MAX_FACET_VALUE_LENGTH = 200;

/** What a value is counted and found by in its field's facet. */
export function facetValueOf(value: FieldValue): string {
  const text = nameOf(value, 'filed') || (value.text ?? valueText(value));
  return text.replace(/\s+/g, ' ').slice(0, MAX_FACET_VALUE_LENGTH).toWellFormed().trim().normalize('NFC');
}

/** By the names of the facets. Several fields can feed one. */
export function facetsOf(record: DescriptiveRecord, fields: Field[]): Record<string, string[]> {
  const facets = new Map<string, Set<string>>();
  for (const field of fields) {
    if (field.facet === undefined) continue;
    const values = facets.get(field.facet) ?? new Set();
    for (const value of valuesOf(record, field)) values.add(facetValueOf(value));
    facets.set(field.facet, values);
  }
  return Object.fromEntries([...facets].map(([name, values]) => [name, [...values]]));
}
