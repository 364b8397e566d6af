import type { TextPart } from '@scrinium/model';
import iconv from 'iconv-lite';
import { readAt, withFile } from '../read-at.js';
import { readAlto } from './alto.js';
import { textIn } from './encoding.js';
import { readHocr } from './hocr.js';
import { readOcrText } from './ocrtext.js';
import { readPageXml } from './page-xml.js';
import { markedEncoding } from './unicode.js';

const READERS = { alto: readAlto, hocr: readHocr, page: readPageXml, ocrtext: readOcrText };
export type OcrFormat = keyof typeof READERS;

const HEAD_BYTES = 64 * 1024;

/** Judged by the start of a file. */
export function ocrFormatOf(head: Buffer): OcrFormat | undefined {
  const sample = head.subarray(0, HEAD_BYTES);
  const start = iconv.decode(sample, markedEncoding(sample) ?? 'latin1').replace(/<!--.*?(-->|$)/gs, '');
  if (!/^\s*</.test(start)) return undefined;
  const root = /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)[\s/>]/.exec(start)?.[1];
  if (root === 'alto' || root === 'ocrtext') return root;
  if (root === 'PcGts') return 'page';
  return /<\w+\s[^<>]{0,500}\bclass\s*=\s*["']?ocr_page\b/.test(start) ? 'hocr' : undefined;
}

export const ocrFormatIn = async (file: string): Promise<OcrFormat | undefined> =>
  ocrFormatOf(await withFile(file, (handle) => readAt(handle, 0, HEAD_BYTES)));

/** The pages of an ALTO, hOCR, PAGE or OCRTEXT file. Any other file has none. */
export async function* readOcr(file: string): AsyncGenerator<TextPart> {
  const format = await ocrFormatIn(file);
  if (format) yield* READERS[format](textIn(file));
}
