// What a record names by a label and an IRI: its subjects, types, places, periods and people.
import { type Field, hasRoles, isRecord } from '@scrinium/model';
import { entriesOf } from '../fields/nodes.js';
import { GEO_KEYS } from '../fields/read.js';
import { irisOf, isWritableIri } from '../iris.js';
import {
  type Agent,
  agentsIn,
  agentsOf,
  firstText,
  hasType,
  type Text,
  texts,
  under,
} from '../record-values.js';
import type { DescriptiveRecord } from '../record.js';
import type { Work } from './described.js';

/** It has a label, an IRI or a point, or several of them. */
export interface Named {
  /** In each of its languages. */
  labels: Text[];
  iri: string | undefined;
  point: { latitude: string; longitude: string } | undefined;
}

/** The records, inside this one, of the things that it depicts. */
export const depictedIn = (record: DescriptiveRecord): DescriptiveRecord[] =>
  under(record, 'dcterms:subject')
    .filter(isRecord)
    .filter((subject) => hasType(subject, 'phaidra:Subject'));

function pointOf(node: unknown): Named['point'] {
  const degrees = (key: string, most: number) => {
    const text = firstText(under(node, 'schema:geo'), key)?.value ?? '';
    return /^-?\d+(\.\d+)?$/.test(text) && Math.abs(Number(text)) <= most ? text : undefined;
  };
  const latitude = degrees(GEO_KEYS.latitude, 90);
  const longitude = degrees(GEO_KEYS.longitude, 180);
  return latitude && longitude ? { latitude, longitude } : undefined;
}

export function namedIn(nodes: unknown[]): Named[] {
  return nodes
    .map((node) => ({ labels: texts([node]), iri: irisOf(node)[0], point: pointOf(node) }))
    .filter(({ labels, iri, point }) => labels.length > 0 || (iri ?? point));
}

const nodesOf = (record: DescriptiveRecord, fields: Field[]): unknown[] =>
  fields.flatMap((field) => entriesOf(record, field).map(({ node }) => node));

/** The values of the fields that are declared as this term of Dublin Core. */
export function namedAs({ record, fields }: Work, term: string): Named[] {
  const declared = fields.filter(({ dc }) => dc === term);
  const sources = term === 'subject' ? [record, ...depictedIn(record)] : [record];
  return sources.flatMap((source) =>
    declared.flatMap((field) => {
      const nodes = nodesOf(source, [field]);
      if (field.kind === 'agent') return agentsIn(nodes, '').map(namedAgent);
      if (field.kind !== 'url') return namedIn(nodes);
      return nodes.flatMap((node) =>
        texts(isRecord(node) && !('@value' in node) ? under(node, 'schema:url') : [node]).map((url) => ({
          labels: [url],
          iri: isWritableIri(url.value) ? url.value : undefined,
          point: undefined,
        })),
      );
    }),
  );
}

/** For formats in which a value needs a text. */
export const labelsOrIri = ({ labels, iri }: Named): Text[] => (labels.length > 0 ? labels : texts([iri]));

/** The ORCID iD comes first. */
export function irisOfAgent({ orcid, node }: Agent): string[] {
  const others = irisOf(node).filter((iri) => !iri.includes('orcid.org'));
  return orcid ? [`https://orcid.org/${orcid}`, ...others] : others;
}

export function namedAgent(agent: Agent): Named {
  return { labels: [{ value: agent.name }], iri: irisOfAgent(agent)[0], point: undefined };
}

export const filedName = ({ name, given, family }: Agent): string =>
  given && family ? `${family}, ${given}` : name;

/** Those with a role, and those in a site's own fields for creators and contributors. */
export function peopleOf({ record, fields }: Work): { creators: Agent[]; contributors: Agent[] } {
  const { creators, contributors } = agentsOf([record, ...depictedIn(record)]);
  const declared = (term: string, role: string) => {
    const own = fields.filter((field) => field.dc === term && !hasRoles(field));
    return agentsIn(nodesOf(record, own), role);
  };
  return {
    creators: [...creators, ...declared('creator', 'cre')],
    contributors: [...contributors, ...declared('contributor', 'ctb')],
  };
}
