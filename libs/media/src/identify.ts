import { isUtf8 } from 'node:buffer';
import { canonicalMediaType, MAIL_TYPE, mediaTypeMatches } from '@scrinium/model';
import iconv from 'iconv-lite';
import { findStream, findStreamIn } from './av/find-stream.js';
import { isMail } from './documents/is-mail.js';
import { isWarc, lookInside } from './look-inside.js';
import { pronomOf } from './pronom.js';
import { readAt, withFile } from './read-at.js';
import { markedEncoding } from './text/unicode.js';

export interface FileType {
  mimeType: string;
  /** The encoding of plain text, where its bytes leave no doubt. */
  charset?: string;
  pronom?: string;
}

/** How much of a file's start `identify` wants. */
export const HEAD_BYTES = 64 * 1024;

/** Formats that can start with pure text. Any other match on text is chance, such as "BMW" read as a bitmap. */
const TEXTUAL = /^text\/|^application\/(pdf|postscript|eps|rtf|pgp-encrypted|x-unix-archive)$|^model\/stl$/;

/** The signatures of formats that the detector does not know. */
const SIGNATURES: [RegExp, string][] = [
  // RF64 and BW64: broadcast WAV of more than 4 GiB.
  [/^(5246|4257)3634.{8}57415645/, 'audio/wav'],
  [/^6361666600010000/, 'audio/x-caf'],
  [/^1f0700[3b]f/, 'video/x-dv'],
];

const OWN_TYPES = [
  ...['warc', 'warc+gzip', 'wacz', 'json', 'xml'].map((name) => `application/${name}`),
  ...['text/plain', 'text/html', 'image/svg+xml', 'audio/webm', 'audio/x-matroska', 'audio/ogg'],
  MAIL_TYPE,
];

/** Finds a file's type from its bytes alone. */
export async function identify(file: string, head: Buffer, size: number): Promise<FileType> {
  const type = await mediaTypeOf(file, head, size);
  const pronom = await pronomOf(type.mimeType, file, head, size);
  return pronom ? { ...type, pronom } : type;
}

/** Whether `identify` ever answers with this type. */
export async function isIdentifiable(mimeType: string): Promise<boolean> {
  const { supportedMimeTypes } = await import('file-type');
  const own = [...SIGNATURES.map(([, type]) => type), ...OWN_TYPES];
  return [...supportedMimeTypes, ...own].some((type) => mediaTypeMatches(mimeType, type));
}

async function mediaTypeOf(file: string, head: Buffer, size: number): Promise<FileType> {
  if (isWarc(head)) return { mimeType: 'application/warc' };
  const start = head.toString('hex', 0, 12);
  const signed = SIGNATURES.find(([signature]) => signature.test(start));
  if (signed) return { mimeType: signed[1] };
  const { fileTypeFromBuffer, fileTypeFromFile } = await import('file-type');
  const whole = head.length === size;
  // A file that is cut short or odd can make the detector fail; it is still deposited.
  const found = await (whole ? fileTypeFromBuffer(head) : fileTypeFromFile(file)).catch(() => undefined);
  const text = asText(head, whole);
  if (found && (!text || TEXTUAL.test(found.mime))) {
    const outer = canonicalMediaType(found.mime);
    return { mimeType: await lookInside(outer, file, head).catch(() => outer) };
  }
  // The detector gives up on a TIFF that has lost its directory.
  if (/^(49492a00|4d4d002a)/.test(head.toString('hex', 0, 4))) return { mimeType: 'image/tiff' };
  // Readers accept a PDF whose header follows some leading bytes.
  if (!text && head.subarray(0, 1024).includes('%PDF-')) return { mimeType: 'application/pdf' };
  if (!text) {
    const stream = whole ? findStreamIn(head) : await findStream(file);
    return { mimeType: stream?.mimeType ?? 'application/octet-stream' };
  }
  const mimeType = markupType(text.content, whole);
  return mimeType
    ? { mimeType }
    : {
        mimeType: isMail(text.content) ? MAIL_TYPE : 'text/plain',
        ...(text.charset && { charset: text.charset }),
      };
}

export async function identifyFile(file: string): Promise<FileType> {
  return withFile(file, async (handle) =>
    identify(file, await readAt(handle, 0, HEAD_BYTES), (await handle.stat()).size),
  );
}

/** Control characters other than those of ordinary text files: tabs, line and page ends, escapes. */
const BINARY = /[^\t-\r\u0020-\u{10FFFF}\cZ]/u;

function asText(head: Buffer, whole: boolean): { content: string; charset?: string } | undefined {
  if (head.length === 0) return undefined;
  // The sample can end inside a character.
  const isPlainUtf8 = [0, 1, 2, 3]
    .slice(0, whole ? 1 : 4)
    .some((cut) => isUtf8(head.subarray(0, head.length - cut)));
  const charset = markedEncoding(head) ?? (isPlainUtf8 ? 'utf-8' : undefined);
  // Most files that are no text have a zero byte, and so need not be decoded.
  if (!charset?.match(/16|32/) && head.includes(0)) return undefined;
  const content = iconv.decode(head, charset ?? 'latin1');
  return BINARY.test(content.replaceAll('\u001b', '')) ? undefined : { content, charset };
}

function markupType(text: string, whole: boolean): string | undefined {
  const start = text.trimStart();
  if (/^[{[]/.test(start)) return isJson(start, whole) ? 'application/json' : undefined;
  if (!start.startsWith('<')) return undefined;
  const root = /<(?:!doctype\s+)?(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]/i
    .exec(start.replace(/<!--.*?(-->|$)/gs, ''))?.[1]
    ?.toLowerCase();
  if (root === 'svg') return 'image/svg+xml';
  if (root && ['html', 'head', 'body', 'script'].includes(root)) return 'text/html';
  return root || start.startsWith('<?xml') ? 'application/xml' : undefined;
}

function isJson(text: string, whole: boolean): boolean {
  if (!whole) return /^[[\s]*\{\s*"/.test(text);
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
