import type { PDFiumModule } from '@hyzyla/pdfium';
import type { FunctionTable } from '../fonts/wasm-callbacks.js';
import { undecodable } from '../undecodable.js';

/** The package's own classes leave pages open and copy the file twice, so PDFium's functions are called directly. */
export type Pdfium = Awaited<ReturnType<typeof PDFiumModule>> & {
  wasmExports: { __indirect_function_table: FunctionTable };
  _PDFium_Init(): void;
  _FPDF_GetPageSizeByIndexF(document: number, index: number, size: number): number;
  _FPDF_GetMetaText(document: number, tag: number, buffer: number, length: number): number;
  _FPDF_GetDefaultSystemFontInfo(): number;
  _FPDF_SetSystemFontInfo(info: number): void;
  _FPDF_GetPageLabel(document: number, index: number, buffer: number, length: number): number;
  _FPDF_PageToDevice(page: number, ...deviceAndPoint: number[]): number;
  _FPDF_VIEWERREF_GetName(document: number, key: number, buffer: number, length: number): number;
  _FPDFBookmark_GetFirstChild(document: number, bookmark: number): number;
  _FPDFBookmark_GetNextSibling(document: number, bookmark: number): number;
  _FPDFBookmark_GetTitle(bookmark: number, buffer: number, length: number): number;
  _FPDFBookmark_GetDest(document: number, bookmark: number): number;
  _FPDFDest_GetDestPageIndex(document: number, destination: number): number;
  _FPDFText_GetLooseCharBox(textPage: number, index: number, rectangle: number): number;
  _FPDFText_GetUnicode(textPage: number, index: number): number;
  _FPDFText_HasUnicodeMapError(textPage: number, index: number): number;
  _FPDFText_GetTextObject(textPage: number, index: number): number;
  _FPDFTextObj_GetFont(text: number): number;
  _FPDFTextObj_GetTextRenderMode(text: number): number;
  _FPDFTextObj_SetTextRenderMode(text: number, mode: number): number;
  _FPDFFormObj_CountObjects(form: number): number;
  _FPDFFormObj_GetObject(form: number, index: number): number;
  _FPDFPageObj_GetBounds(object: number, left: number, bottom: number, right: number, top: number): number;
  _FPDFPageObj_SetStrokeWidth(object: number, width: number): number;
  _FPDFPageObj_Transform(object: number, ...matrix: number[]): void;
  _FPDFFont_GetIsEmbedded(font: number): number;
  _FPDFFont_GetBaseFontName(font: number, buffer: number, length: number): number;
  _FPDFFont_GetFontData(font: number, buffer: number, length: number, size: number): number;
  _FPDFFont_GetGlyphPath(font: number, codePoint: number, fontSize: number): number;
};

export async function loadPdfium(): Promise<Pdfium> {
  const pdfium = (await (await import('@hyzyla/pdfium')).PDFiumModule({})) as Pdfium;
  pdfium._PDFium_Init();
  return pdfium;
}

export function allocate(pdfium: Pdfium, bytes: number): number {
  const pointer = pdfium.wasmExports.malloc(bytes) >>> 0;
  if (!pointer) throw undecodable("it does not fit in the PDF decoder's memory");
  return pointer;
}

export function withMemory<T>(pdfium: Pdfium, bytes: number, use: (pointer: number) => T): T {
  const pointer = allocate(pdfium, bytes);
  try {
    return use(pointer);
  } finally {
    pdfium.wasmExports.free(pointer);
  }
}

/** A view of PDFium's memory. It is valid only until the next call of PDFium, which may move the memory. */
export function memoryAt(pdfium: Pdfium, pointer: number, length: number): Buffer {
  return Buffer.from(pdfium.HEAPU8.buffer, pointer >>> 0, length);
}

/** For functions that fill a buffer with UTF-16, and give the bytes that this takes with a zero at the end. */
export function utf16From(pdfium: Pdfium, fill: (buffer: number, length: number) => number): string {
  const length = fill(0, 0);
  if (length <= 2) return '';
  return withMemory(pdfium, length, (buffer) => {
    fill(buffer, length);
    return memoryAt(pdfium, buffer, length - 2).toString('utf16le');
  });
}

/** A C string, as UTF-8. */
export function stringAt(pdfium: Pdfium, pointer: number): string {
  const start = pointer >>> 0;
  return memoryAt(pdfium, start, pdfium.HEAPU8.indexOf(0, start) - start).toString();
}
