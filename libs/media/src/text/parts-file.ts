import type { ByteRange, TextPart } from '@scrinium/model';

/** The characters of a file that are read into parts. */
export const MAX_TEXT_LENGTH = 20_000_000;
export const INDEX_LENGTH_BYTES = 4;

/** Of the file that `writeParts` makes. Parts without a text or a label are left out. */
export interface PartsIndex {
  format: 'plain' | 'ocr' | 'pdf' | 'captions' | 'document';
  parts: { offset: number; size: number; page?: number | undefined }[];
}

type Read = (range: ByteRange) => Promise<Buffer>;

export async function readPartsIndex(read: Read, size: number): Promise<PartsIndex> {
  const end = size - INDEX_LENGTH_BYTES;
  const length = (await read({ start: end, end: size - 1 })).readUInt32BE();
  return JSON.parse((await read({ start: end - length, end: end - 1 })).toString()) as PartsIndex;
}

export async function readPart(read: Read, { offset, size }: PartsIndex['parts'][number]): Promise<TextPart> {
  return JSON.parse((await read({ start: offset, end: offset + size - 1 })).toString()) as TextPart;
}
