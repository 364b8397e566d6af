import { file, ok } from './client.js';
import { allOf } from './lists.js';
import { markedPicture } from './samples.js';
import { until } from './server.js';

const ALTO_PAGE = { width: 1000, height: 1000 };

/** Pages of lines of words. A word is 80 by 40, and they stand 100 apart, from 100, 100. */
export function alto(...pages) {
  const lineOf = (line, row) =>
    `<TextLine>${line
      .split(' ')
      .map(
        (word, at) =>
          `<String HPOS="${100 * (at + 1)}" VPOS="${100 * (row + 1)}" WIDTH="80" HEIGHT="40" CONTENT="${word}"/>`,
      )
      .join('<SP/>')}</TextLine>`;
  const pageOf = (text, at) =>
    text
      ? `<Page PHYSICAL_IMG_NR="${at + 1}" WIDTH="${ALTO_PAGE.width}" HEIGHT="${ALTO_PAGE.height}"><PrintSpace><TextBlock>${text.split('\n').map(lineOf).join('')}</TextBlock></PrintSpace></Page>`
      : '';
  return `<?xml version="1.0"?><alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout>${pages.map(pageOf).join('')}</Layout></alto>`;
}

/** The box that `alto` gives a word, by its place in its line and its line, from 1. */
export const boxAt = (place, line = 1) => ({ x: place / 10, y: line / 10, w: 0.08, h: 0.04 });

export const hitsInside = (client, { path }, q, limit = 50) =>
  allOf(client, `${path}/search?q=${encodeURIComponent(q)}&limit=${limit}`);

/** Waits until the text is indexed. */
export async function foundInside(client, object, q, count = 1) {
  let hits;
  await until(async () => (hits = await hitsInside(client, object, q)).length >= count);
  return hits;
}

/** A Book with a Page of 400 by 200 pixels for each text, which is its ALTO. */
export async function bookOf(client, texts, more = {}) {
  const picture = await markedPicture().png().toBuffer();
  const book = await client.deposit({
    model: 'Book',
    title: 'Tides',
    file: texts.map((_, at) => file(picture, `${at + 1}.png`)),
    ...more,
  });
  const members = await allOf(client, `${book.path}/members?limit=100`);
  const pages = members.map(({ pid }) => ({ pid, path: `objects/${pid}` }));
  for (const [at, text] of texts.entries())
    if (text) ok(await client.put(`${pages[at].path}/datastreams/OCR`, alto(text)));
  for (const [at, text] of texts.entries())
    if (text) await foundInside(client, pages[at], text.split(/\s/)[0]);
  return { ...book, pages };
}
