import { MIMEType } from 'node:util';

/** Browsers show these with viewers of their own, which run nothing in our origin and which a sandbox would block. */
const INERT = new Set([
  'application/pdf',
  ...['avif', 'bmp', 'gif', 'heic', 'jp2', 'jpeg', 'png', 'tiff', 'webp'].map((name) => `image/${name}`),
  ...['aac', 'aiff', 'flac', 'mp4', 'mpeg', 'ogg', 'wav', 'webm'].map((name) => `audio/${name}`),
  ...['mp4', 'mpeg', 'ogg', 'quicktime', 'webm', 'x-matroska', 'x-msvideo'].map((name) => `video/${name}`),
]);

export interface Typed {
  mimeType: string;
  charset?: string | undefined;
  /** The type that a depositor gave. It goes out in place of `mimeType` where that is safe. */
  declaredType?: string | undefined;
}

export interface ServedType {
  /** The value of Content-Type. */
  header: string;
  needsSandbox: boolean;
}

/** Decides under which type stored bytes go out, and whether they may do so without a sandbox. */
export function servedType({ mimeType, charset, declaredType }: Typed): ServedType {
  const found = charset ? `${mimeType}; charset=${charset}` : mimeType;
  const candidates =
    declaredType === undefined || declaredType === mimeType ? [found] : [declaredType, found];
  for (const header of candidates) {
    const type = parse(header);
    if (!type || escapesSandbox(type)) continue;
    // An inert type goes out bare, so that no browser can read another type out of its parameters.
    return INERT.has(type.essence)
      ? { header: type.essence, needsSandbox: false }
      : { header, needsSandbox: true };
  }
  return { header: 'application/octet-stream', needsSandbox: true };
}

/** Browsers take the last of several types that are separated by commas, so a comma is refused. */
function parse(header: string): MIMEType | undefined {
  if (/[^ -~]|,/.test(header)) return undefined;
  try {
    return new MIMEType(header);
  } catch {
    return undefined;
  }
}

/** A page could load a script from our origin, and each part of a multipart answer has headers of its own. */
function escapesSandbox({ type, subtype }: MIMEType): boolean {
  return /(java|ecma|live|j)script/.test(subtype) || type === 'multipart';
}
