import type { StoredContents } from '@scrinium/model';
import type { Size } from '../facts.js';
import { FontMapper } from '../fonts/font-mapper.js';
import { fontUsesOn } from '../fonts/font-uses.js';
import { fontsWithoutSubstitute, type FontUse } from '../fonts/substitute.js';
import { withFile } from '../read-at.js';
import type { Line } from '../text/lines.js';
import { undecodable } from '../undecodable.js';
import { contentsOf } from './pdf-outline.js';
import { linesOn } from './pdf-words.js';
import { allocate, loadPdfium, memoryAt, type Pdfium, utf16From, withMemory } from './pdfium.js';
import { type Pixels, withoutAlpha } from './pixels.js';

/** PDFium runs in WebAssembly, with the whole file in its memory. */
const MAX_BYTES = 1024 ** 3;
const PASSWORD_NEEDED = 4;
const BGRA = 4;
/** Draw annotations, and give RGBA in place of BGRA. */
const RENDER_FLAGS = 0x01 | 0x10;
const WHITE = 0xffffffff;
const MAX_FONT_NAMES = 10;

/** Where a file is in PDFium's memory. */
interface Loaded {
  pointer: number;
  size: number;
}

let loading: Promise<{ pdfium: Pdfium; fonts: FontMapper }> | undefined;

export async function withPdf<T>(file: string, use: (pdf: Pdf) => Promise<T> | T): Promise<T> {
  loading ??= loadPdfium().then((pdfium) => ({ pdfium, fonts: new FontMapper(pdfium) }));
  const { pdfium, fonts } = await loading;
  const loaded = await withFile(file, async (handle) => {
    const { size } = await handle.stat();
    if (size > MAX_BYTES)
      throw undecodable(`it is larger than the limit of ${MAX_BYTES} bytes for showing a PDF`);
    const pointer = allocate(pdfium, size);
    await handle.read(pdfium.HEAPU8, pointer, size, 0);
    return { pointer, size };
  });
  let pdf: Pdf | undefined;
  try {
    fonts.requests.clear();
    pdf = new Pdf(pdfium, fonts, loaded);
    return await use(pdf);
  } finally {
    pdf?.close();
    pdfium.wasmExports.free(loaded.pointer);
  }
}

/** The names of the first few fonts that a PDF does not embed, and that nothing on this machine can stand in for. */
export async function findMissingFonts(file: string): Promise<string[]> {
  return withPdf(file, (pdf) => {
    const names = new Set<string>();
    for (let index = 0; index < pdf.pageCount && names.size < MAX_FONT_NAMES; index++)
      for (const name of pdf.missingFonts(index)) names.add(name);
    return [...names].slice(0, MAX_FONT_NAMES);
  });
}

export const readPdfContents = (file: string): Promise<StoredContents> =>
  withPdf(file, (pdf) => pdf.contents());

export class Pdf {
  readonly pageCount: number;
  private readonly document: number;

  constructor(
    private readonly pdfium: Pdfium,
    private readonly fonts: FontMapper,
    private readonly loaded: Loaded,
  ) {
    this.document = pdfium._FPDF_LoadMemDocument(loaded.pointer, loaded.size, 0);
    if (!this.document) {
      const isLocked = pdfium._FPDF_GetLastError() === PASSWORD_NEEDED;
      throw undecodable(isLocked ? 'the PDF needs a password' : 'the PDF is damaged');
    }
    this.pageCount = pdfium._FPDF_GetPageCount(this.document);
  }

  close(): void {
    this.pdfium._FPDF_CloseDocument(this.document);
  }

  /** The whole file. It is valid only until the next call of another method. */
  get bytes(): Buffer {
    return memoryAt(this.pdfium, this.loaded.pointer, this.loaded.size);
  }

