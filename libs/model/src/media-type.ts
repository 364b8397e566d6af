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

export function canonicalMediaType(type: string): string {
  const bare = type.replace(/;.*/s, '').trim().toLowerCase();
  return ALIASES.get(bare) ?? bare;
}

/** `pattern` is a media type, or a family such as `image/*`. */
export function mediaTypeMatches(pattern: string, type: string): boolean {
  const found = canonicalMediaType(type);
  const wanted = canonicalMediaType(pattern);
  return wanted.endsWith('/*') ? found.startsWith(wanted.slice(0, -1)) : found === wanted;
}

export type MediaKind = 'picture' | 'pdf' | 'audio' | 'video' | 'text';

/** What disseminators can make of a type. SVG counts as text: it is never run or drawn here. */
export function mediaKindOf(type: string): MediaKind | undefined {
  if (/^text\/|^application\/(xml|json)$|\+xml$/.test(type)) return 'text';
  if (type === 'application/pdf') return 'pdf';
  if (type.startsWith('image/')) return 'picture';
  if (type.startsWith('audio/')) return 'audio';
  return type.startsWith('video/') || type === 'application/mxf' ? 'video' : undefined;
}

/** Whether a type has technical facts to find and derivatives to make ahead of need. */
export function needsPreparing(type: string): boolean {
  return (mediaKindOf(type) ?? 'text') !== 'text';
}

/** The bytes settle the media type. What a source declares only makes a general one more exact. */
export function exactType(found: string, given: string): string {
  const declared = given.replace(/;.*/s, '').trim().toLowerCase();
  if (!/^[\w.+-]+\/[\w.+-]+$/.test(declared) || /html|svg|script/.test(declared)) return found;
  if (found === 'application/xml')
    return canonicalMediaType(declared) === found || declared.endsWith('+xml') ? declared : found;
  if (found === 'text/plain')
    return mediaKindOf(declared) === 'text' && !/xml|json/.test(declared) ? declared : found;
  return found === 'application/octet-stream' && !mediaKindOf(declared) ? declared : found;
}
