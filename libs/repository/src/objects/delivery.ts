import type { Readable } from 'node:stream';
import type { ByteRange } from '@scrinium/ocfl';

/** Bytes that the caller has been allowed to read. */
export interface Bytes {
  mimeType: string;
  charset?: string | undefined;
  size: number;
  /** Differs whenever the bytes do. */
  tag: string;
  lastModified?: string;
  filename: string;
  /** Whether a visitor would get the same. */
  isPublic: boolean;
  open(range?: ByteRange): Promise<Readable>;
}

/** Content that is kept elsewhere. The server never fetches it. */
export interface Redirect {
  url: string;
  isPublic: boolean;
}

export type Delivery = Bytes | Redirect;

export function tagOfDigest(digest: string): string {
  return digest.slice(digest.indexOf(':') + 1).slice(0, 40);
}
