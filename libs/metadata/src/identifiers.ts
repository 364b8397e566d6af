// An object's identifiers, wherever they are stored. Every export, citation and page takes them from here.
import { unescape } from 'node:querystring';
import {
  type ObjectRecord,
  type OaisPart,
  PREDICATES,
  type Relation,
  type Statement,
  targetOf,
} from '@scrinium/model';
import type { DescriptiveRecord } from './record.js';
import { type Identifier, identifiersIn, under } from './record-values.js';

export interface ObjectIdentifier extends Identifier {
  source: 'registration' | 'record' | 'relation' | 'statement';
}

const IDENTIFIER_PREDICATES = [PREDICATES.identifier, 'http://purl.org/dc/elements/1.1/identifier'];
const IDENTIFIER_PARTS: OaisPart[] = ['reference', 'identification'];

const DOI = /^10\.\d+(\.\d+)*\/\S+$/;
const HANDLE = /^\d[\w.]*\/\S+$/;
/** What people put before a DOI or a Handle: a label, a URI scheme or a resolver's address. */
const PREFIX =
  /^(?:(?:urn:)?(?:doi|hdl|handle)(?: ?:|\s)|info:(?:doi|hdl)\/|(?<resolver>(?:https?:\/\/)?(?:(?:dx\.|www\.)?doi\.org|hdl\.handle\.net)\/))\s*/i;
const MAX_PREFIXES = 4;
const HANDLE_SCHEMES = ['hdl', 'handle'];
/** The schemes under which a bare value can be a DOI. Under others, such as a shelf mark, it only looks like one. */
const DOI_SCHEMES = ['doi', '', 'uri', 'url', 'urn', 'identifier', 'other'];
const RESOLVERS = new Map([
  ['doi', 'https://doi.org/'],
  ['hdl', 'https://hdl.handle.net/'],
]);

/**
 * The identifiers that Scrinium registered and those in the record, relations and statements, each once
 * and without the PID. The list is the same for every caller: whoever sees the object may see all of it.
 */
export function identifiersOf(record: DescriptiveRecord, object: ObjectRecord): ObjectIdentifier[] {
  const found = new Map<string, ObjectIdentifier>();
  for (const typed of typedIdentifiersOf(record, object)) {
    const identifier = { ...typed, ...normalizeIdentifier(typed) };
    if (!found.has(keyOf(identifier))) found.set(keyOf(identifier), identifier);
  }
  return [...found.values()];
}

/** An object's identifiers as they are stored, with repeats and in any spelling. */
export function typedIdentifiersOf(record: DescriptiveRecord, object: ObjectRecord): ObjectIdentifier[] {
  const statements = (object.statements ?? []).filter((statement) => !statement.private);
  const from = (source: ObjectIdentifier['source'], identifiers: Identifier[]) =>
    identifiers.map((identifier) => ({ ...identifier, source }));
  const registered = (object.registrations ?? []).filter((one) => one.registered !== undefined);
  return [
    ...from(
      'registration',
      registered.map(({ type, value }) => ({ scheme: type, value })),
    ),
    ...from('record', identifiersIn(under(record, 'rdam:P30004'))),
    ...from(
      'relation',
      object.relations.flatMap((relation) => identifierInRelation(relation) ?? []),
    ),
    ...from(
      'statement',
      statements.flatMap((statement) => identifierInStatement(statement) ?? []),
    ),
  ].filter(({ value }) => value.trim() !== '' && value !== object.pid);
}

/** The identifier that a relation states. None if it points to an object here, which may be hidden from the caller. */
export function identifierInRelation(relation: Relation): Identifier | undefined {
  const isIdentifier = IDENTIFIER_PREDICATES.includes(relation.predicate) && targetOf(relation) === undefined;
  return isIdentifier ? { scheme: undefined, value: relation.object } : undefined;
}

export function identifierInStatement({ part, type, value }: Statement): Identifier | undefined {
  return IDENTIFIER_PARTS.includes(part) && value ? { scheme: type, value } : undefined;
}

/** A DOI or a Handle comes out bare, with the scheme `doi` or `hdl`, however it was typed. Others stay as they are. */
export function normalizeIdentifier({ scheme, value: typed }: Identifier): Identifier {
  const value = typed.trim();
  const declared = scheme?.trim().toLowerCase() ?? '';
  const bare = withoutPrefixes(value);
  // Every DOI is a Handle too, and either resolver takes both.
  const isHandle = bare !== value || HANDLE_SCHEMES.includes(declared);
  if (DOI.test(bare) && (isHandle || DOI_SCHEMES.includes(declared))) return { scheme: 'doi', value: bare };
  if (isHandle && HANDLE.test(bare))
    return { scheme: 'hdl', value: bare, url: /^https?:/i.test(value) ? value : undefined };
  if (/^urn:/i.test(value) && ['', 'urn'].includes(declared)) return { scheme: 'urn', value };
  return { scheme, value };
}

/** Strips every prefix. There can be several, as where a form adds `doi:` to a pasted address. */
function withoutPrefixes(value: string): string {
  let rest = value;
  for (let count = 0; count < MAX_PREFIXES; count++) {
    const match = PREFIX.exec(rest);
    if (!match) break;
    rest = rest.slice(match[0].length);
    if (match.groups?.resolver) rest = unescape(rest.replace(/[?#].*/s, ''));
  }
  return rest;
}

/** An identifier as Dublin Core writes it, such as `doi:10.5555/mill`. A URI names its scheme itself. */
export function identifierText({ scheme, value, url }: Identifier): string {
  return (
    url ?? (!scheme || ['urn', 'uri', 'url'].includes(scheme.toLowerCase()) ? value : `${scheme}:${value}`)
  );
}

/** DOIs and Handles are the same in upper and lower case. */
function keyOf({ scheme, value }: Identifier): string {
  const text = identifierText({ scheme, value });
  return /^(doi|hdl):/i.test(text) ? text.toLowerCase() : text;
}

/** Whether two identifiers are the same, however each was typed. */
export function sameIdentifier(one: Identifier, other: Identifier): boolean {
  return keyOf(normalizeIdentifier(one)) === keyOf(normalizeIdentifier(other));
}

/** The first of the identifiers that is a well-formed DOI. */
export function doiIn<T extends Identifier>(identifiers: T[]): T | undefined {
  return identifiers.find(({ scheme, value }) => scheme === 'doi' && DOI.test(value));
}

/** The address of a DOI or a Handle. */
export function resolverUrlOf({ scheme = '', value }: Identifier): string | undefined {
  const resolver = RESOLVERS.get(scheme);
  if (!resolver || !(scheme === 'doi' ? DOI : HANDLE).test(value)) return undefined;
  return resolver + encodeURI(value.toWellFormed()).replace(/[?#]/g, encodeURIComponent);
}
