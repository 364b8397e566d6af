import type { Readable } from 'node:stream';
import { type ByteRange, hexOf } from '@scrinium/model';
import { digestOf, FileStream } from '@scrinium/ocfl';

/** Bytes that the caller has been allowed to read. */
export interface Bytes {
  mimeType: string;
  charset?: string | undefined;
  /** The type that a depositor gave, for faces that send it in place of `mimeType`. */
  declaredType?: string | undefined;
  size: number;
  /** Differs whenever the bytes do. */
  tag: string;
  lastModified?: string;
  filename?: string;
  /** Whether a visitor would get the same. */
  isPublic: boolean;
  open: (range?: ByteRange) => Promise<Readable | Buffer>;
  /** Takes back a buffer from `open` once it has been sent, to fill it again. */
  recycle?: ((sent: Buffer) => void) | undefined;
}

/** Content that is kept elsewhere. The server never fetches it. */
export interface Redirect {
  url: string;
  isPublic: boolean;
}

/** A document that is made while it is sent, so that its size is not known. */
export interface Streamed {
  mimeType: string;
  charset?: string;
  declaredType?: string | undefined;
  filename?: string;
  isPublic: boolean;
  chunks: AsyncIterable<string | Buffer>;
  /** Whether a visitor has to queue for it. */
  isCostly?: boolean;
}

export type Delivery = Bytes | Redirect | Streamed;

export function tagOfDigest(digest: string): string {
  return hexOf(digest).slice(0, 40);
}

export function sliceOf(bytes: Buffer, range: ByteRange | undefined): Buffer {
  return range ? bytes.subarray(range.start, range.end + 1) : bytes;
}

/** For documents that are made for each request. */
export function bytesOfText(text: string, mimeType: string, isPublic: boolean): Bytes {
  const bytes = Buffer.from(text);
  const open = (range?: ByteRange) => Promise.resolve(sliceOf(bytes, range));
  return {
    mimeType,
    charset: mimeType.startsWith('text/') ? 'utf-8' : undefined,
    size: bytes.length,
    tag: digestOf(bytes, 'sha1'),
    isPublic,
    open,
  };
}

/** A stream that can hand out its chunks in buffers that it reuses. Each is valid only until the next is asked for. */
export interface Lending {
  lend(): AsyncIterable<Buffer>;
}

export const canLend = (body: Readable): body is Readable & Lending => body instanceof FileStream;
