import { readFileSync } from 'node:fs';
import { expectFitForAggregators } from '../harness/aggregators.js';
import { expectProblem, file, form, ok } from '../harness/client.js';
import { findingsOf } from '../harness/deliveries.js';
import { corpusPath } from '../harness/files.js';
import { allOf } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';

// The facts are those of the corpus's README.
const { ada, admin, visitor } = suiteServer();

const send = (name, fields = {}) =>
  ada.post(
    'deliveries',
    form({ file: file(readFileSync(corpusPath(`books/mets/${name}.tar.gz`)), `${name}.tar.gz`), ...fields }),
    {
      Prefer: 'wait=300',
    },
  );

const get = async (path) => ok(await ada.get(`objects/${path}`));

async function bookOf(name, fields) {
  const { pid, report } = ok(await send(name, fields)).body;
  const pages = [];
  for (const member of await allOf(ada, `objects/${pid}/members`)) {
    const ocr = (await get(member.pid)).body.datastreams.find(({ id }) => id === 'OCR');
    const xml = ocr && (await get(`${member.pid}/datastreams/OCR`)).text;
    pages.push({ ...member, ocr: ocr?.filename, xml, words: xml && (xml.match(/<String\s/g) ?? []).length });
  }
  const { items, pageLabels } = (await get(`${pid}/datastreams/CONTENTS`)).body;
  const { label, model, datastreams } = (await get(pid)).body;
  expect([model, datastreams.find(({ id }) => id === 'METS').filename]).toEqual(['Book', report.mets]);
  return {
    report,
    label,
    datastreams,
    pages,
    dc: (await get(`${pid}/metadata/dc`)).text,
    contents: items.map((item) => `${item.page} ${item.label}`),
    labels: pageLabels.map((mark) => `${mark.page} ${mark.label}`),
  };
}

const sizeOf = async ({ pid }) => {
  const { width, height } = ok(await ada.get(`/iiif/3/${pid}/info.json`)).body;
  return [width, height];
};

test('ULB: addresses name the scans by their last step, and the ALTO files lack their folder', async () => {
  const book = await bookOf('ulb-friedens-vorschlaege-1712');
  expect([book.label, book.dc]).toEqual([
    expect.stringMatching(/^Neue Friedens-Vorschläge/),
    expect.stringContaining('>1712<'),
  ]);
  expect(book.pages.map(({ path }) => path)).toEqual(
    Array.from({ length: 16 }, (_, at) => `MAX/${String(at + 1).padStart(8, '0')}.jpg`),
  );
  expect(await sizeOf(book.pages[4])).toEqual([2164, 2448]);
  expect(book.pages.flatMap(({ words }, at) => (words ? `${at + 1}: ${words}` : []))).toEqual([
    '5: 31',
    '7: 215',
    '8: 352',
    '9: 269',
    '10: 349',
    '11: 126',
    '12: 1',
  ]);
  expect(book.contents).toEqual([
    '1 Vorderdeckel',
    '5 Titelblatt',
    '7 Abschnitt [ohne Titel]',
    '14 Rückdeckel',
  ]);
  expect([book.labels[0], book.labels[15]]).toEqual(['1 [Seite 1]', '16 [Colorchecker]']);
  expect(findingsOf(book.report)).toEqual([
    'gap [Seite 4] [Seite 6]',
    ...[10, 11, 12, 13].map((number) => `other-scan FULLTEXT/3208${number}.xml`),
    'unnamed-file FULLTEXT/320808.xml',
  ]);
  // It names the scan of page 8, and so closes with that page.
  expect(ok(await ada.get(`objects/${book.pages[7].pid}/datastreams/RENDITION`)).text).toContain(
    '00000008.jpg',
  );
  expect(book.datastreams.map(({ id }) => id)).not.toContain('ATTACHMENT');
});

test('NDNP: the map has no type, its order is not that of the names, and the masters are absent', async () => {
  const book = await bookOf('ndnp-park-record-1935');
  expect([book.label, book.dc]).toEqual([
    expect.stringMatching(/^The Park Record/),
    expect.stringContaining('1935-08-02'),
  ]);
  expect(book.pages).toMatchObject([
    { path: '1292.jp2', words: 5865 },
    { path: '1289.jp2', words: 4259 },
  ]);
  expect([await sizeOf(book.pages[0]), await sizeOf(book.pages[1])]).toEqual([
    [4588, 7158],
    [4552, 7218],
  ]);
  expect(book.labels).toEqual(['1 1', '2 2']);
  expect(findingsOf(book.report)).toEqual(
    ['1289.pdf', '1289.tif', '1292.pdf', '1292.tif'].map((name) => `missing-file ${name}`),
  );
});

test('OCR-D: three groups name the same PAGE files, and one has only addresses', async () => {
  const book = await bookOf('ocrd-bebel-1879');
  expect([book.label, book.dc]).toEqual(['Die Frau und der Sozialismus', expect.stringContaining('>1879<')]);
  expect(book.pages.map(({ path, ocr, xml }) => [path, ocr, xml.includes('<PcGts')])).toEqual(
    ['0146', '0168', '0176', '0186'].map((n) => [
      `GT-PAGE/bebel_frau_1879_${n}.tif`,
      `bebel_frau_1879_${n}.xml`,
      true,
    ]),
  );
  expect(await sizeOf(book.pages[0])).toEqual([3068, 4660]);
  expect([book.contents, book.report.counts]).toEqual([['1 Chapter'], { 'not-fetched': 1 }]);
});

test('Goobi: without images it is refused, and once that is accepted its pages wait as drafts with their text', async () => {
  const refused = await send('goobi-kleiuniv');
  expectProblem(refused, 422, 'invalid-delivery', /has no scan/);
  expect(refused.body.report.counts).toEqual({ 'missing-page': 16, 'unnamed-file': 16, 'not-fetched': 4 });

  const book = await bookOf('goobi-kleiuniv', { acceptFaults: 'true' });
  expect(book.label).toBe('Universität und Technische Hochschule');
  expect(book.pages.map(({ state }) => state)).toEqual(Array(16).fill('Inactive'));
  expect([book.pages[5].words, book.pages.filter(({ words }) => words === 0).length]).toEqual([491, 2]);
  expect(book.contents).toEqual(['1 Title page', '3 Title page', '5 Hochgeehrte Anwesende!']);
  expect([book.labels[0], book.labels.at(-1)]).toEqual(['3 1', '16 14']);
});

test('the four Books go out again as METS with their public pages, and validate for aggregators', async () => {
  const { mets } = await expectFitForAggregators({ visitor, admin });
  expect([...mets.values()].map((xml) => xml.split('TYPE="page"').length - 1)).toEqual([16, 2, 4, 0]);
});
