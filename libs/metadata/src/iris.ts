// The IRIs by which a record names its subjects, places, people and funders.
import { identifiersIn, under } from './record-values.js';

const CHARACTERS = String.raw`(?:[\p{L}\p{M}\p{N}_.~!$&'()*+,;=:@/?-]|%[\dA-Fa-f]{2})*`;
const START = String.raw`(?:https?://[\p{L}\d.-]+(?::\d{1,5})?(?=[/?#]|$)|(?:urn|info):(?!/))`;
const WRITABLE = new RegExp(`^${START}${CHARACTERS}(?:#${CHARACTERS})?$`, 'u');
const MAX_LENGTH = 2000;

/** Whether every schema takes it as a URI. */
export const isWritableIri = (text: string): boolean => text.length <= MAX_LENGTH && WRITABLE.test(text);

/** By the type under which PHAIDRA keeps a bare identifier: its scheme's name, and what stands before it in its IRI. */
const SCHEMES = Object.entries({
  orcid: ['ORCID', 'https://orcid.org/'],
  gnd: ['GND', 'https://d-nb.info/gnd/'],
  viaf: ['VIAF', 'http://viaf.org/viaf/'],
  wikidata: ['Wikidata', 'http://www.wikidata.org/entity/'],
  lcnaf: ['LCNAF', 'http://id.loc.gov/authorities/names/'],
  isni: ['ISNI', 'https://isni.org/isni/'],
  ror: ['ROR', 'https://ror.org/'],
  doi: ['DOI', 'https://doi.org/'],
}).map(([type, [name = '', base = '']]) => ({ type, name, base }));

export function irisOf(node: unknown): string[] {
  const iris = identifiersIn(under(node, 'skos:exactMatch')).map(({ scheme, value }) => {
    const base = value.includes(':') ? undefined : SCHEMES.find(({ type }) => type === scheme)?.base;
    return base ? base + value.replaceAll(' ', '') : value;
  });
  return [...new Set([...iris, ...under(node, '@id').map(String)])].filter(isWritableIri);
}

const placeOf = (iri: string): string => iri.replace(/^https?:\/\/(www\.|dx\.)?/, '');

/** The authority file that an IRI belongs to, if it is a known one. */
export function authorityOf(iri: string): { name: string; base: string } | undefined {
  return SCHEMES.find(({ base }) => placeOf(iri).startsWith(placeOf(base)));
}
