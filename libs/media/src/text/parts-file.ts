// The text of a file as it is cached: its parts, then an index of them as JSON, then the length of that index.
import type { ByteRange, TextPart } from '@scrinium/model';
import { BOX_PRECISION } from './lines.js';

/** The characters of a file that are read into parts. */
export const MAX_TEXT_LENGTH = 20_000_000;
const LENGTH_BYTES = 4;

/** Of the file that `writeParts` makes. Parts without a text or a label are left out. */
export interface PartsIndex {
  format: 'plain' | 'ocr' | 'pdf' | 'captions' | 'document';
  parts: { offset: number; size: number; page?: number | undefined }[];
}

type Read = (range: ByteRange) => Promise<Buffer>;

export async function readPartsIndex(read: Read, size: number): Promise<PartsIndex> {
  const end = size - LENGTH_BYTES;
  const length = (await read({ start: end, end: size - 1 })).readUInt32BE();
  return JSON.parse((await read({ start: end - length, end: end - 1 })).toString()) as PartsIndex;
}

/** The length of its JSON, that, and then six numbers for each word. Reading them as JSON would take a quarter of a search. */
export function packPart({ words, ...rest }: TextPart): Buffer {
  const json = Buffer.from(JSON.stringify(rest));
  const numbers = (words ?? []).flatMap(({ from, to, x, y, w, h }) => [
    ...[from, to],
    ...[x, y, w, h].map((fraction) => Math.round(fraction * BOX_PRECISION)),
  ]);
  return Buffer.concat([lengthOf(json), json, Buffer.from(Uint32Array.from(numbers).buffer)]);
}

export function lengthOf({ length }: Buffer): Buffer {
  const bytes = Buffer.alloc(LENGTH_BYTES);
  bytes.writeUInt32BE(length);
  return bytes;
}

export async function readPart(read: Read, { offset, size }: PartsIndex['parts'][number]): Promise<TextPart> {
  const bytes = await read({ start: offset, end: offset + size - 1 });
  const end = LENGTH_BYTES + bytes.readUInt32BE();
  const part = JSON.parse(bytes.toString('utf8', LENGTH_BYTES, end)) as TextPart;
  // A copy, as the numbers need not be aligned.
  const numbers = new Uint32Array(new Uint8Array(bytes.subarray(end)).buffer);
  const fraction = (at: number) => (numbers[at] ?? 0) / BOX_PRECISION;
  for (let at = 0; at < numbers.length; at += 6)
    (part.words ??= []).push({
      from: numbers[at] ?? 0,
      to: numbers[at + 1] ?? 0,
      x: fraction(at + 2),
      y: fraction(at + 3),
      w: fraction(at + 4),
      h: fraction(at + 5),
    });
  return part;
}
