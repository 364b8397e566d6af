import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectProblem, file, ok } from '../harness/client.js';
import { multiPageTiff } from '../harness/documents.js';
import { corpusPath, filesIn, temporaryFolder } from '../harness/files.js';
import { blankScan, bookOf, pageText } from '../harness/ocr.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, ada } = suiteServer();
const folder = temporaryFolder();
const pdfPath = ({ path }, query = '') => `${path}/disseminators/PDF_PRESENTATION${query}`;
const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

/** Gives the file, which qpdf has found sound. */
async function download(client, object, query = '') {
  const answer = ok(await client.get(pdfPath(object, query)));
  expect(answer.headers).toMatchObject({
    'content-type': 'application/pdf',
    'cache-control': 'private, no-cache',
  });
  const saved = join(folder, 'saved.pdf');
  writeFileSync(saved, answer.bytes);
  expect(run('qpdf', '--check', saved)).toContain('No syntax or stream encoding errors');
  return saved;
}

const pagesOf = (saved) =>
  run('pdftotext', saved, '-')
    .split('\f')
    .slice(0, -1)
    .map((text) =>
      text
        .replace(/[\u202A-\u202E]/g, '')
        .replace(/\s+/g, ' ')
        .trim(),
    );

/** Each line is a list of `[word, left, width]`, on a page of 1000 by 200. */
function alto(...lines) {
  const strings = (words, row) =>
    words.map(
      ([word, left, width, more = '']) =>
        `<String CONTENT="${word}" HPOS="${left}" VPOS="${10 + 30 * row}" WIDTH="${width}" HEIGHT="20" ${more}/>`,
    );
  const body = lines
    .map((words, row) => `<TextLine>${strings(words, row).join('<SP/>')}</TextLine>`)
    .join('');
  return `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout><Page WIDTH="1000" HEIGHT="200"><PrintSpace><TextBlock>${body}</TextBlock></PrintSpace></Page></Layout></alto>`;
}

const TEXTS = ['Żółć Привет 𐌲𐌿𐍄', 'مرحبا بالعالم', '東京都 図書館', 'the embankment', 'Typed without boxes'];
let book;

beforeAll(async () => {
  book = await bookOf(ada, await Promise.all(TEXTS.map(() => blankScan(100))), { title: 'Bücher (図書)' });
  const half = (part) => `SUBS_TYPE="HypPart${part}" SUBS_CONTENT="embankment"`;
  const texts = [
    alto([
      ['Żółć', 100, 50],
      ['Привет', 160, 70],
      ['𐌲𐌿𐍄', 240, 40],
    ]),
    alto([
      ['مرحبا', 500, 60],
      ['بالعالم', 420, 70],
    ]),
    alto([
      ['東京都', 100, 60],
      ['図書館', 170, 60],
    ]),
    alto(
      [
        ['the', 100, 30],
        ['embank', 140, 70, half(1)],
      ],
      [['ment', 100, 50, half(2)]],
    ),
    TEXTS[4],
  ];
  for (const [at, text] of texts.entries())
    ok(await ada.put(`${book.pages[at].path}/datastreams/${at === 4 ? 'FULLTEXT' : 'OCR'}`, text));
  const items = [{ label: 'Erster Teil', page: 1, items: [{ label: '第二', page: 3 }] }];
  ok(await ada.put(`${book.path}/contents`, { items }));
});

test('HEAD draws no page', async () => {
  const answer = ok(await visitor.head(pdfPath(book)));
  expect(answer.headers['content-type']).toBe('application/pdf');
  expect(filesIn(server.data).filter((name) => /\/page-\d/.test(name))).toEqual([]);
});

test('words in any script are found, at their boxes, under the title and the contents', async () => {
  const saved = await download(visitor, book);
  expect(pagesOf(saved)).toEqual(TEXTS);
  expect(run('pdfinfo', saved)).toMatch(/Title: +Bücher \(図書\)/);
  expect(run('pdfimages', '-list', saved).match(/ jpeg /g)).toHaveLength(5);
  const place = /xMin="([\d.]+)" yMin="([\d.]+)" xMax="([\d.]+)" yMax="([\d.]+)">Привет/.exec(
    run('pdftotext', '-bbox', saved, '-'),
  );
  expect(place.slice(1).map((points) => Math.round(points / 0.842))).toEqual([160, 10, 230, 30]);
  expect(JSON.parse(run('qpdf', '--json', '--json-key=outlines', saved)).outlines).toMatchObject([
    { title: 'Erster Teil', destpageposfrom1: 1, kids: [{ title: '第二', destpageposfrom1: 3 }] },
  ]);

  // PDFium, which browsers use, reads it alike.
  const again = await ada.deposit({ file: file(readFileSync(saved)) });
  for (const at of [0, 1, 2, 4]) expect(await pageText(ada, again, at + 1)).toBe(TEXTS[at]);
});

test('it has the pages that are asked for, as far as the caller may read them', async () => {
  ok(await ada.put(`${book.pages[1].path}/rights`, { access: 'restricted' }));
  expect(pagesOf(await download(visitor, book, '?pages=5,2-3'))).toEqual([TEXTS[2], TEXTS[4]]);
  expect(pagesOf(await download(ada, book, '?pages=2-3'))).toEqual([TEXTS[1], TEXTS[2]]);
  expect(await visitor.status(pdfPath(book, '?pages=2'))).toBe(401);
  expect(await visitor.status(pdfPath(book.pages[1]))).toBe(401);
  expectProblem(
    await visitor.get(pdfPath(book, '?pages=4-6')),
    400,
    'invalid-request',
    /page 6, but there are 5/,
  );
  const { token } = ok(await ada.post(`${book.path}/links`, {})).body;
  expect(pagesOf(await download(visitor, book, `?pages=2&share=${token}`))).toEqual([TEXTS[1]]);
});

test('a TIFF has all its pages, and a page that cannot be decoded is blank', async () => {
  const tiff = file(multiPageTiff([30, 40].map((width) => ({ width, height: 20, grey: 99 }))));
  const cut = file((await (await blankScan(122)).arrayBuffer()).slice(0, 60), 'cut.png');
  const made = await bookOf(ada, [cut, tiff]);
  expect(pagesOf(await download(visitor, made.pages[1]))).toHaveLength(2);
  expect(pagesOf(await download(visitor, made))).toHaveLength(3);
  expectProblem(await visitor.get(pdfPath(made.pages[0])), 422, 'undecodable');
});

test('the words of a real Arabic page are found', async () => {
  const read = (extension) => file(readFileSync(corpusPath(`books/ocr/alto-v3-pixel.${extension}`)));
  const page = await ada.deposit({ file: read('jpg'), OCR: read('xml') });
  const [text] = pagesOf(await download(visitor, page));
  const words = (await pageText(visitor, page)).match(/\p{L}{3,}/gu);
  expect(words.length).toBeGreaterThan(200);
  expect(words.filter((word) => !text.includes(word))).toEqual([]);
});
