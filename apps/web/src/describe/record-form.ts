// Between the JSON-LD record and the form. Each row keeps the node that it came from, so that what the form
// does not show stays as it was.
import { isSame, listIn } from '../forms/values';

type Json = Record<string, unknown>;

export interface TextRow {
  value: string;
  language: string;
  node?: unknown;
}

export interface PersonRow {
  role: string;
  given: string;
  /** Or the whole name, of an organisation. */
  family: string;
  orcid: string;
  isOrganization: boolean;
  node?: unknown;
}

export type RecordForm = ReturnType<typeof formOf>;

export const BLANK_TEXT: TextRow = { value: '', language: '' };
export const BLANK_PERSON: PersonRow = {
  role: 'aut',
  given: '',
  family: '',
  orcid: '',
  isOrganization: false,
};

const isJson = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const jsonOf = (value: unknown): Json => (isJson(value) ? value : {});
const under = (node: unknown, key: string): unknown[] => [jsonOf(node)[key] ?? []].flat();

function textOf(node: unknown): string {
  if (isJson(node))
    return textOf(node['@value'] ?? under(node, 'skos:prefLabel')[0] ?? under(node, 'rdfs:label')[0]);
  return typeof node === 'string' || typeof node === 'number' ? String(node) : '';
}

const firstText = (node: unknown, key: string): string => textOf(under(node, key)[0]);
const literal = (value: string, language = '') => ({
  '@value': value.trim(),
  ...(language && { '@language': language }),
});
const concept = (value: string) => ({ '@type': 'skos:Concept', 'skos:prefLabel': [literal(value)] });
const isOrcid = (id: unknown): boolean =>
  jsonOf(id)['@type'] === 'ids:orcid' || textOf(id).includes('orcid.org');
const isRole = (key: string): boolean => key.startsWith('role:') && key !== 'role:uploader';

function textRow(node: unknown, key: string): TextRow {
  const text = under(node, key)[0] ?? node;
  return { value: textOf(text), language: firstText(text, '@language'), node };
}

function personRow(node: unknown, role: string): PersonRow {
  return {
    role,
    given: firstText(node, 'schema:givenName'),
    family: firstText(node, 'schema:familyName') || firstText(node, 'schema:name') || textOf(node),
    orcid: textOf(under(node, 'skos:exactMatch').find(isOrcid)),
    isOrganization: under(node, '@type').includes('schema:Organization'),
    node,
  };
}

export function formOf(record: Json) {
  const rows = (key: string, inner: string) => {
    const found = under(record, key).map((node) => textRow(node, inner));
    return found.length > 0 ? found : [BLANK_TEXT];
  };
  return {
    titles: rows('dce:title', 'bf:mainTitle'),
    people: Object.keys(record)
      .filter(isRole)
      .flatMap((key) => under(record, key).map((node) => personRow(node, key.slice('role:'.length)))),
    notes: rows('bf:note', 'skos:prefLabel'),
    keywords: under(record, 'dce:subject').map(textOf).join('; '),
    created: firstText(record, 'dcterms:created'),
    issued: firstText(record, 'dcterms:issued'),
    language: firstText(record, 'dcterms:language'),
    licence: firstText(record, 'edm:rights'),
    carrier: firstText(record, 'rdau:P60048'),
    location: firstText(record, 'bf:physicalLocation'),
  };
}

function textNodes(rows: TextRow[], type: string, key: string): unknown[] {
  return rows.flatMap((row) => {
    const { value, language, node } = row;
    if (node !== undefined && isSame(row, textRow(node, key))) return [node];
    const kept = '@value' in jsonOf(node) ? {} : jsonOf(node);
    return value.trim()
      ? [{ '@type': type, ...kept, [key]: [literal(value, language), ...under(node, key).slice(1)] }]
      : [];
  });
}

function personNodes(rows: PersonRow[]): unknown[] {
  return rows.flatMap((row) => {
    const { role, given, family, orcid, isOrganization, node } = row;
    if (node !== undefined && isSame(row, personRow(node, role))) return [node];
    if (!(given + family).trim()) return [];
    const name = (text: string) => (text.trim() ? [literal(text)] : undefined);
    const ids = [
      ...under(node, 'skos:exactMatch').filter((id) => !isOrcid(id)),
      ...(orcid.trim() && !isOrganization ? [{ '@type': 'ids:orcid', '@value': bareOrcid(orcid) }] : []),
    ];
    return [
      {
        ...jsonOf(node),
        '@value': undefined,
        '@type': isOrganization ? 'schema:Organization' : 'schema:Person',
        'schema:name': name(isOrganization ? family : ''),
        'schema:givenName': name(isOrganization ? '' : given),
        'schema:familyName': name(isOrganization ? '' : family),
        'skos:exactMatch': ids.length > 0 ? ids : undefined,
      },
    ];
  });
}

/** The keys of `record` to set, for the fields that differ from `before`. Undefined removes a key. */
export function changesOf(
  record: Json,
  before: RecordForm,
  form: RecordForm,
): [key: string, value: unknown[] | undefined][] {
  const first = (key: string, text: string, nodeOf: (text: string) => unknown = String) => ({
    [key]: [...(text.trim() ? [nodeOf(text.trim())] : []), ...under(record, key).slice(1)],
  });
  const roles = new Set([...before.people, ...form.people].map(({ role }) => role));
  const byField: Record<keyof RecordForm, Record<string, unknown[]>> = {
    titles: { 'dce:title': textNodes(form.titles, 'bf:Title', 'bf:mainTitle') },
    people: Object.fromEntries(
      [...roles].map((role) => [`role:${role}`, personNodes(form.people.filter((row) => row.role === role))]),
    ),
    notes: { 'bf:note': textNodes(form.notes, 'bf:Summary', 'skos:prefLabel') },
    keywords: { 'dce:subject': keywordNodes(under(record, 'dce:subject'), listIn(form.keywords)) },
    created: first('dcterms:created', form.created),
    issued: first('dcterms:issued', form.issued),
    language: first('dcterms:language', form.language),
    licence: first('edm:rights', form.licence),
    carrier: first('rdau:P60048', form.carrier, concept),
    location: first('bf:physicalLocation', form.location, literal),
  };
  return (Object.keys(byField) as (keyof RecordForm)[])
    .filter((field) => !isSame(before[field], form[field]))
    .flatMap((field) => Object.entries(byField[field]))
    .map(([key, nodes]) => [key, nodes.length > 0 ? nodes : undefined]);
}

function keywordNodes(old: unknown[], words: string[]): unknown[] {
  const kept = old.filter((node) => listIn(textOf(node)).every((word) => words.includes(word)));
  const known = kept.flatMap((node) => listIn(textOf(node)));
  const placeOf = (node: unknown) => words.indexOf(listIn(textOf(node))[0] ?? '');
  return [...kept, ...words.filter((word) => !known.includes(word)).map(concept)].sort(
    (a, b) => placeOf(a) - placeOf(b),
  );
}

export const recordOf = (form: RecordForm): Json => Object.fromEntries(changesOf({}, formOf({}), form));

export const bareOrcid = (text: string): string =>
  text
    .trim()
    .replace(/^.*orcid\.org\//, '')
    .toUpperCase();
