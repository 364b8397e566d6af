import { degrees, PDFDocument, PDFName, PDFString } from 'pdf-lib';
import { expectProblem, file, ok } from './harness/client.js';
import { disseminate } from './harness/derivatives.js';
import { multiPageTiff, pdf } from './harness/documents.js';
import { addMembers, hits, search } from './harness/lists.js';
import { alto, bookOf, boxAt, foundInside, hitsInside } from './harness/reading.js';
import { markedPicture, record, RESTRICTED, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { visitor, ada, bob } = suiteServer();
const picture = file(await markedPicture().png().toBuffer(), 'scan.png');
const pagesOf = (found) => found.map(({ page }) => page);
const get = async (client, { path }, rest) => ok(await client.get(`${path}/${rest}`)).body;
const textOf = async (object) => ok(await disseminate(visitor, object, 'TEXT_PRESENTATION')).text;

describe('a Book', () => {
  let book;
  beforeAll(async () => {
    book = await bookOf(ada, [
      'the tidal barrage',
      'the secret weir and tidal sluice',
      '',
      'the embank-\nment of the Mühlen',
      'tidal &lt;b&gt;flats',
    ]);
    ok(await ada.put(`${book.pages[1].path}/rights`, RESTRICTED));
  });

  test('gives each hit its page, its snippet and its boxes', async () => {
    expect(await hitsInside(visitor, book, '"tidal barrage"')).toEqual([
      {
        pid: book.pages[0].pid,
        datastream: 'OCR',
        page: 1,
        pageInFile: 1,
        snippet: 'the <mark>tidal barrage</mark>',
        match: 'tidal barrage',
        from: 4,
        to: 17,
        boxes: [boxAt(2), boxAt(3)],
      },
    ]);
    expect((await hitsInside(visitor, book, 'flats'))[0].snippet).toBe('tidal &#60;b&#62;<mark>flats</mark>');
    expect(await hitsInside(visitor, book, 'embankment')).toMatchObject([
      { page: 4, match: 'embankment', boxes: [boxAt(2), boxAt(1, 2)] },
    ]);
    for (const q of ['muehlen', 'Mühle', 'mühl*', 'title:x mühlen -the', 'nothing OR mühlen'])
      expect([q, pagesOf(await hitsInside(visitor, book, q))]).toEqual([q, [4]]);
    for (const q of ['', '"', 'hpos', 'tides']) expect(await hitsInside(visitor, book, q)).toEqual([]);
  });

  test('pages through its hits in reading order, on the pages that have most of the words', async () => {
    for (const limit of [1, 2, 50])
      expect(pagesOf(await hitsInside(ada, book, 'the', limit))).toEqual([1, 2, 4, 4]);
    expect(pagesOf(await hitsInside(ada, book, 'tidal sluice', 1))).toEqual([2, 2]);
    expectProblem(await ada.get(`${book.path}/search?q=the&cursor=x`), 400, 'invalid-request', /cursor/);
  });

  test('tells nothing of a restricted page but its number, which is the same for all', async () => {
    expect(pagesOf(await hitsInside(ada, book, 'tidal'))).toEqual([1, 2, 5]);
    for (const client of [visitor, bob]) {
      expect(pagesOf(await hitsInside(client, book, 'tidal', 1))).toEqual([1, 5]);
      expect(await hitsInside(client, book, 'secret')).toEqual([]);
      // That both words stand on the restricted page changes nothing.
      expect(pagesOf(await hitsInside(client, book, 'tidal sluice'))).toEqual([1, 5]);
    }
    const { total, items } = await get(visitor, book, 'pages?from=2&limit=2');
    expect([total, items]).toEqual([
      5,
      [
        { page: 2, state: 'restricted' },
        { page: 3, state: 'open', pid: book.pages[2].pid, pageInFile: 1, hasText: false },
      ],
    ]);
    expectProblem(await bob.get(`${book.path}/pages/2/text`), 403, 'forbidden', /Page 2/);
    for (const rest of ['search?q=secret', 'pages', 'pages/1/text', 'sections', 'contents'])
      expect([rest, await bob.status(`${book.pages[1].path}/${rest}`)]).toEqual([rest, 403]);
  });

  test("gives a page's text with the box of each word", async () => {
    expect(await get(visitor, book, 'pages/1/text')).toEqual({
      text: 'the tidal barrage',
      words: [
        { from: 0, to: 3, ...boxAt(1) },
        { from: 4, to: 9, ...boxAt(2) },
        { from: 10, to: 17, ...boxAt(3) },
      ],
    });
    expect(await get(visitor, book, 'pages/3/text')).toEqual({ text: '', words: [] });
    expectProblem(await visitor.get(`${book.path}/pages/6/text`), 404, 'not-found', /has 5/);
  });

  test('is found as a whole by the words of its OCR, and not by their markup', async () => {
    expect(await hits(visitor, '"the embankment"')).toEqual([book.pid]);
    expect((await search(visitor, 'embankment')).items[0].snippet).toContain('<mark>embankment</mark>');
    expect(await hits(visitor, 'hpos')).toEqual([]);
    expect(await textOf(book.pages[0])).toBe('the tidal barrage\n\n');
  });
});

test('pages are numbered through files of several pages and inner Containers, without the deleted', async () => {
  const tiff = multiPageTiff([50, 150, 250].map((grey) => ({ width: 20, height: 30, grey })));
  const inner = await bookOf(ada, ['first lock', 'gone', 'second lock']);
  const members = [
    await ada.deposit({ file: file('A lock in the notes', 'notes.txt') }),
    await ada.deposit({ file: file(tiff), OCR: file(alto('', '', 'third lock')) }),
    inner,
    await ada.deposit({ file: file(await pdf(['none', 'last lock'])) }),
  ];
  const box = await ada.deposit({ model: 'Container', title: 'Papers' });
  ok(await addMembers(ada, box, members));
  ok(await ada.delete(inner.pages[1].path));
  const found = await foundInside(visitor, box, 'lock', 5);
  expect(found.map(({ page, pageInFile, section }) => [page, pageInFile, section])).toEqual([
    [undefined, undefined, 1],
    [3, 3, undefined],
    [4, 1, undefined],
    [5, 1, undefined],
    [7, 2, undefined],
  ]);
  ok(await ada.put(`${members[1].path}/datastreams/OCTETS`, await picture.arrayBuffer()));
  expect((await get(visitor, box, 'pages')).total).toBe(5);
});

describe('a PDF', () => {
  test('has its hits on their pages, also across a hyphen and the end of a page', async () => {
    const object = await ada.deposit({ file: file(await pdf(['', 'an old water', 'wheel'])) });
    const [hit] = await foundInside(visitor, object, 'old');
    expect(hit).toMatchObject({ page: 2, datastream: 'OCTETS', snippet: 'an <mark>old</mark> water' });
    expect(await hitsInside(visitor, object, '"water wheel"')).toMatchObject([{ page: 3, from: 0, to: 5 }]);
    expect(pagesOf(await hitsInside(visitor, object, 'water'))).toEqual([2]);
    expect(await hits(visitor, '"old water wheel"')).toEqual([object.pid]);

    const broken = await pdf([''], (page) =>
      page.drawText('a well-\nknown embank-\nment', { x: 210, y: 99, size: 10, lineHeight: 12 }),
    );
    const other = await ada.deposit({ file: file(broken) });
    expect((await foundInside(visitor, other, 'embankment'))[0].boxes).toHaveLength(2);
    expect(await hitsInside(visitor, other, 'well-known')).toHaveLength(1);
  });

  test.each([
    [0, { x: 210 / 400, y: 170 / 200 }],
    [90, { x: 18 / 200, y: 210 / 400 }],
  ])('turned by %i degrees has its boxes on the page as it is shown', async (turn, corner) => {
    const object = await ada.deposit({
      file: file(await pdf(['turned'], (page) => page.setRotation(degrees(turn)))),
    });
    const [{ boxes }] = await foundInside(visitor, object, 'turned');
    expect(boxes).toMatchObject([{ x: expect.closeTo(corner.x, 1.5), y: expect.closeTo(corner.y, 1.5) }]);
  });

  test('takes OCR for its pages without text, and has no hit twice', async () => {
    const object = await ada.deposit({
      file: file(await pdf(['typed quay', '', 'both quay'])),
      OCR: file(alto('', 'scanned quay', 'both quay')),
    });
    const found = await foundInside(visitor, object, 'quay');
    expect(found.map(({ page, datastream }) => `${page} ${datastream}`)).toEqual([
      '1 OCTETS',
      '2 OCR',
      '3 OCR',
    ]);
    expect(await textOf(object)).toBe('typed quay\n\nscanned quay\n\nboth quay\n\n');
  });

  test('has its own bookmarks, page labels and direction as contents', async () => {
    const document = await PDFDocument.load(await pdf(['a', 'b', 'c']));
    const { context, catalog } = document;
    const mark = context.nextRef();
    const Dest = [document.getPage(1).ref, 'Fit'];
    // Its next sibling is itself.
    context.assign(mark, context.obj({ Title: PDFString.of('Chapter'), Dest, Next: mark }));
    catalog.set(PDFName.of('Outlines'), context.obj({ First: mark, Last: mark }));
    catalog.set(PDFName.of('PageLabels'), context.obj({ Nums: [0, { S: 'r' }, 2, { S: 'D' }] }));
    catalog.set(PDFName.of('ViewerPreferences'), context.obj({ Direction: 'R2L' }));
    const object = await ada.deposit({ file: file(Buffer.from(await document.save())) });
    expect(await get(visitor, object, 'contents')).toEqual({
      direction: 'right-to-left',
      items: [{ label: 'Chapter', page: 2, items: [] }],
      pageLabels: ['i', 'ii', '1'].map((label, at) => ({ page: at + 1, label })),
    });
  });
});

test('ALTO as FULLTEXT gives its words, and an OCR that is something else is kept and read as text', async () => {
  const page = await ada.deposit({ file: picture, FULLTEXT: file(alto('Br&#252;ckenzoll due')) });
  expect(await foundInside(visitor, page, 'brückenzoll')).toMatchObject([{ page: 1, boxes: [boxAt(1)] }]);
  expect(await textOf(page)).toBe('Brückenzoll due\n\n');
  const plain = await ada.deposit({ file: picture, OCR: file('Islandora wrote this') });
  expect(await foundInside(visitor, plain, 'islandora')).toMatchObject([{ page: 1, boxes: [] }]);
  const other = await ada.deposit({ file: picture, OCR: picture, CONTENTS: file('A list') });
  expect(await get(visitor, other, 'pages/1/text')).toEqual({ text: '', words: [] });
  expect((await get(visitor, other, 'contents')).items).toEqual([]);
});

test('text that is replaced or made Inactive gives no hit from that moment', async () => {
  const page = await ada.deposit({ file: picture, OCR: file(alto('former')) });
  await foundInside(visitor, page, 'former');
  ok(await ada.put(`${page.path}/datastreams/OCR`, alto('latter')));
  expect(await hitsInside(visitor, page, 'former')).toEqual([]);
  await foundInside(visitor, page, 'latter');
  ok(await ada.patch(`${page.path}/datastreams/OCR`, { state: 'Inactive' }));
  expect(await hitsInside(visitor, page, 'latter')).toEqual([]);
  expect((await get(visitor, page, 'pages/1/text')).text).toBe('');
});

test('a long text has each hit once, at its place in its section', async () => {
  const lines = Array.from({ length: 900 }, (_, at) => `Line ${at} of the towpath, which is long enough`);
  const object = await ada.deposit({ file: file(`\uFEFF${lines.join('\r\n')}\r\nembank-\r\nments`) });
  await foundInside(visitor, object, 'embankment');
  const found = await hitsInside(visitor, object, 'towpath', 400);
  const { total, items } = await get(visitor, object, 'sections');
  expect([found.length, total]).toEqual([900, 3]);
  expect(new Set(found.map(({ section, from, to }) => items[section - 1].text.slice(from, to)))).toEqual(
    new Set(['towpath']),
  );
});

test('a hit in captions has its time', async () => {
  const object = await ada.deposit({
    file: file(wav()),
    CAPTIONS: file(
      'WEBVTT\n\n00:01.000 --> 00:02.500\n<v Host>We ran the\n\n00:03.000 --> 00:04.000\nferry daily\n',
    ),
  });
  ok(await ada.put(`${object.path}/datastreams/CAPTIONS.2`, '1\n00:00:03,000 --> 00:00:04,000\nDie Fähre\n'));
  expect(await foundInside(visitor, object, 'fähre')).toMatchObject([
    { datastream: 'CAPTIONS.2', start: 3, end: 4 },
  ]);
  expect(await hitsInside(visitor, object, '"the ferry"')).toMatchObject([{ start: 1, end: 4, boxes: [] }]);
  expect(await hits(visitor, 'webvtt')).toEqual([]);
});

describe('contents', () => {
  const contents = {
    direction: 'right-to-left',
    items: [{ label: 'Part', page: 2, items: [{ label: 'Chapter', page: 3, items: [] }] }],
    pageLabels: [
      { page: 1, label: 'i' },
      { page: 3, label: '1' },
    ],
  };

  test('are written by editors, and follow their pages when these move', async () => {
    const book = await bookOf(ada, ['', '', '']);
    expectProblem(await bob.put(`${book.path}/contents`, contents), 403, 'forbidden');
    const { headers } = ok(await ada.get(`${book.path}/contents`));
    expect(ok(await ada.put(`${book.path}/contents`, contents, { 'If-Match': headers.etag })).body).toEqual(
      contents,
    );
    expect((await ada.put(`${book.path}/contents`, {}, { 'If-Match': headers.etag })).status).toBe(412);

    ok(await addMembers(ada, book, [book.pages[2]], { position: 1 }));
    ok(await ada.delete(book.pages[0].path));
    expect(await get(visitor, book, 'contents')).toEqual({
      ...contents,
      items: [{ label: 'Part', page: 2, items: [{ label: 'Chapter', page: 1, items: [] }] }],
      pageLabels: [{ page: 1, label: '1' }],
    });
    expect(await get(visitor, book, 'pages')).toMatchObject({
      direction: 'right-to-left',
      items: [{ label: '1' }, {}],
    });
  });

  test('go to the next page that has stayed when theirs is deleted', async () => {
    const book = await bookOf(ada, ['', '', '', '']);
    const pageLabels = [1, 2, 3, 4].map((page) => ({ page, label: `p${page}` }));
    ok(await ada.put(`${book.path}/contents`, { items: [{ label: 'Title', page: 2 }], pageLabels }));
    for (const { path } of book.pages.slice(0, 2)) ok(await ada.delete(path));
    expect((await get(visitor, book, 'contents')).items).toMatchObject([{ page: 1 }]);
  });

  test('keep to their page numbers in an object that has got another PID', async () => {
    const book = await bookOf(ada, ['', '']);
    const mark = { label: 'Plate', page: 2, member: { pid: book.pages[0].pid, page: 1 } };
    const stored = { format: 1, pid: 'elsewhere:1', items: [{ ...mark, items: [] }], pageLabels: [mark] };
    ok(await ada.put(`${book.path}/datastreams/CONTENTS`, JSON.stringify(stored)));
    expect(await get(visitor, book, 'contents')).toMatchObject({
      items: [{ page: 2 }],
      pageLabels: [{ page: 2 }],
    });
  });

  test('name what is wrong with them', async () => {
    const book = await bookOf(ada, ['', '']);
    const deep = Array.from({ length: 13 }).reduce((items) => [{ label: 'In', page: 1, items }], []);
    for (const [body, detail] of [
      [contents, /"Chapter" points to page 3, but there are 2/],
      [{ items: [{ label: ' ', page: 1 }] }, /label/],
      [{ items: deep }, /at most 12 levels/],
      [{ pageLabels: [contents.pageLabels[0], contents.pageLabels[0]] }, /twice/],
      [{ direction: 'up' }, /direction/],
    ])
      expectProblem(await ada.put(`${book.path}/contents`, body), 400, 'invalid-request', detail);
  });

  test.each([
    [record('A reader', { 'dcterms:language': ['ara'] }), 'right-to-left'],
    [record('كتاب الطواحين'), 'right-to-left'],
    [record('كتاب, translated', { 'dcterms:language': ['eng'] }), 'left-to-right'],
  ])(
    'take the direction from the description where they state none (case %#)',
    async (metadata, direction) => {
      const book = await ada.deposit({ model: 'Book', metadata });
      expect((await get(visitor, book, 'contents')).direction).toBe(direction);
    },
  );
});