  /** An entry of the information dictionary; empty if there is none. */
  info(name: string): string {
    const { pdfium, document } = this;
    return withMemory(pdfium, name.length + 1, (tag) => {
      memoryAt(pdfium, tag, name.length + 1).write(`${name}\0`, 'latin1');
      return utf16From(pdfium, (...buffer) => pdfium._FPDF_GetMetaText(document, tag, ...buffer));
    });
  }

  /** A page's size in points, after its CropBox and rotation. The page's content is not read. */
  size(index: number): Size | undefined {
    return withMemory(this.pdfium, 8, (pointer) => {
      if (!this.pdfium._FPDF_GetPageSizeByIndexF(this.document, index, pointer)) return undefined;
      const [width = 0, height = 0] = new Float32Array(this.pdfium.HEAPU8.buffer, pointer, 2);
      return { width, height };
    });
  }

  /** Draws a page on a white background. */
  render(index: number, size: Size): Pixels {
    return this.withPage(index, (page) => {
      const uses = this.fontUses(page);
      if (uses.every(({ missing }) => missing.size === 0)) return this.draw(page, size);
      // A document keeps the fonts that it has loaded, so only a second one takes the substitutes.
      const again = new Pdf(this.pdfium, this.fonts, this.loaded);
      try {
        return this.fonts.substituting(uses, () => again.withPage(index, (same) => again.draw(same, size)));
      } finally {
        again.close();
      }
    });
  }

  /** The names of the fonts whose text `render` cannot draw in full. */
  missingFonts(index: number): string[] {
    if (!this.size(index)) return [];
    const uses = this.withPage(index, (page) => this.fontUses(page));
    return fontsWithoutSubstitute([...this.fonts.requests.values()], uses);
  }

  text(index: number): string {
    const { pdfium } = this;
    if (!this.size(index)) return '';
    const raw = this.withPage(index, (page) => {
      const layer = pdfium._FPDFText_LoadPage(page);
      const count = Math.max(pdfium._FPDFText_CountChars(layer), 0);
      // A character outside the basic plane takes two units.
      const text = withMemory(pdfium, 4 * (count + 1), (pointer) => {
        const units = Math.max(pdfium._FPDFText_GetText(layer, 0, count, pointer) - 1, 0);
        return Buffer.from(pdfium.HEAPU8.buffer, pointer, 2 * units).toString('utf16le');
      });
      pdfium._FPDFText_ClosePage(layer);
      return text;
    });
    // PDFium marks a hyphen at a line's end with a control character or U+FFFE.
    return raw.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\t\n]|\uFFFE/gu, '');
  }

  lines(index: number): Line[] {
    return this.size(index) ? this.withPage(index, (page) => linesOn(this.pdfium, page)) : [];
  }

  contents(): StoredContents {
    return contentsOf(this.pdfium, this.document, this.pageCount);
  }

  private fontUses(page: number): FontUse[] {
    // PDFium asks for no font while all are embedded.
    return this.fonts.requests.size > 0 ? fontUsesOn(this.pdfium, page) : [];
  }

  private draw(page: number, { width, height }: Size): Pixels {
    const { pdfium } = this;
    const length = width * height * 4;
    return withMemory(pdfium, length, (pointer) => {
      const bitmap = pdfium._FPDFBitmap_CreateEx(width, height, BGRA, pointer, width * 4);
      pdfium._FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
      pdfium._FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, RENDER_FLAGS);
      pdfium._FPDFBitmap_Destroy(bitmap);
      return withoutAlpha({
        width,
        height,
        channels: 4,
        bits: 8,
        data: pdfium.HEAPU8.slice(pointer, pointer + length),
      });
    });
  }

  private withPage<T>(index: number, use: (page: number) => T): T {
    const page = this.pdfium._FPDF_LoadPage(this.document, index);
    if (!page) throw undecodable(`page ${index + 1} of the PDF is damaged`);
    try {
      return use(page);
    } finally {
      this.pdfium._FPDF_ClosePage(page);
    }
  }
}
