import { z } from 'zod';
import { quoted, ScriniumError } from './errors.js';
import type { ReadAction } from './grants.js';

export const stateSchema = z.enum(['Active', 'Inactive', 'Deleted']);
export type State = z.infer<typeof stateSchema>;

/** What Fedora 3 says of a datastream's version, for its clients. */
const fedoraSchema = z.object({
  controlGroup: z.enum(['X', 'M', 'E', 'R']),
  versionId: z.string().optional(),
  /** As it was declared. */
  mimeType: z.string().optional(),
  versionable: z.boolean().optional(),
  formatUri: z.string().optional(),
  altIds: z.string().optional(),
});
export type FedoraFacts = z.infer<typeof fedoraSchema>;

/** How the server's OCR made a datastream. Whatever a person stores in its place has none. */
const recognisedSchema = z.object({
  engine: z.string(),
  version: z.string(),
  languages: z.array(z.string()),
  /** The digest of the scan. */
  from: z.string(),
  /** Some pages could not be read. */
  isPartial: z.literal(true).optional(),
});

/** A datastream's entry in `object.json`. It has either `digest` and `size`, or `url`. */
export const datastreamSchema = z.object({
  id: z.string(),
  label: z.string(),
  state: stateSchema,
  mimeType: z.string(),
  charset: z.string().optional(),
  pronom: z.string().optional(),
  size: z.number().optional(),
  digest: z.string().optional(),
  /** Those that came with the bytes, and matched them. */
  checksums: z.array(z.string()).optional(),
  url: z.string().optional(),
  filename: z.string().optional(),
  /** Where it lay in its delivery. The path of OCTETS is that of its object. */
  path: z.string().optional(),
  fedora: fedoraSchema.optional(),
  recognised: recognisedSchema.optional(),
  created: z.string(),
  lastModified: z.string(),
  lastModifiedBy: z.string(),
});
export type Datastream = Readonly<z.infer<typeof datastreamSchema>>;

const DESCRIPTION = ['JSON-LD', 'RELS-EXT', 'COLLECTIONORDER', 'DC', 'MODS', 'UWMETADATA', 'IIIF-MANIFEST'];
const PRIVATE = ['RIGHTS', 'JSON-LD-PRIVATE', 'AUDIT', 'POLICY', 'BAG-TAGS'];

const NAME_START = String.raw`A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
const XML_NAME = new RegExp(
  String.raw`^[${NAME_START}][\u0300-\u036F${NAME_START}.0-9\u00B7\u203F\u2040-]{0,63}$`,
  'u',
);

export function isDatastreamId(text: string): boolean {
  return XML_NAME.test(text);
}

export function parseDatastreamId(text: string): string {
  if (isDatastreamId(text)) return text;
  throw new ScriniumError(
    'invalid-request',
    `${quoted(text)} is not a datastream id. An id is an XML name of at most 64 characters: ` +
      'a letter or "_", then letters, digits, ".", "-" and "_".',
  );
}

/** `OCTETS.2` is a further file of `OCTETS`. */
export function baseId(id: string): string {
  return id.replace(/\.\d+$/, '');
}

export function nthId(base: string, position: number): string {
  return position === 1 ? base : `${base}.${position}`;
}

/** The action that reading a datastream takes: a record needs only `see`, and what is private needs `inspect`. */
export function actionToRead({ id, state }: Pick<Datastream, 'id' | 'state'>): ReadAction {
  if (state !== 'Active' || PRIVATE.includes(baseId(id))) return 'inspect';
  return DESCRIPTION.includes(id) ? 'see' : 'read';
}

/** Whether it is part of what was deposited to be kept, and not a record about the object. */
export function isContentFile({ id, state, digest }: Datastream): boolean {
  const isRecord = [...DESCRIPTION, ...PRIVATE, 'LINK', 'ANNOTATIONS', 'RELS-INT'].includes(baseId(id));
  return digest !== undefined && state !== 'Deleted' && !isRecord;
}

export function datastreamPath(id: string): string {
  return `datastreams/${id}`;
}

/** The address of a link or an external datastream. Other schemes could run in a browser. */
export function parseWebUrl(text: string, what: string): string {
  const trimmed = text.trim();
  if (/^https?:\/\/\S/i.test(trimmed) && !/\p{Cc}/u.test(trimmed) && URL.canParse(trimmed)) {
    if (new URL(trimmed).href.length <= 8000) return trimmed;
  }
  throw new ScriniumError(
    'invalid-datastream',
    `${what} must be one http or https URL of at most 8000 characters, not ${quoted(trimmed)}.`,
  );
}

/** The hex part of `sha512:<hex>`. */
export function hexOf(digest: string): string {
  return digest.slice(digest.indexOf(':') + 1);
}

/** Both ends are included, as in HTTP. */
export interface ByteRange {
  start: number;
  end: number;
}
