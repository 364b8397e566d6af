import type { PDFiumModule } from '@hyzyla/pdfium';
import type { Size } from '../facts.js';
import { withFile } from '../read-at.js';
import { undecodable } from '../undecodable.js';
import { type Pixels, withoutAlpha } from './pixels.js';

// The package's own classes leave pages open and copy the file twice, so this uses PDFium's functions.
type Pdfium = Awaited<ReturnType<typeof PDFiumModule>> & {
  _PDFium_Init(): void;
  _FPDF_GetPageSizeByIndexF(document: number, index: number, size: number): number;
};

/** PDFium runs in WebAssembly, with the whole file in its memory. */
const MAX_BYTES = 1024 ** 3;
const PASSWORD_NEEDED = 4;
const BGRA = 4;
/** Draw annotations, and give RGBA in place of BGRA. */
const RENDER_FLAGS = 0x01 | 0x10;
const WHITE = 0xffffffff;

let loading: Promise<Pdfium> | undefined;

async function load(): Promise<Pdfium> {
  const pdfium = (await (await import('@hyzyla/pdfium')).PDFiumModule({})) as Pdfium;
  pdfium._PDFium_Init();
  return pdfium;
}

export async function withPdf<T>(file: string, use: (pdf: Pdf) => Promise<T> | T): Promise<T> {
  const pdfium = await (loading ??= load());
  const { pointer, size } = await withFile(file, async (handle) => {
    const { size } = await handle.stat();
    if (size > MAX_BYTES)
      throw undecodable(`it is larger than the limit of ${MAX_BYTES} bytes for showing a PDF`);
    const pointer = allocate(pdfium, size);
    await handle.read(pdfium.HEAPU8, pointer, size, 0);
    return { pointer, size };
  });
  const document = pdfium._FPDF_LoadMemDocument(pointer, size, 0);
  try {
    if (document) return await use(new Pdf(pdfium, document));
    const isLocked = pdfium._FPDF_GetLastError() === PASSWORD_NEEDED;
    throw undecodable(isLocked ? 'the PDF needs a password' : 'the PDF is damaged');
  } finally {
    if (document) pdfium._FPDF_CloseDocument(document);
    pdfium.wasmExports.free(pointer);
  }
}

function allocate(pdfium: Pdfium, bytes: number): number {
  const pointer = pdfium.wasmExports.malloc(bytes) >>> 0;
  if (!pointer) throw undecodable("it does not fit in the PDF decoder's memory");
  return pointer;
}

export class Pdf {
  readonly pageCount: number;

  constructor(
    private readonly pdfium: Pdfium,
    private readonly document: number,
  ) {
    this.pageCount = pdfium._FPDF_GetPageCount(document);
  }

  /** In points, after its CropBox and rotation. The page's content is not read. */
  size(index: number): Size | undefined {
    return this.withMemory(8, (pointer) => {
      if (!this.pdfium._FPDF_GetPageSizeByIndexF(this.document, index, pointer)) return undefined;
      const [width = 0, height = 0] = new Float32Array(this.pdfium.HEAPU8.buffer, pointer, 2);
      return { width, height };
    });
  }

  /** On white, as on paper. */
  render(index: number, { width, height }: Size): Pixels {
    const { pdfium } = this;
    const length = width * height * 4;
    return this.withPage(index, (page) =>
      this.withMemory(length, (pointer) => {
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
      }),
    );
  }

  text(index: number): string {
    const { pdfium } = this;
    if (!this.size(index)) return '';
    const raw = this.withPage(index, (page) => {
      const layer = pdfium._FPDFText_LoadPage(page);
      const count = Math.max(pdfium._FPDFText_CountChars(layer), 0);
      // A character outside the basic plane takes two units.
      const text = this.withMemory(4 * (count + 1), (pointer) => {
        const units = Math.max(pdfium._FPDFText_GetText(layer, 0, count, pointer) - 1, 0);
        return Buffer.from(pdfium.HEAPU8.buffer, pointer, 2 * units).toString('utf16le');
      });
      pdfium._FPDFText_ClosePage(layer);
      return text;
    });
    // PDFium marks a hyphen at a line's end with a control character or U+FFFE.
    return raw.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\t\n]|\uFFFE/gu, '');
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

  private withMemory<T>(bytes: number, use: (pointer: number) => T): T {
    const pointer = allocate(this.pdfium, bytes);
    try {
      return use(pointer);
    } finally {
      this.pdfium.wasmExports.free(pointer);
    }
  }
}
