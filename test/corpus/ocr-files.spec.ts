import { readFileSync } from 'node:fs';
import { readOcr } from '@scrinium/media';
import sharp from 'sharp';
import { file, ok } from '../harness/client.js';
import { imageOf } from '../harness/derivatives.js';
import { pdf } from '../harness/documents.js';
import { corpusPath } from '../harness/files.js';
import { foundInside } from '../harness/reading.js';
import { suiteServer } from '../harness/server.js';

const { visitor, ada } = suiteServer();
const bytesOf = (name) => readFileSync(corpusPath(`books/${name}`));

const ONLY_SECOND_HALF = /<TextLine[^>]*>\s*<String[^>]*HypPart2(?:(?!<String).)*?<\/TextLine>/gs;

async function pageIn(name) {
  const pages = [];
  for await (const page of readOcr(corpusPath(`books/${name}`))) pages.push(page);
  expect(pages).toHaveLength(1);
  return pages[0];
}

test.each([
  ['alto-v1-inch1200.xml', 830, 4430, 32, 'consideration'],
  ['alto-v2-hyphenation.xml', 26, 182, 3, 'darunter'],
  ['alto-v3-mm10.xml', 360, 2270, 64, 'excepté'],
  ['alto-v3-pixel.xml', 38, 397, 0, 'ديبا'],
  ['alto-v4-hyphenation.xml', 81, 435, 20, 'poderoso'],
  ['hocr-newspaper.html', 467, 2745, 0, 'Goodrich'],
  ['hocr-islandora.html', 9, 63, 0, 'This'],
  ['page-2019-words.xml', 10, 72, 0, ''],
])('%s has %i lines, %i words and %i breaks', async (name, lines, count, breaks, word) => {
  const { text, words } = await pageIn(`ocr/${name}`);
  const joined = words.filter(({ from }, at) => from === words[at - 1]?.to);
  // A line with nothing but the end of a broken word has gone into the line before.
  const absorbed = bytesOf(`ocr/${name}`).toString().match(ONLY_SECOND_HALF)?.length ?? 0;
  expect({ lines: text.split(/\n+/).length + absorbed, words: words.length, breaks: joined.length }).toEqual({
    lines,
    words: count,
    breaks,
  });
  expect(text).toContain(word);
  expect(text).not.toMatch(/\u200F/);
});

test("a word's box is in fractions of its page", async () => {
  const { text, words } = await pageIn('ocr/alto-v2-hyphenation.xml');
  const { from, to, x, y, w, h } = words[0];
  expect([text.slice(from, to), ...[x * 1428, y * 2335, w * 1428, h * 2335].map(Math.round)]).toEqual([
    'Vorbericht.',
    ...[433, 461, 339, 71],
  ]);
});

test.each(['deu-bebel-0146', 'frk-clauren-0023', 'frk-clauren-0122'])(
  'the lines of %s are read from top to bottom',
  async (name) => {
    const linesOf = (text) =>
      text
        .split(/\n+/)
        .map((line) => line.trim().replace(/\s+/g, ' '))
        .filter(Boolean);
    expect(linesOf((await pageIn(`ground-truth/${name}.page.xml`)).text)).toEqual(
      linesOf(bytesOf(`ground-truth/${name}.txt`).toString()),
    );
  },
);

/** The share of dark pixels in a part of a page, as the image server cuts it. */
async function inkIn(pid, { x, y, w, h }) {
  const region = [x, y, w, h].map((fraction) => (100 * fraction).toFixed(3)).join(',');
  const { data } = await imageOf(visitor.get(`/iiif/3/${pid}/pct:${region}/max/0/gray.png`));
  return data.filter((value) => value < 110).length / data.length;
}

/** The box has ink, and the strips just outside it have next to none. */
async function expectToCoverInk(pid, box) {
  const { x, y, w, h } = box;
  const gap = h / 12;
  const above = { x, y: y - 2 * gap, w, h: gap };
  const below = { x, y: y + h + gap, w, h: gap };
  const inside = await inkIn(pid, box);
  expect(inside).toBeGreaterThan(0.05);
  for (const strip of [above, below]) expect(await inkIn(pid, strip)).toBeLessThan(inside / 5);
}

describe("a hit's box covers the word's ink", () => {
  test.each([
    ['at the size that the OCR states', 2289],
    ['in a scan of another size', 1500],
  ])('%s', async (_name, width) => {
    const scan = await sharp(bytesOf('ocr/alto-v3-pixel.jpg')).resize(width).jpeg().toBuffer();
    const page = await ada.deposit({ file: file(scan), OCR: file(bytesOf('ocr/alto-v3-pixel.xml')) });
    const [{ boxes }] = await foundInside(visitor, page, 'ديبا');
    await expectToCoverInk(page.pid, boxes[0]);
  });

  test('in a PDF with a CropBox', async () => {
    const object = await ada.deposit({
      file: file(await pdf(['Quayside'], (page) => page.setCropBox(205, 5, 100, 50))),
    });
    const [
      {
        boxes: [box],
      },
    ] = await foundInside(visitor, object, 'quayside');
    await expectToCoverInk(object.pid, box);
    // The word is all that is on the page.
    const whole = await inkIn(object.pid, { x: 0, y: 0, w: 1, h: 1 });
    expect(((await inkIn(object.pid, box)) * box.w * box.h) / whole).toBeGreaterThan(0.95);
  });
});

test('ALTO that was deposited as FULLTEXT is found by its words alone', async () => {
  const object = await ada.deposit({
    title: 'Toll',
    FULLTEXT: file(readFileSync(corpusPath('faults/page.alto.xml'))),
  });
  await foundInside(visitor, object, 'brückenzoll');
  const totalOf = async (q) => ok(await visitor.get(`objects?q=${encodeURIComponent(q)}`)).body.total;
  expect(await Promise.all(['"tidal barrage"', 'brückenzoll', 'hpos'].map(totalOf))).toEqual([1, 1, 0]);
});
