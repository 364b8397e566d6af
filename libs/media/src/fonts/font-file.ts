import { readFileSync } from 'node:fs';
import type { SystemFont } from './system-fonts.js';

const TABLE_RECORD_BYTES = 16;
const ENCODING_RECORD_BYTES = 8;
const MACINTOSH = 1;
const UNINTERPRETED = 32;

export interface FontFile {
  bytes: Buffer;
  /** Where the font starts in a collection. Undefined for a file with a single font. */
  collectionOffset: number | undefined;
}

/** Reads a TrueType or OpenType font for PDFium. */
export function readFontFile({ file, index }: SystemFont): FontFile {
  const bytes = readFileSync(file);
  const isCollection = bytes.toString('latin1', 0, 4) === 'ttcf';
  const collectionOffset = isCollection ? bytes.readUInt32BE(12 + 4 * index) : undefined;
  disableMacRoman(bytes, collectionOffset ?? 0);
  return { bytes, collectionOffset };
}

/** Given a Mac Roman character map, PDFium can ignore the PDF's own encoding, and draw Latin letters for Cyrillic. */
function disableMacRoman(bytes: Buffer, start: number): void {
  const tables = recordsAt(start + 12, bytes.readUInt16BE(start + 4), TABLE_RECORD_BYTES);
  const table = tables.find((at) => bytes.toString('latin1', at, at + 4) === 'cmap');
  if (table === undefined) return;
  const cmap = bytes.readUInt32BE(table + 8);
  for (const at of recordsAt(cmap + 4, bytes.readUInt16BE(cmap + 2), ENCODING_RECORD_BYTES))
    if (bytes.readUInt16BE(at) === MACINTOSH) bytes.writeUInt16BE(UNINTERPRETED, at + 2);
}

function recordsAt(start: number, count: number, size: number): number[] {
  return Array.from({ length: count }, (_, at) => start + at * size);
}
