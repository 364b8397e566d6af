import { PDFDocument, PDFName } from 'pdf-lib';

/** A page of 300 by 120 points that prints the named glyphs, 28 points apart, in a font that it does not embed. */
export async function pdfInFont(name, glyphs, { isInvisible = false } = {}) {
  const document = await PDFDocument.create();
  const { context } = document;
  const page = document.addPage([300, 120]);
  const font = context.obj({
    Type: 'Font',
    Subtype: 'Type1',
    BaseFont: name,
    FirstChar: 65,
    LastChar: 64 + glyphs.length,
    Widths: glyphs.map(() => 700),
    Encoding: { Differences: [65, ...glyphs] },
  });
  page.node.setFontDictionary(PDFName.of('F'), context.register(font));
  const codes = String.fromCharCode(...glyphs.map((_, at) => 65 + at));
  const content = `BT /F 40 Tf ${isInvisible ? 3 : 0} Tr 10 30 Td (${codes}) Tj ET`;
  page.node.addContentStream(context.register(context.stream(content)));
  return Buffer.from(await document.save());
}
