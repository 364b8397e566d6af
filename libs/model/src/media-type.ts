import { isDocumentType } from './document-type.js';

/** Other names in use for the types that Scrinium records. */
const ALIASES = new Map([
  ['application/x-pdf', 'application/pdf'],
  ['audio/x-aiff', 'audio/aiff'],
  ['audio/x-flac', 'audio/flac'],
  ['audio/x-m4a', 'audio/mp4'],
  ['audio/mp3', 'audio/mpeg'],
  ['audio/vnd.wave', 'audio/wav'],
  ['audio/wave', 'audio/wav'],
  ['audio/x-wav', 'audio/wav'],
  ['image/apng', 'image/png'],
  ['image/jpg', 'image/jpeg'],
  ['image/x-ms-bmp', 'image/bmp'],
  ['text/xml', 'application/xml'],
  ['video/avi', 'video/x-msvideo'],
  ['video/vnd.avi', 'video/x-msvideo'],
  ['video/matroska', 'video/x-matroska'],
  ['video/mp1s', 'video/mpeg'],
  ['video/mp2p', 'video/mpeg'],
  ['video/x-m4v', 'video/mp4'],
]);

export const SVG_TYPE = 'image/svg+xml';
export const MAIL_TYPE = 'message/rfc822';

export function canonicalMediaType(type: string): string {
  const bare = type.replace(/;.*/s, '').trim().toLowerCase();
  return ALIASES.get(bare) ?? bare;
}

/** `pattern` is a media type, or a family such as `image/*`. */
export function mediaTypeMatches(pattern: string, type: string): boolean {
  const found = canonicalMediaType(type);
  const wanted = canonicalMediaType(pattern);
  // An e-mail is plain text too, and earlier releases knew it only as that.
  if (found === MAIL_TYPE && ['text/plain', 'text/*'].includes(wanted)) return true;
  return wanted.endsWith('/*') ? found.startsWith(wanted.slice(0, -1)) : found === wanted;
}

export type MediaKind = 'picture' | 'pdf' | 'audio' | 'video' | 'text';

/** What disseminators can make of a type. SVG and e-mail count as text. */
export function mediaKindOf(type: string): MediaKind | undefined {
  if (/^text\/|^application\/(xml|json)$|\+xml$/.test(type) || type === MAIL_TYPE) return 'text';
  if (type === 'application/pdf') return 'pdf';
  if (type.startsWith('image/')) return 'picture';
  if (type.startsWith('audio/')) return 'audio';
  return type.startsWith('video/') || type === 'application/mxf' ? 'video' : undefined;
}

/** Whether a type has technical facts to find and derivatives to make ahead of need. */
export function needsPreparing(type: string): boolean {
  return (mediaKindOf(type) ?? 'text') !== 'text';
}

/** Whether a file of this type is asked what it says about itself. */
export function hasEmbeddedTags(type: string): boolean {
  return needsPreparing(type) || isDocumentType(type);
}

/** The bytes settle the media type. What a source declares only makes a general one more exact. */
export function exactType(found: string, given: string): string {
  const declared = given.replace(/;.*/s, '').trim().toLowerCase();
  if (!/^[\w.+-]+\/[\w.+-]+$/.test(declared) || /html|svg|script/.test(declared)) return found;
  if (found === 'application/xml')
    return canonicalMediaType(declared) === found || declared.endsWith('+xml') ? declared : found;
  if (found === 'text/plain' || found === MAIL_TYPE)
    return declared.startsWith('text/') && !/xml|json/.test(declared) ? declared : found;
  return found === 'application/octet-stream' && (!mediaKindOf(declared) || declared === MAIL_TYPE)
    ? declared
    : found;
}

export const PLAIN_TEXT_PRONOM = 'x-fmt/111';

interface Named {
  mimeType: string;
  filename?: string | null | undefined;
}

/** No bytes mark a text as a table. Its name or its declared type does. */
export function tableFormatOf({ mimeType, filename }: Named): 'csv' | 'tsv' | undefined {
  if (!mimeType.startsWith('text/')) return undefined;
  if (mimeType === 'text/tab-separated-values' || /\.(tsv|tab)$/i.test(filename ?? '')) return 'tsv';
  return mimeType === 'text/csv' || /\.csv$/i.test(filename ?? '') ? 'csv' : undefined;
}

/** The PRONOM id that the bytes gave, made more exact by a file's name or its declared type. */
export function exactPronom(found: string | undefined, file: Named): string | undefined {
  if (found !== PLAIN_TEXT_PRONOM) return found;
  const table = tableFormatOf(file);
  if (table) return table === 'csv' ? 'x-fmt/18' : 'x-fmt/13';
  return file.mimeType === 'text/plain' ? found : undefined;
}
