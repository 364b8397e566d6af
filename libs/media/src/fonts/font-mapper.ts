import { memoryAt, type Pdfium, stringAt } from '../pictures/pdfium.js';
import { type FontFile, readFontFile } from './font-file.js';
import { type FontRequest, type FontUse, substituteFor } from './substitute.js';
import { type Callback, setCallback } from './wasm-callbacks.js';

/** The byte offsets of the function pointers in PDFium's FPDF_SYSFONTINFO. */
const FIELDS = {
  release: 4,
  enumFonts: 8,
  mapFont: 12,
  getFont: 16,
  getFontData: 20,
  getFaceName: 24,
  getFontCharset: 28,
  deleteFont: 32,
};
/** PDFium asks for a whole font collection as the table "ttcf". */
const COLLECTION = 0x74746366;
const WHOLE_FONT = 0;

interface OpenFont extends FontFile {
  name: string;
}

/** Answers PDFium's requests for fonts. In WebAssembly it has no files, and so cannot find the system's by itself. */
export class FontMapper {
  /** PDFium's distinct font requests since the last clearing. */
  readonly requests = new Map<string, FontRequest>();
  private uses: FontUse[] = [];
  /** PDFium's handle for a font is its position here, counted from 1. */
  private opened: OpenFont[] = [];

  constructor(private readonly pdfium: Pdfium) {
    // The function table cannot grow, so the callbacks take the places of those of the default structure.
    const info = pdfium._FPDF_GetDefaultSystemFontInfo();
    const field = (offset: number) => memoryAt(pdfium, info + offset, 4);
    const implement = (offset: number, parameterCount: number, callback: Callback) =>
      setCallback(
        pdfium.wasmExports.__indirect_function_table,
        field(offset).readUInt32LE(),
        parameterCount,
        callback,
      );
    implement(FIELDS.mapFont, 7, (_info, weight, italic, charset, pitchFamily, face) =>
      this.mapFont({ face: stringAt(pdfium, face), weight, isItalic: italic !== 0, charset, pitchFamily }),
    );
    implement(FIELDS.getFontData, 5, (_info, handle, table, buffer, length) =>
      this.copy(dataOf(this.opened[handle - 1], table), buffer, length),
    );
    implement(FIELDS.getFaceName, 4, (_info, handle, buffer, length) =>
      this.copy(Buffer.from(`${this.opened[handle - 1]?.name ?? ''}\0`), buffer, length),
    );
    const { release, enumFonts, getFont, getFontCharset, deleteFont } = FIELDS;
    for (const unused of [release, enumFonts, getFont, getFontCharset, deleteFont]) field(unused).fill(0);
    pdfium._FPDF_SetSystemFontInfo(info);
  }

  /** While `work` runs, fonts with missing characters get a system font. All others keep PDFium's built-in ones. */
  substituting<T>(uses: FontUse[], work: () => T): T {
    this.uses = uses;
    try {
      return work();
    } finally {
      this.uses = [];
      this.opened = [];
    }
  }

  private mapFont(request: FontRequest): number {
    this.requests.set(JSON.stringify(request), request);
    const font = substituteFor(request, this.uses);
    if (!font) return 0;
    const name = `${font.file} ${font.index}`;
    const handle = this.opened.findIndex((other) => other.name === name) + 1;
    return handle || this.opened.push({ name, ...readFontFile(font) });
  }

  /** Returns the data's full length, by which PDFium sizes the buffer for its next call. */
  private copy(bytes: Buffer, buffer: number, length: number): number {
    if (buffer) bytes.copy(memoryAt(this.pdfium, buffer, length));
    return bytes.length;
  }
}

function dataOf(font: OpenFont | undefined, table: number): Buffer {
  const none = Buffer.alloc(0);
  if (!font) return none;
  const { bytes, collectionOffset } = font;
  if (table === COLLECTION) return collectionOffset === undefined ? none : bytes;
  // PDFium tells which font of a collection is meant from the difference between the two lengths.
  return table === WHOLE_FONT ? bytes.subarray(collectionOffset) : none;
}
