import { isPid, pidFromUri, pidToUri, quoted, type Relation, ScriniumError } from '@scrinium/model';
import type { MetadataLimits } from './decode.js';
import { escapeXml, parseXml } from './xml.js';

// RELS-EXT and COLLECTIONORDER. Both are written piece by piece, as a collection can be long.

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const ORDER = 'http://phaidra.univie.ac.at/XML/collection_order/V1.0';

const invalid = (message: string) => new ScriniumError('invalid-datastream', message);

/** RDF/XML can write a predicate only as a namespace and an XML name. */
export function splitPredicate(predicate: string): [namespace: string, name: string] | undefined {
  const name = /[A-Za-z_][\w.-]*$/.exec(predicate)?.[0];
  return name && name !== predicate ? [predicate.slice(0, -name.length), name] : undefined;
}

export async function* writeRelsExt(pid: string, relations: AsyncIterable<Relation>): AsyncGenerator<string> {
  yield `<rdf:RDF xmlns:rdf="${RDF}">\n  <rdf:Description rdf:about="${pidToUri(pid)}">\n`;
  for await (const { predicate, object, literal } of relations) {
    const [namespace, name] = splitPredicate(predicate) ?? [];
    if (namespace === undefined || name === undefined) continue;
    const start = `    <${name} xmlns="${escapeXml(namespace)}"`;
    yield literal
      ? `${start}>${escapeXml(object)}</${name}>\n`
      : `${start} rdf:resource="${escapeXml(object)}"/>\n`;
  }
  yield '  </rdf:Description>\n</rdf:RDF>\n';
}

/** Reads the flat form of RDF/XML that Fedora allows in RELS-EXT. */
export function parseRelsExt(bytes: Buffer, pid: string, limits: MetadataLimits): Relation[] {
  const root = parseXml(bytes, 'RELS-EXT', limits);
  if (root.name !== 'RDF' || root.namespace !== RDF) throw invalid('The root of RELS-EXT must be <rdf:RDF>.');
  return root.children.flatMap(({ name, attributes, children }) => {
    if (name !== 'Description' || attributes.get('about') !== pidToUri(pid)) {
      throw invalid(`RELS-EXT can hold only <rdf:Description rdf:about="${pidToUri(pid)}">.`);
    }
    return children.map((property): Relation => {
      if (property.children.length > 0)
        throw invalid(`<${property.name}> in RELS-EXT cannot hold other elements.`);
      const predicate = property.namespace + property.name;
      const resource = property.attributes.get('resource');
      return resource === undefined
        ? { predicate, object: property.text.trim(), literal: true }
        : { predicate, object: resource };
    });
  });
}

export async function* writeCollectionOrder(members: AsyncIterable<string>): AsyncGenerator<string> {
  let position = 0;
  yield `<co:collection_order xmlns:co="${ORDER}">\n`;
  for await (const pid of members) yield `  <co:member pos="${++position}">${pid}</co:member>\n`;
  yield '</co:collection_order>\n';
}

/** The members by `pos`. Those without one come last. */
export function parseCollectionOrder(bytes: Buffer, limits: MetadataLimits): string[] {
  const root = parseXml(bytes, 'COLLECTIONORDER', limits);
  if (root.name !== 'collection_order')
    throw invalid('The root of COLLECTIONORDER must be <collection_order>.');
  const members = root.children.map(({ text, attributes }) => {
    const pid = pidFromUri(text.trim()) ?? text.trim();
    if (!isPid(pid)) throw invalid(`${quoted(pid)} in COLLECTIONORDER is not a PID.`);
    const position = Number.parseFloat(attributes.get('pos') ?? '');
    return { pid, position: Number.isFinite(position) ? position : Number.MAX_VALUE };
  });
  return members.sort((a, b) => a.position - b.position).map(({ pid }) => pid);
}
