import { type ContentsEntry, type Direction, type TextPart, yieldIfBusy } from '@scrinium/model';
import type { Size } from '../facts.js';
import { TextFont } from './text-font.js';
import { FONT_KEY, textLayer } from './text-layer.js';

/** A scan seldom says truly how large it is, so each page's longer side is that of A4, in points. */
const LONG_SIDE = 842;

export interface PdfPage extends Size {
  /** Its number in the object, as the contents give it. */
  page: number;
  jpeg: Buffer | undefined;
  text: TextPart | undefined;
}

export interface PdfFacts {
  title: string;
  direction: Direction;
  contents: ContentsEntry[];
}

/** What pdfkit has and its declared types lack. */
type Document = PDFKit.PDFDocument & { _root: { data: { ViewerPreferences: { data: object } } } };

/** Pictures with invisible text over them. It holds one page at a time, and asks for the next when that has been taken. */
export async function* writeSearchablePdf(
  { title, direction, contents }: PdfFacts,
  pages: AsyncIterable<PdfPage>,
): AsyncGenerator<Buffer> {
  const { default: PDFDocument } = await import('pdfkit');
  const document = new PDFDocument({
    autoFirstPage: false,
    displayTitle: true,
    // Else it loads a font of its own.
    font: '',
    info: { Title: title, Creator: 'Scrinium' },
    pdfVersion: '1.4',
  }) as Document;
  if (direction === 'right-to-left')
    Object.assign(document._root.data.ViewerPreferences.data, { Direction: 'R2L' });
  const font = new TextFont(document);
  const places = new Map<number, number>();
  for await (const { page, jpeg, text, ...pixels } of pages) {
    const scale = LONG_SIDE / Math.max(pixels.width, pixels.height);
    const size = { width: pixels.width * scale, height: pixels.height * scale };
    document.addPage({ size: [size.width, size.height], margin: 0 });
    places.set(page, places.size);
    if (jpeg) document.image(jpeg, 0, 0, size);
    if (text) {
      Object.assign(document.page.fonts, { [FONT_KEY]: font.reference });
      document.addContent(await textLayer(text, size, font));
    }
    const written = document.read() as Buffer | null;
    if (written) yield written;
  }
  await addOutline(document.outline, contents, places);
  font.end();
  document.end();
  yield* document as AsyncIterable<Buffer>;
}

/** An entry whose page is not in the file is left out, and those below it move up. */
async function addOutline(
  outline: PDFKit.PDFOutline,
  entries: ContentsEntry[],
  places: Map<number, number>,
): Promise<void> {
  for (const { label, page, items } of entries) {
    await yieldIfBusy();
    const options = { expanded: false, fit: true, pageNumber: places.get(page) };
    await addOutline(
      options.pageNumber === undefined ? outline : outline.addItem(label, options),
      items,
      places,
    );
  }
}
