import { blankFont, METRICS } from './blank-font.js';

const NAME = 'InvisibleText';
const MAX_CODES = 0xffff;
const UNKNOWN = '\uFFFD';
/** A CMap takes no more in one list. */
const LIST_LENGTH = 100;
const FIXED_AND_SYMBOLIC = 5;

const hexOf = (code: number): string => code.toString(16).padStart(4, '0');

/** The font of one document's invisible text. Characters get their codes as they come, so any of Unicode fits. */
export class TextFont {
  readonly reference: PDFKit.PDFKitReference;
  private readonly codes = new Map([[UNKNOWN, 1]]);
  private readonly glyphs: PDFKit.PDFKitReference;
  private readonly meanings: PDFKit.PDFKitReference;

  constructor(document: PDFKit.PDFDocument) {
    const { width, ascent, descent } = METRICS;
    const written = (data: object, bytes?: Buffer) => {
      const reference = document.ref(data);
      reference.end(bytes);
      return reference;
    };
    const font = blankFont();
    this.glyphs = document.ref({});
    this.meanings = document.ref({});
    const descendant = written({
      Type: 'Font',
      Subtype: 'CIDFontType2',
      BaseFont: NAME,
      // To pdfkit, a plain string is a name.
      CIDSystemInfo: { Registry: new String('Adobe'), Ordering: new String('Identity'), Supplement: 0 },
      DW: width,
      CIDToGIDMap: this.glyphs,
      FontDescriptor: written({
        Type: 'FontDescriptor',
        FontName: NAME,
        Flags: FIXED_AND_SYMBOLIC,
        FontBBox: [0, descent, width, ascent],
        ...{ ItalicAngle: 0, Ascent: ascent, Descent: descent, CapHeight: ascent, StemV: 80 },
        FontFile2: written({ Length1: font.length }, font),
      }),
    });
    this.reference = written({
      Type: 'Font',
      Subtype: 'Type0',
      BaseFont: NAME,
      Encoding: 'Identity-H',
      DescendantFonts: [descendant],
      ToUnicode: this.meanings,
    });
  }

  /** As a string of a page's content. */
  encode(characters: string[]): string {
    const { codes } = this;
    for (const character of characters)
      if (!codes.has(character) && codes.size < MAX_CODES) codes.set(character, codes.size + 1);
    return `<${characters.map((character) => hexOf(codes.get(character) ?? 1)).join('')}>`;
  }

  /** Call it after the last page. */
  end(): void {
    const pairs = [...this.codes].map(
      ([character, code]) =>
        `<${hexOf(code)}> <${Buffer.from(character, 'utf16le').swap16().toString('hex')}>`,
    );
    const lists: string[] = [];
    for (let from = 0; from < pairs.length; from += LIST_LENGTH) {
      const some = pairs.slice(from, from + LIST_LENGTH);
      lists.push(`${some.length} beginbfchar\n${some.join('\n')}\nendbfchar`);
    }
    this.glyphs.end(Buffer.alloc(2 * (pairs.length + 1), '0001', 'hex'));
    this.meanings.end(`/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def
/CMapType 2 def
1 begincodespacerange
<0000> <ffff>
endcodespacerange
${lists.join('\n')}
endcmap
CMapName currentdict /CMap defineresource pop
end
end`);
  }
}
