import { isRecord } from '@scrinium/model';
import type { DescriptiveRecord } from './record.js';
import { escapeXml } from './xml.js';

export interface Text {
  value: string;
  /** As the record has it: mostly three letters. */
  language?: string | undefined;
}

export const DC_ELEMENTS = [
  'title',
  'creator',
  'contributor',
  'description',
  'subject',
  'type',
  'date',
  'rights',
  'language',
  'format',
  'coverage',
  'publisher',
  'source',
  'identifier',
] as const;
export type DublinCore = Record<(typeof DC_ELEMENTS)[number], Text[]>;

/** The roles whose bearers PHAIDRA counts as creators. */
const CREATOR_ROLES = ['aut', 'prt', 'edt', 'ill', 'dte', 'drm', 'ctg', 'ltg', 'egr', 'cmp'];
const DATES = ['date', 'created', 'modified', 'issued', 'dateAccepted', 'dateCopyrighted', 'dateSubmitted'];

/** The values under these keys, however a record nests or omits its lists. */
function under(from: unknown, ...keys: string[]): unknown[] {
  return [from]
    .flat()
    .flatMap((one) => (isRecord(one) ? keys.map((key) => one[key]) : []))
    .flat()
    .filter((value) => value !== undefined && value !== null);
}

function texts(values: unknown[]): Text[] {
  return values.flatMap((one): Text[] => {
    const value = isRecord(one) ? one['@value'] : one;
    if (isRecord(one) && value === undefined) return texts(under(one, 'skos:prefLabel', 'rdfs:label'));
    const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
    const language = isRecord(one) && typeof one['@language'] === 'string' ? one['@language'] : undefined;
    return text ? [{ value: text, language: language || undefined }] : [];
  });
}

const firstText = (from: unknown, key: string): Text | undefined => texts(under(from, key))[0];

function titles(from: unknown): Text[] {
  return under(from, 'dce:title').flatMap((title) => {
    const main = firstText(title, 'bf:mainTitle') ?? texts([title])[0];
    const subtitle = firstText(title, 'bf:subtitle');
    return main
      ? [
          {
            ...main,
            value: subtitle ? `${main.value} : ${subtitle.value}` : main.value,
          },
        ]
      : [];
  });
}

function names(agents: unknown[]): Text[] {
  return agents.flatMap((agent) => {
    const parts = ['schema:givenName', 'schema:familyName'].flatMap(
      (key) => firstText(agent, key)?.value ?? [],
    );
    const name = parts.join(' ') || (firstText(agent, 'schema:name') ?? texts([agent])[0])?.value;
    const affiliation = firstText(under(agent, 'schema:affiliation'), 'schema:name');
    return name ? [{ value: affiliation ? `${name} (${affiliation.value})` : name }] : [];
  });
}

function bearers(records: unknown[], hasRole: (role: string) => boolean): Text[] {
  const keys = new Set(records.filter(isRecord).flatMap((record) => Object.keys(record)));
  return names(
    under(records, ...[...keys].filter((key) => key.startsWith('role:') && hasRole(key.slice(5)))),
  );
}

function identifiers(values: unknown[]): Text[] {
  return values.flatMap((id) => {
    const scheme = firstText(id, '@type')?.value.replace(/^\w+:/, '');
    return texts([id]).map(({ value }) => ({
      value: !scheme || ['urn', 'uri'].includes(scheme) ? value : `${scheme}:${value}`,
    }));
  });
}

/** The crosswalk from PHAIDRA's JSON-LD. `label` stands in for a missing title. */
export function dublinCoreOf(record: DescriptiveRecord, label: string): DublinCore {
  // A depicted thing has a record of its own, which adds to the same elements.
  const isDepicted = (subject: unknown) => isRecord(subject) && subject['@type'] === 'phaidra:Subject';
  const all = [record, ...under(record, 'dcterms:subject').filter(isDepicted)];
  const publication = under(record, 'bf:provisionActivity');
  const series = under(record, 'rdau:P60193');
  const own = titles(record);
  return {
    title: [...(own.length > 0 ? own : texts([label])), ...titles(all.slice(1))],
    creator: bearers(all, (role) => CREATOR_ROLES.includes(role)),
    contributor: bearers(all, (role) => !CREATOR_ROLES.includes(role) && role !== 'uploader'),
    description: texts(under(all, 'bf:note')),
    subject: texts(under(all, 'dcterms:subject', 'dce:subject')),
    type: texts(under(record, 'dcterms:type', 'edm:hasType')),
    date: texts([
      ...under(record, ...DATES.map((name) => `dcterms:${name}`), 'rdau:P60071'),
      ...under(publication, 'bf:date'),
    ]),
    rights: texts(under(record, 'edm:rights', 'dce:rights', 'dcterms:accessRights')),
    language: texts(under(record, 'dcterms:language')),
    format: texts(under(record, 'ebucore:hasMimeType')),
    coverage: texts(under(record, 'schema:temporalCoverage')),
    publisher: names(under(publication, 'bf:agent')),
    source: [
      ...titles(series),
      ...texts(under(series, 'ids:issn')).map(({ value }) => ({
        value: `issn:${value}`,
      })),
    ],
    identifier: identifiers(under(record, 'rdam:P30004')),
  };
}

/** `eng` becomes `en`. Undefined for what is no language tag. */
export function languageTag(language: string | undefined): string | undefined {
  try {
    return language ? Intl.getCanonicalLocales(language)[0] : undefined;
  } catch {
    return undefined;
  }
}

/** The elements, for a document that declares the prefix `dc`. */
export function dublinCoreElements(dc: DublinCore): string[] {
  return DC_ELEMENTS.flatMap((name) =>
    dc[name].map(({ value, language }) => {
      const tag = languageTag(language);
      return `<dc:${name}${tag ? ` xml:lang="${tag}"` : ''}>${escapeXml(value)}</dc:${name}>`;
    }),
  );
}
