import { isDeepStrictEqual } from 'node:util';
import { isRecord, ScriniumError } from '@scrinium/model';
import jsonc from 'jsonc-parser';
import { decodeText } from './decode.js';
import type { DescriptiveRecord } from './record.js';

/** Keys without a prefix get this one, so that a JSON-LD processor keeps them. */
const VOCABULARY = { '@vocab': 'info:scrinium/term/' };

/** PHAIDRA's prefixes, with the IRIs that their vocabularies really have. */
const PREFIXES = {
  aiiso: 'http://purl.org/vocab/aiiso/schema#',
  arm: 'https://ld4p.github.io/arm/core/ontology/0.1/',
  bf: 'http://id.loc.gov/ontologies/bibframe/',
  bib: 'https://bibliotek-o.org/',
  bibo: 'http://purl.org/ontology/bibo/',
  cito: 'http://purl.org/spar/cito/',
  classSchemes: 'http://id.loc.gov/vocabulary/classSchemes/',
  dbo: 'http://dbpedia.org/ontology/',
  dce: 'http://purl.org/dc/elements/1.1/',
  dcmitype: 'http://purl.org/dc/dcmitype/',
  dcterms: 'http://purl.org/dc/terms/',
  ebucore: 'http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#',
  edm: 'http://www.europeana.eu/schemas/edm/',
  foaf: 'http://xmlns.com/foaf/0.1/',
  frapo: 'http://purl.org/cerif/frapo/',
  identifiers: 'http://id.loc.gov/vocabulary/identifiers/',
  ids: 'http://id.loc.gov/vocabulary/identifiers/',
  oaire: 'http://namespace.openaire.eu/schema/oaire/',
  opaque: 'http://opaquenamespace.org/ns/',
  pcdm: 'http://pcdm.org/models#',
  phaidra: 'https://phaidra.org/ontology/',
  rdam: 'http://rdaregistry.info/Elements/m/',
  rdau: 'http://rdaregistry.info/Elements/u/',
  rdax: 'http://rdaregistry.info/Elements/x/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  relators: 'http://id.loc.gov/vocabulary/relators/',
  role: 'http://id.loc.gov/vocabulary/relators/',
  schema: 'http://schema.org/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  skosxl: 'http://www.w3.org/2008/05/skos-xl#',
  vra: 'http://purl.org/vra/',
};

/** Sets or removes top-level keys, and leaves all other text as it was written. */
function edited(bytes: Buffer, changes: [string, unknown][]): string {
  return changes.reduce(
    (text, [key, value]) =>
      jsonc.applyEdits(text, jsonc.modify(text, [key], value, { getInsertionIndex: () => 0 })),
    decodeText(bytes, 'JSON-LD', 'malformed-json'),
  );
}

/** A stored record as it is served. A context of its own goes between our vocabulary and our prefixes. */
export function withContext(bytes: Buffer, record: DescriptiveRecord, id: string): string {
  const own = record['@context'];
  const context = own === undefined ? { ...VOCABULARY, ...PREFIXES } : [VOCABULARY, own, PREFIXES].flat();
  return edited(bytes, [
    ...('@id' in record ? [] : [['@id', id] satisfies [string, unknown]]),
    ['@context', context],
  ]);
}

/** Removes what `withContext` added from a record that was read, edited and sent again. Undefined for any other record. */
export function withoutContext(
  bytes: Buffer,
  record: DescriptiveRecord,
  isOurId: (id: string) => boolean,
): Buffer | undefined {
  const [first, ...rest] = [record['@context']].flat();
  if (!isRecord(first) || first['@vocab'] !== VOCABULARY['@vocab']) return undefined;
  const own = rest.filter((context) => !isDeepStrictEqual(context, PREFIXES));
  const id = record['@id'];
  const removals: [string, unknown][] = typeof id === 'string' && isOurId(id) ? [['@id', undefined]] : [];
  return Buffer.from(edited(bytes, [['@context', own.length > 1 ? own : own[0]], ...removals]));
}

const isText = (value: unknown): boolean => typeof value === 'string';
const KEYWORDS = new Map<string, { fits: (value: unknown) => boolean; wanted: string }>([
  ['@value', { fits: (value) => value === null || typeof value !== 'object', wanted: 'text or a number' }],
  ['@language', { fits: (value) => value === null || isText(value), wanted: 'a language code' }],
  ['@type', { fits: (value) => [value].flat().every(isText), wanted: 'text' }],
  ['@id', { fits: isText, wanted: 'text' }],
]);

/** Refuses only what no JSON-LD processor could read. */
export function checkKeywords(node: unknown, path = ''): void {
  if (Array.isArray(node)) node.forEach((item, at) => checkKeywords(item, `${path}[${at}]`));
  if (!isRecord(node) || node['@type'] === '@json') return;
  for (const [key, value] of Object.entries(node)) {
    const here = path ? `${path}.${key}` : key;
    const keyword = KEYWORDS.get(key);
    if (keyword && !keyword.fits(value)) {
      throw new ScriniumError(
        'invalid-datastream',
        `The JSON-LD record cannot be read: ${here} must be ${keyword.wanted}.`,
      );
    }
    if (key !== '@context') checkKeywords(value, here);
  }
}
