import { isRecord } from '@scrinium/model';
import { languageTag } from './language-tag.js';

// Reading a record leniently: lists can be missing or empty, and text can be bare, tagged or a concept's label.

export interface Text {
  value: string;
  /** The language code as the record has it: mostly three letters. */
  language?: string | undefined;
}

export interface Agent {
  role: string;
  name: string;
  given: string | undefined;
  family: string | undefined;
  isOrganization: boolean;
  affiliation: string | undefined;
  orcid: string | undefined;
  /** As the record has it. */
  node: unknown;
}

export interface Identifier {
  /** The identifier's scheme, such as `doi`. */
  scheme: string | undefined;
  value: string;
  /** The URL that a Handle was typed as. Harvesters follow it, so it stays the Handle's text. */
  url?: string | undefined;
}

/** The roles whose bearers PHAIDRA counts as creators, and MARC's own word for one. */
const CREATOR_ROLES = ['aut', 'prt', 'edt', 'ill', 'dte', 'drm', 'ctg', 'ltg', 'egr', 'cmp', 'cre'];

export const isCreatorRole = (role: string): boolean => CREATOR_ROLES.includes(role);

/** PHAIDRA counts artists, photographers and directors as contributors, but a citation names them. */
export const isMakerRole = (role: string): boolean => ['art', 'pht', 'drt'].includes(role);

/** The values under these keys, of one node or of a list of them. */
export function under(from: unknown, ...keys: string[]): unknown[] {
  // Loops, because `flat` is slow and this runs some hundred times for each record that is indexed.
  const values: unknown[] = [];
  for (const one of listOf(from).filter(isRecord))
    for (const key of keys)
      for (const value of listOf(one[key])) if (value !== undefined && value !== null) values.push(value);
  return values;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

export function texts(values: unknown[]): Text[] {
  return values.flatMap((one): Text[] => {
    const value = isRecord(one) ? one['@value'] : one;
    if (isRecord(one) && value === undefined) return texts(under(one, 'skos:prefLabel', 'rdfs:label'));
    const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
    const language = isRecord(one) && typeof one['@language'] === 'string' ? one['@language'] : undefined;
    return text ? [{ value: text, language: language || undefined }] : [];
  });
}

export const textsUnder = (from: unknown, ...keys: string[]): Text[] => texts(under(from, ...keys));
export const firstText = (from: unknown, key: string): Text | undefined => textsUnder(from, key)[0];
export const hasType = (node: unknown, type: string): boolean => under(node, '@type').includes(type);

export function titlesOf(
  from: unknown,
): { main: Text; subtitle: Text | undefined; isParallel: boolean; isVariant: boolean }[] {
  return under(from, 'dce:title').flatMap((title) => {
    const main = firstText(title, 'bf:mainTitle') ?? texts([title])[0];
    return main
      ? [
          {
            main,
            subtitle: firstText(title, 'bf:subtitle'),
            isParallel: hasType(title, 'bf:ParallelTitle'),
            isVariant: hasType(title, 'bf:VariantTitle'),
          },
        ]
      : [];
  });
}

export function identifiersIn(values: unknown[]): Identifier[] {
  return values.flatMap((id) =>
    texts([id]).map(({ value }) => ({ scheme: firstText(id, '@type')?.value.replace(/^\w+:/, ''), value })),
  );
}

export function agentsIn(nodes: unknown[], role: string): Agent[] {
  return nodes.flatMap((node) => {
    const given = firstText(node, 'schema:givenName')?.value;
    const family = firstText(node, 'schema:familyName')?.value;
    const name =
      [given, family].filter(Boolean).join(' ') ||
      (firstText(node, 'schema:name') ?? texts([node])[0])?.value;
    const orcids = identifiersIn(under(node, 'skos:exactMatch')).filter(
      ({ scheme, value }) => scheme === 'orcid' || value.includes('orcid.org'),
    );
    const orcid = /(\d{4}-){3}\d{3}[\dX]/.exec(orcids[0]?.value ?? '')?.[0];
    const affiliation = firstText(under(node, 'schema:affiliation'), 'schema:name')?.value;
    return name
      ? [
          {
            role,
            name,
            given,
            family,
            isOrganization: hasType(node, 'schema:Organization'),
            affiliation,
            orcid,
            node,
          },
        ]
      : [];
  });
}

/** Everyone with a role but the uploader. */
export function agentsOf(from: unknown): { creators: Agent[]; contributors: Agent[] } {
  const keys = new Set(
    [from]
      .flat()
      .filter(isRecord)
      .flatMap((record) => Object.keys(record)),
  );
  const roles = [...keys].filter((key) => key.startsWith('role:') && key !== 'role:uploader');
  const all = roles.flatMap((key) => agentsIn(under(from, key), key.slice('role:'.length)));
  return {
    creators: all.filter(({ role }) => isCreatorRole(role)),
    contributors: all.filter(({ role }) => !isCreatorRole(role)),
  };
}

export function publishersOf(record: unknown): Agent[] {
  return agentsIn(under(under(record, 'bf:provisionActivity'), 'bf:agent'), 'pbl');
}

export function abstractsOf(record: unknown): Text[] {
  return texts(under(record, 'bf:note').filter((note) => hasType(note, 'bf:Summary')));
}

export function issuedOf(record: unknown): Text[] {
  return [
    ...textsUnder(record, 'dcterms:issued'),
    ...textsUnder(under(record, 'bf:provisionActivity'), 'bf:date'),
  ];
}

/** The record's languages that are given as codes. */
export function languagesOf(record: unknown): string[] {
  const codes = under(record, 'dcterms:language').filter((value) => !isRecord(value) || '@value' in value);
  return [
    ...new Set(
      texts(codes).flatMap(({ value }) => (/^[a-z]{2,3}(-|$)/i.test(value) && languageTag(value)) || []),
    ),
  ];
}

/** Only addresses that every schema takes as a URI. */
export function licencesOf(record: unknown): string[] {
  const all = textsUnder(record, 'edm:rights').map(({ value }) => value);
  return all.filter((value) => /^https?:\/\/[\w.-]+(\/[\w./~+,=-]*)?$/.test(value));
}

/** Every text of the record, by the top-level key that it stands under. */
export function fieldsOf(record: Record<string, unknown>): { key: string; text: Text }[] {
  const all = (node: unknown): Text[] => {
    if (Array.isArray(node)) return node.flatMap(all);
    if (!isRecord(node) || '@value' in node) return texts([node]);
    return Object.entries(node).flatMap(([key, value]) => (key.startsWith('@') ? [] : all(value)));
  };
  return Object.entries(record).flatMap(([key, value]) =>
    key.startsWith('@') ? [] : all(value).map((text) => ({ key, text })),
  );
}
