import { DC_TERMS, type DcElement, dcElementOf, type Field, hasRoles, isTitleField } from '@scrinium/model';
import { entriesOf } from '../fields/nodes.js';
import { valuesOf } from '../fields/read.js';
import { identifierText } from '../identifiers.js';
import type { DescriptiveRecord } from '../record.js';
import {
  abstractsOf,
  type Agent,
  agentsIn,
  agentsOf,
  hasType,
  type Identifier,
  identifiersIn,
  licencesOf,
  type Text,
  texts,
  textsUnder,
  titlesOf,
  under,
} from '../record-values.js';
import { depictedIn } from './concepts.js';
import { accessOf, type Described, element, typesOf, XSI } from './described.js';

export type DublinCore = Record<DcElement, Text[]>;

export const DC_NAMESPACES =
  'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"';
export const OAI_DC = {
  namespace: 'http://www.openarchives.org/OAI/2.0/oai_dc/',
  schema: 'http://www.openarchives.org/OAI/2.0/oai_dc.xsd',
};

export function titleTexts(from: unknown): Text[] {
  return titlesOf(from).map(({ main, subtitle }) =>
    subtitle ? { ...main, value: `${main.value} : ${subtitle.value}` } : main,
  );
}

const names = (agents: Agent[]): Text[] =>
  agents.map(({ name, affiliation }) => ({ value: affiliation ? `${name} (${affiliation})` : name }));

/** A field's values as Dublin Core gives them. */
function textsOfField(record: DescriptiveRecord, field: Field): Text[] {
  const entries = entriesOf(record, field);
  if (entries.length === 0) return [];
  const nodes = entries.map(({ node }) => node);
  if (isTitleField(field)) return titleTexts({ 'dce:title': nodes });
  if (field.kind === 'agent') return names(agentsIn(nodes, ''));
  if (field.kind === 'url') return texts(valuesOf(record, field).map(({ url }) => url));
  if (field.kind !== 'identifier') return texts(nodes);
  // A key such as ids:issn names the scheme of all its values.
  const scheme = /ids:(\w+)$/.exec(field.keys[0] ?? '')?.[1];
  return texts(identifiersIn(nodes).map((one) => identifierText({ ...one, scheme: one.scheme ?? scheme })));
}

/** What the record of a depicted thing adds to. */
const DEPICTED_ELEMENTS = ['title', 'description', 'subject'];

/** The crosswalk from PHAIDRA's JSON-LD, as the fields declare it. `label` stands in for a missing title. */
export function dublinCoreOf(
  record: DescriptiveRecord,
  fields: Field[],
  label: string,
  identifiers: Identifier[],
): DublinCore {
  const dc = Object.fromEntries(
    Object.keys(DC_TERMS).map((name): [string, Text[]] => [name, []]),
  ) as DublinCore;
  const depicted = depictedIn(record);
  if (titlesOf(record).length === 0) dc.title = texts([label]);
  dc.format = textsUnder(record, 'ebucore:hasMimeType');
  dc.identifier = texts(identifiers.map(identifierText));
  for (const source of [record, ...depicted])
    for (const field of fields) {
      const name = field.dc && dcElementOf(field.dc);
      if (!name || (source !== record && !DEPICTED_ELEMENTS.includes(name))) continue;
      if (hasRoles(field)) {
        const { creators, contributors } = agentsOf([record, ...depicted]);
        dc.creator = dc.creator.concat(names(creators));
        dc.contributor = dc.contributor.concat(names(contributors));
      } else for (const text of textsOfField(source, field)) dc[name].push(text);
    }
  return dc;
}

/** The record's Dublin Core, with what the repository itself knows of the object. */
function completed(described: Described): DublinCore {
  const { record, label, pid, url, partOf, identifiers } = described;
  const dc = dublinCoreOf(record, described.fields, label || pid, identifiers);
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

/** The values of DCMI terms that follow from a node's type or from the object, and not from a field. */
function undeclaredTerms(described: Described): Record<string, Text[]> {
  const { record, partOf, openFrom } = described;
  const otherTitles = under(record, 'dce:title')
    .slice(1)
    .filter((title) => hasType(title, 'bf:ParallelTitle') || hasType(title, 'bf:VariantTitle'));
  return {
    alternative: titleTexts({ 'dce:title': otherTitles }),
    abstract: abstractsOf(record),
    action: textsUnder(record, 'dcterms:action'),
    available: texts([openFrom]),
    license: texts(licencesOf(record)),
    accessRights: texts([accessOf(described)]),
    isPartOf: texts(partOf),
  };
}

/** The simple elements, with each value that has a more exact term moved to it. */
export function qualifiedDcElements(described: Described): string[] {
  const { record, fields } = described;
  const undeclared = undeclaredTerms(described);
  const declared = (term: string, isFor: (field: Field) => boolean = () => true) =>
    fields
      .filter((field) => (field.qdc ?? field.dc) === term && isFor(field))
      .flatMap((field) => textsOfField(record, field));
  return Object.entries(completed(described)).flatMap(([name, simple]) => {
    const list = [...simple, ...declared(name, ({ dc }) => dc === undefined)];
    const terms = Object.fromEntries(
      DC_TERMS[name as DcElement].map((term) => [term, [...declared(term), ...(undeclared[term] ?? [])]]),
    );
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
