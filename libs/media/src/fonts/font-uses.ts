import { memoryAt, type Pdfium, stringAt, withMemory } from '../pictures/pdfium.js';
import type { FontUse } from './substitute.js';

/** The text of an OCR layer is drawn in this mode. */
const INVISIBLE = 3;
const STROKED = 1;
const TEXT_OBJECT = 1;
const FORM_OBJECT = 5;
/** In points. */
const MIN_TEXT_WIDTH = 0.01;
const LAST_ASCII = 0x7e;
const UNPRINTED = /[\p{Cc}\p{Cf}\p{Z}\uFFFE]/u;
/** Stands for a character whose meaning the PDF does not give. No other font can draw it. */
const UNKNOWN = -1;
/** PDF allows a name 127 bytes. */
const MAX_NAME_BYTES = 128;

/** The visible text of a page that is set in fonts which the PDF does not embed. */
export function fontUsesOn(pdfium: Pdfium, page: number): FontUse[] {
  const uses = new Map<number, FontUse | undefined>();
  for (let at = 0; at < pdfium._FPDFPage_CountObjects(page); at++)
    widenBlankText(pdfium, pdfium._FPDFPage_GetObject(page, at));
  const textPage = pdfium._FPDFText_LoadPage(page);
  const count = pdfium._FPDFText_CountChars(textPage);
  for (let at = 0; at < count; at++) {
    const text = pdfium._FPDFText_GetTextObject(textPage, at);
    if (!text || pdfium._FPDFTextObj_GetTextRenderMode(text) === INVISIBLE) continue;
    const font = pdfium._FPDFTextObj_GetFont(text);
    if (!uses.has(font)) uses.set(font, isSubstituted(pdfium, font) ? emptyUse(pdfium, font) : undefined);
    const use = uses.get(font);
    const unicode = pdfium._FPDFText_GetUnicode(textPage, at) >>> 0;
    if (!use || unicode > 0x10ffff || UNPRINTED.test(String.fromCodePoint(unicode))) continue;
    const point = pdfium._FPDFText_HasUnicodeMapError(textPage, at) === 1 ? UNKNOWN : unicode;
    if (use.printed.has(point)) continue;
    use.printed.add(point);
    if (point === UNKNOWN || (point > LAST_ASCII && !pdfium._FPDFFont_GetGlyphPath(font, point, 1)))
      use.missing.add(point);
  }
  pdfium._FPDFText_ClosePage(textPage);
  return [...uses.values()].filter((use) => use !== undefined);
}

/**
 * PDFium leaves text without a width out of a page's text, and so a missing character that is placed by itself.
 * Measuring it as if it were stroked gives it a width.
 */
function widenBlankText(pdfium: Pdfium, object: number): void {
  const type = pdfium._FPDFPageObj_GetType(object);
  if (type === FORM_OBJECT) {
    for (let at = 0; at < pdfium._FPDFFormObj_CountObjects(object); at++)
      widenBlankText(pdfium, pdfium._FPDFFormObj_GetObject(object, at));
  }
  if (type !== TEXT_OBJECT || widthOf(pdfium, object) >= MIN_TEXT_WIDTH) return;
  const mode = pdfium._FPDFTextObj_GetTextRenderMode(object);
  pdfium._FPDFTextObj_SetTextRenderMode(object, STROKED);
  pdfium._FPDFPageObj_SetStrokeWidth(object, 1);
  pdfium._FPDFPageObj_Transform(object, 1, 0, 0, 1, 0, 0);
  pdfium._FPDFTextObj_SetTextRenderMode(object, mode);
}

function widthOf(pdfium: Pdfium, object: number): number {
  return withMemory(pdfium, 16, (box) => {
    pdfium._FPDFPageObj_GetBounds(object, box, box + 4, box + 8, box + 12);
    const sides = memoryAt(pdfium, box, 16);
    return sides.readFloatLE(8) - sides.readFloatLE(0);
  });
}

/** A Type 3 font does not count as embedded, but has no font data either: the PDF draws its glyphs itself. */
function isSubstituted(pdfium: Pdfium, font: number): boolean {
  if (pdfium._FPDFFont_GetIsEmbedded(font) !== 0) return false;
  return withMemory(pdfium, 4, (size) => {
    const isKnown = pdfium._FPDFFont_GetFontData(font, 0, 0, size) !== 0;
    return isKnown && memoryAt(pdfium, size, 4).readUInt32LE() > 0;
  });
}

function emptyUse(pdfium: Pdfium, font: number): FontUse {
  const name = withMemory(pdfium, MAX_NAME_BYTES, (buffer) => {
    const length = pdfium._FPDFFont_GetBaseFontName(font, buffer, MAX_NAME_BYTES);
    return length > 0 && length <= MAX_NAME_BYTES ? stringAt(pdfium, buffer) : '';
  });
  return { name, printed: new Set(), missing: new Set() };
}
