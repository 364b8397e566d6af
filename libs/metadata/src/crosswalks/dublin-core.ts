import { identifierText } from '../identifiers.js';
import type { DescriptiveRecord } from '../record.js';
import {
  type Agent,
  agentsOf,
  hasType,
  type Identifier,
  issuedOf,
  licencesOf,
  publishersOf,
  type Text,
  texts,
  textsUnder,
  titlesOf,
  under,
} from '../record-values.js';
import { accessOf, type Described, element, typesOf, XSI } from './described.js';

export type DublinCore = ReturnType<typeof dublinCoreOf>;

export const DC_NAMESPACES =
  'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"';
export const OAI_DC = {
  namespace: 'http://www.openarchives.org/OAI/2.0/oai_dc/',
  schema: 'http://www.openarchives.org/OAI/2.0/oai_dc.xsd',
};

const DATES = ['date', 'created', 'modified', 'issued', 'dateAccepted', 'dateCopyrighted', 'dateSubmitted'];

function titles(from: unknown): Text[] {
  return titlesOf(from).map(({ main, subtitle }) =>
    subtitle ? { ...main, value: `${main.value} : ${subtitle.value}` } : main,
  );
}

const names = (agents: Agent[]): Text[] =>
  agents.map(({ name, affiliation }) => ({ value: affiliation ? `${name} (${affiliation})` : name }));

/** The crosswalk from PHAIDRA's JSON-LD. `label` stands in for a missing title. */
export function dublinCoreOf(record: DescriptiveRecord, label: string, identifiers: Identifier[]) {
  // A depicted thing has a record of its own, which adds to the same elements.
  const all = [
    record,
    ...under(record, 'dcterms:subject').filter((subject) => hasType(subject, 'phaidra:Subject')),
  ];
  const series = under(record, 'rdau:P60193', 'rdau:P60101');
  const own = titles(record);
  const { creators, contributors } = agentsOf(all);
  return {
    title: [...(own.length > 0 ? own : texts([label])), ...titles(all.slice(1))],
    creator: names(creators),
    contributor: names(contributors),
    description: textsUnder(all, 'bf:note'),
    subject: textsUnder(all, 'dcterms:subject', 'dce:subject'),
    type: textsUnder(record, 'dcterms:type', 'edm:hasType'),
    date: [
      ...textsUnder(record, ...DATES.map((name) => `dcterms:${name}`), 'rdau:P60071'),
      ...textsUnder(under(record, 'bf:provisionActivity'), 'bf:date'),
    ],
    rights: textsUnder(record, 'edm:rights', 'dce:rights', 'dcterms:accessRights'),
    language: textsUnder(record, 'dcterms:language'),
    format: textsUnder(record, 'ebucore:hasMimeType', 'dce:format'),
    coverage: textsUnder(
      record,
      'schema:temporalCoverage',
      'dcterms:temporal',
      'dcterms:spatial',
      'dce:coverage',
    ),
    publisher: names(publishersOf(record)),
    source: [
      ...titles(series),
      ...textsUnder(series, 'ids:issn').map(({ value }) => ({ value: `issn:${value}` })),
      ...textsUnder(record, 'dce:source'),
    ],
    identifier: texts(identifiers.map(identifierText)),
    relation: textsUnder(record, 'dce:relation'),
  };
}

/** The record's Dublin Core, with what the repository itself knows of the object. */
function completed(described: Described): DublinCore {
  const { record, label, pid, url, partOf, identifiers } = described;
  const dc = dublinCoreOf(record, label || pid, identifiers);
  return {
    ...dc,
    type: dc.type.length > 0 ? dc.type : texts([typesOf(described).dcmi]),
    identifier: [...dc.identifier.filter(({ value }) => value !== url), ...texts([pid, url])],
    relation: [...dc.relation, ...texts(partOf)],
  };
}

function elements(prefix: string, values: Record<string, Text[]>): string[] {
  return Object.entries(values).flatMap(([name, list]) =>
    list.map((text) => element(`${prefix}:${name}`, text)),
  );
}

export function writeOaiDc(described: Described): string {
  const { namespace, schema } = OAI_DC;
  const root = `xmlns:oai_dc="${namespace}" xmlns:dc="http://purl.org/dc/elements/1.1/" ${XSI} xsi:schemaLocation="${namespace} ${schema}"`;
  return `<oai_dc:dc ${root}>\n  ${elements('dc', completed(described)).join('\n  ')}\n</oai_dc:dc>`;
}

/** The simple elements, with each value that has a more exact term moved to it. */
export function qualifiedDcElements(described: Described): string[] {
  const { record, partOf, openFrom } = described;
  const own = (name: string) => textsUnder(record, `dcterms:${name}`);
  const refined = {
    title: {
      alternative: titles({
        'dce:title': under(record, 'dce:title')
          .slice(1)
          .filter((title) => hasType(title, 'bf:ParallelTitle') || hasType(title, 'bf:VariantTitle')),
      }),
    },
    description: {
      abstract: texts(under(record, 'bf:note').filter((note) => hasType(note, 'bf:Summary'))),
      tableOfContents: textsUnder(record, 'bf:tableOfContents'),
      provenance: own('provenance'),
      action: own('action'),
    },
    date: {
      ...Object.fromEntries([...DATES.slice(1), 'valid'].map((name) => [name, own(name)])),
      issued: issuedOf(record),
      available: [...own('available'), ...texts([openFrom])],
    },
    rights: {
      license: texts(licencesOf(record)),
      accessRights: [...own('accessRights'), ...texts([accessOf(described)])],
    },
    format: {
      extent: textsUnder(record, 'rdau:P60550', 'schema:duration'),
      medium: textsUnder(record, 'rdau:P60048', 'vra:material'),
    },
    coverage: {
      spatial: own('spatial'),
      temporal: textsUnder(record, 'dcterms:temporal', 'schema:temporalCoverage'),
    },
    relation: { isPartOf: texts(partOf), references: textsUnder(record, 'cito:cites') },
  };
  const byElement = new Map<string, Record<string, Text[]>>(Object.entries(refined));
  return Object.entries(completed(described)).flatMap(([name, list]) => {
    const terms = byElement.get(name) ?? {};
    const moved = new Set(Object.values(terms).flatMap((values) => values.map(({ value }) => value)));
    return [
      ...elements('dc', { [name]: list.filter(({ value }) => !moved.has(value)) }),
      ...elements('dcterms', terms),
    ];
  });
}

export function writeQualifiedDc(described: Described): string {
  return `<qualifieddc ${DC_NAMESPACES}>\n  ${qualifiedDcElements(described).join('\n  ')}\n</qualifieddc>`;
}
