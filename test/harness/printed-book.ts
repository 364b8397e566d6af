import sharp from 'sharp';
import { file, ok } from './client.js';
import { until } from './server.js';

const WIDTH = 600;
const HEIGHT = 900;
const SIZE = 26;
/** Of DejaVu Sans Mono, whose letters are all equally wide. */
const ADVANCE = 0.602 * SIZE;

/** A scan of these lines, and its ALTO. */
export async function printedPage(lines) {
  const rows = lines.map((line, row) =>
    [...line.matchAll(/\S+/g)].map(({ 0: word, index }) => ({
      word,
      x: 60 + index * ADVANCE,
      y: 90 + row * 44,
    })),
  );
  const drawn = rows.flat().map(({ word, x, y }) => `<text x="${x}" y="${y + 0.8 * SIZE}">${word}</text>`);
  const svg = `<svg width="${WIDTH}" height="${HEIGHT}" font-family="DejaVu Sans Mono" font-size="${SIZE}">${drawn.join('')}</svg>`;
  const string = ({ word, x, y }) =>
    `<String CONTENT="${word}" HPOS="${x}" VPOS="${y}" WIDTH="${word.length * ADVANCE}" HEIGHT="${SIZE}"/>`;
  const block = rows.map((words) => `<TextLine>${words.map(string).join('<SP/>')}</TextLine>`).join('');
  return {
    image: await sharp(Buffer.from(svg)).flatten({ background: '#f7f1e3' }).jpeg().toBuffer(),
    alto: `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout><Page WIDTH="${WIDTH}" HEIGHT="${HEIGHT}"><PrintSpace><TextBlock>${block}</TextBlock></PrintSpace></Page></Layout></alto>`,
  };
}

/** The object, once these words are found in its text. */
export async function searchable(client, object, q) {
  await until(
    async () =>
      ok(await client.get(`${object.path}/search?${new URLSearchParams({ q })}`)).body.items.length > 0,
  );
  return object;
}

/** A Book with a Page for each list of lines, once all their text can be searched. */
export async function depositPrintedBook(client, pages, fields = {}) {
  const book = await client.deposit({ title: 'The tide mill', model: 'Book', ...fields });
  const members = [];
  for (const [at, lines] of pages.entries()) {
    const { image, alto } = await printedPage(lines);
    const member = await client.deposit({
      file: file(image, `${at + 1}.jpg`),
      model: 'Page',
      collection: book.pid,
    });
    ok(await client.put(`${member.path}/datastreams/OCR`, alto, { 'Content-Type': 'application/xml' }));
    members.push(member);
  }
  for (const [at, member] of members.entries()) await searchable(client, member, pages[at].join(' '));
  return { ...book, members };
}
