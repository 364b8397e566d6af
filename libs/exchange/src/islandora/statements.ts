import { parseXml } from '@scrinium/metadata';
import { isPid, pidFromUri, pidToUri, type Relation } from '@scrinium/model';
import { unusable } from '../source/source.js';

export const ISLANDORA = 'http://islandora.ca/ontology/relsext#';
export const ISLANDORA_INT = 'http://islandora.ca/ontology/relsint#';
export const SCHOLAR = 'info:islandora/islandora-system:def/scholar#';
export const FEDORA = 'info:fedora/fedora-system:def/relations-external#';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

/** Of a POLICY and of RELS-INT. A larger one closes its object. */
export const RULE_LIMITS = { metadataBytes: 4 * 1024 * 1024, metadataDepth: 20 };

/** Statements about an object or a datastream. It notes the predicates that gave an answer. */
export class Statements {
  readonly taken = new Set<string>();

  constructor(readonly all: Relation[]) {}

  texts(predicate: string): string[] {
    return this.take(predicate, ({ object, literal }) => (literal ? object : undefined));
  }

  pids(predicate: string): string[] {
    return this.take(predicate, ({ object }) => (isPid(object) ? object : pidFromUri(object)));
  }

  /** Those that are not the texts of one of these predicates. */
  apartFrom(predicates: string[]): Relation[] {
    return this.all.filter(({ predicate, literal }) => !literal || !predicates.includes(predicate));
  }

  private take(predicate: string, valueOf: (relation: Relation) => string | undefined): string[] {
    const values = this.all.flatMap((one) => (one.predicate === predicate ? (valueOf(one) ?? []) : []));
    if (values.length > 0) this.taken.add(predicate);
    return [...new Set(values)];
  }
}

/** RELS-INT, by the id of each datastream. It throws on any RDF but the flat kind that Fedora takes. */
export function parseRelsInt(bytes: Buffer, pid: string): Map<string, Statements> {
  const root = parseXml(bytes, 'RELS-INT', RULE_LIMITS);
  if (root.namespace + root.name !== `${RDF}RDF`) throw unusable('its root is not <rdf:RDF>');
  const prefix = `${pidToUri(pid)}/`;
  const byId = new Map<string, Statements>();
  for (const { name, attributes, children } of root.children) {
    const about = attributes.get('about') ?? '';
    const isFlat = attributes.size === 1 && children.every((child) => child.children.length === 0);
    if (name !== 'Description' || !about.startsWith(prefix) || !isFlat)
      throw unusable('it holds more than plain statements about its datastreams');
    const id = about.slice(prefix.length);
    const statements = byId.get(id) ?? new Statements([]);
    byId.set(id, statements);
    for (const property of children) {
      const resource = property.attributes.get('resource');
      statements.all.push({
        predicate: property.namespace + property.name,
        ...(resource === undefined ? { object: property.text.trim(), literal: true } : { object: resource }),
      });
    }
  }
  return byId;
}
