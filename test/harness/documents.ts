import { PDFDocument, rgb, StandardFonts } from 'pdf-lib';

/** Pages of 400 by 200 points with no background: a red left half, a blue bar on the right, and their text. */
export async function pdf(texts, change = undefined) {
  const document = await PDFDocument.create();
  const font = await document.embedFont(StandardFonts.Helvetica);
  for (const text of texts) {
    const page = document.addPage([400, 200]);
    page.drawRectangle({ x: 0, y: 0, width: 200, height: 200, color: rgb(1, 0, 0) });
    page.drawRectangle({ x: 200, y: 180, width: 200, height: 20, color: rgb(0, 0, 1) });
    page.drawText(text, { x: 210, y: 20, size: 10, font });
    change?.(page);
  }
  return Buffer.from(await document.save());
}

/** An uncompressed grey TIFF with a directory for each `{ width, height, grey, reduced }`. */
export function multiPageTiff(pages) {
  const parts = [Buffer.from('II*\0\x08\0\0\0')];
  let at = 8;
  for (const [index, { width, height, grey, reduced = false }] of pages.entries()) {
    const fields = {
      254: Number(reduced),
      256: width,
      257: height,
      258: 8,
      262: 1,
      273: at + 102,
      278: height,
      279: width * height,
    };
    const directory = Buffer.alloc(102);
    directory.writeUInt16LE(8);
    for (const [count, [tag, value]] of Object.entries(fields).entries()) {
      [Number(tag) + (4 << 16), 1, value].forEach((word, place) =>
        directory.writeUInt32LE(word, 2 + 12 * count + 4 * place),
      );
    }
    at += 102 + width * height;
    directory.writeUInt32LE(index === pages.length - 1 ? 0 : at, 98);
    parts.push(directory, Buffer.alloc(width * height, grey));
  }
  return Buffer.concat(parts);
}

/** An uncompressed TIFF of 8 by 8 equal pixels. `fields` adds tags or replaces them. */
export function flatTiff(pixel, fields) {
  const data = Buffer.concat(Array(64).fill(Buffer.from(pixel)));
  const entries = Object.entries({ 256: 8, 257: 8, 273: 8, 278: 8, 279: data.length, ...fields });
  const directory = Buffer.alloc(6 + 12 * entries.length);
  directory.writeUInt16LE(entries.length);
  for (const [at, [tag, value]] of entries.entries()) {
    const shorts = [value].flat();
    [Number(tag), 3, shorts.length, 0, ...shorts].forEach((word, place) =>
      directory.writeUInt16LE(word, 2 + 12 * at + 2 * place),
    );
  }
  const header = Buffer.from('II*\0\0\0\0\0');
  header.writeUInt32LE(8 + data.length, 4);
  return Buffer.concat([header, data, directory]);
}
