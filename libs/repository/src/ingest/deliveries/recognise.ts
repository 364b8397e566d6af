import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type DeliveredFile, hasPictureName, isChecksumList, type Role } from '@scrinium/exchange';
import { HEAD_BYTES, ocrFormatOf } from '@scrinium/media';
import { encodingOfXml } from '@scrinium/metadata';
import { mediaKindOf } from '@scrinium/model';
import type { SentFile } from './receiver.js';

/** A delivered file, with what it has been found to be. */
export interface Item extends DeliveredFile, SentFile {
  /** Whether a Page can have a file of its type. */
  isPicture: boolean;
  /** What it says of the other files, if anything. */
  tells?: 'mets' | 'mods' | 'checksums' | undefined;
  /** The name of the scan that an OCR file says it was made from. */
  madeFrom?: string | undefined;
  /** Those that the delivery states, and that are right. */
  checksums: string[];
}

/** As ALTO, PAGE and hOCR give it. */
const SCAN_NAME = /(?:[<:]fileName>|\bimageFilename=["']|\btitle=["']image "?)([^<"';]{1,1024})/;

/** By its bytes, as a delivery's METS, ALTO and PAGE files are all called `.xml`. */
export async function recognise({ path, staged }: SentFile, isPicture: boolean): Promise<Item> {
  const { size, type } = staged;
  const item = (role: Role, tells?: Item['tells']): Item => ({
    path,
    staged,
    size,
    isPicture,
    role,
    tells,
    checksums: [],
  });
  if (isPicture || hasPictureName(path)) return item('scan');
  if (isChecksumList(path) && type.mimeType.startsWith('text/')) return item('other', 'checksums');
  const isText = /\.txt$/i.test(path) && (size === 0 || mediaKindOf(type.mimeType) === 'text');
  const plain = isText ? 'text' : 'other';
  if (!/xml$|html$/.test(type.mimeType)) return item(plain);
  const head = await buffer(createReadStream(staged.file, { end: HEAD_BYTES - 1 }));
  const start = markupIn(head);
  const format = ocrFormatOf(head);
  if (format && format !== 'ocrtext')
    return { ...item(format), madeFrom: SCAN_NAME.exec(start)?.[1]?.split(/[/\\]/).at(-1)?.trim() };
  const root = /<(?:[\w.-]+:)?(\w+)[\s/>]/.exec(start)?.[1];
  return item(plain, root === 'mets' || root === 'mods' ? root : undefined);
}

function markupIn(head: Buffer): string {
  const encoding = encodingOfXml(head);
  const text = new TextDecoder(/^utf-16[lb]e$/.test(encoding) ? encoding : 'utf-8').decode(head);
  return text.replace(/<!--.*?(-->|$)/gs, '');
}
