// The reader of Books, PDFs and TIFFs: finding a word on its page, turning pages, and editing contents.
import { readFileSync } from 'node:fs';
import {
  expectAccessible,
  field,
  follow,
  holdRequests,
  intercept,
  openAs,
  press,
  see,
  seeNo,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { multiPageTiff, pdf } from '../harness/documents.js';
import { depositPrintedBook, printedPage, searchable } from '../harness/printed-book.js';
import { decode, RESTRICTED } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();
const DESK = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };
const LABELS = ['i', 'ii', '1', '2', '3', '4'].map((label, at) => ({ page: at + 1, label }));
let book, report;

beforeAll(async () => {
  book = await depositPrintedBook(ada, [
    ['The tide mill'],
    ['A secret sluice'],
    ['At high water the sluice', 'is shut, and the pond', 'holds the tide.'],
    ['The wheel turns'],
    ['', '', '', '', 'Open the sluice,', 'and oil the sluice gate.'],
    ['The end'],
  ]);
  ok(await ada.put(`${book.members[1].path}/rights`, RESTRICTED));
  const items = [{ label: 'The pond', page: 3, items: [{ label: 'Its gate', page: 5 }] }];
  ok(await ada.put(`${book.path}/contents`, { items, pageLabels: LABELS }));
  const texts = Array.from({ length: 240 }, (_, at) => (at < 60 ? `Weir ${at + 1}` : `Leat ${at + 1}`));
  report = await searchable(ada, await ada.deposit({ file: file(await pdf(texts), 'report.pdf') }), 'leat');
});

async function visit(path, options = DESK) {
  const opened = await openPage(options);
  await opened.page.goto(`${server.url}/${path}`);
  await drawn(opened.page);
  return opened;
}

const drawn = (page) => page.locator('.reader .stage[aria-busy=false]').waitFor();
const isAt = (page, label) => until(async () => (await field(page, 'Page').inputValue()) === label);
const scrolled = (page) => page.evaluate(() => globalThis.scrollY);

async function type(page, text) {
  await field(page, 'Page').fill(text);
  await page.keyboard.press('Enter');
}

/** The share of dark pixels that the screen has in the current hit's mark. */
async function inkInHit(page) {
  const clip = await page.locator('.hit.current').boundingBox();
  const { width, height, pixel } = await decode(await page.screenshot({ clip }));
  const pixels = Array.from({ length: width * height }, (_, n) => pixel(n % width, Math.floor(n / width)));
  return pixels.filter(([red]) => red < 150).length / pixels.length;
}
const marksInk = (page) =>
  until(async () => {
    const share = await inkInHit(page);
    return share > 0.05 && share < 0.5;
  });

/** Moves fingers, each from its first point to its second, from the picture's centre. */
async function stroke(page, ...fingers) {
  const { x, y, width, height } = await page.locator('.zoom').boundingBox();
  const session = await page.context().newCDPSession(page);
  const send = (type, share) =>
    session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: (share === undefined ? [] : fingers).map(([[x0, y0], [x1, y1]], id) => ({
        id,
        x: x + width / 2 + x0 + (x1 - x0) * share,
        y: y + height / 2 + y0 + (y1 - y0) * share,
      })),
    });
  await send('touchStart', 0);
  for (const share of [0.25, 0.5, 0.75, 1]) await send('touchMove', share);
  await send('touchEnd');
}

test('a search result opens the Book at its hit, marked on its ink, and each hit has a link', async () => {
  const { page, errors } = await openPage({ ...DESK, permissions: ['clipboard-read', 'clipboard-write'] });
  await page.goto(`${server.url}/search?q=sluice`);
  await follow(page, 'Go to the match');
  await see(page, 'Hit 1 of 3');
  await isAt(page, '1');
  await marksInk(page);
  await seeNo(page, 'secret');
  const pager = await page.locator('.pager').boundingBox();
  expect(pager.y + pager.height).toBeLessThan(800);
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Next hit' }).dblclick();
  await see(page, 'Hit 3 of 3');
  await isAt(page, '3');
  await until(async () => (await page.locator('.hit').count()) === 2);
  for (const control of ['Zoom in', 'Turn', 'Fit']) await press(page, control);
  await marksInk(page);
  await press(page, 'Copy a link to this place');
  await see(page, 'The link is copied');
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await see(page, 'Hit 3 of 3');
  await press(page, 'Text');
  expect(
    await page.locator('.page-text mark[aria-current=true]').evaluate((mark) => mark.nextSibling.data),
  ).toMatch(/^ gate/);

  await field(page, 'Words to find').fill('windmill');
  await page.keyboard.press('Enter');
  await see(page, 'Nothing was found');
  await page.waitForURL(/page=5/);
  await page.goBack();
  await isAt(page, '3');
  expect(errors).toEqual([]);
});

test("a Page's own page and a match in its description lead to its place in the Book", async () => {
  ok(await ada.patch(book.members[3].path, { label: 'Frontispiece' }));
  const { page } = await visit(book.members[3].pid);
  await field(page, 'Search inside').waitFor();
  await follow(page, 'Page 2 of The tide mill');
  await isAt(page, '2');
  await page.goto(`${server.url}/search?q=frontispiece`);
  await follow(page, 'Go to the match');
  await isAt(page, '2');
});

test('text is selected on the picture and read by screen readers; a restricted page keeps its number', async () => {
  const { page } = await visit(`${book.pid}?page=3`);
  await page.getByRole('region', { name: 'Text of the page' }).getByText('holds the tide').waitFor();
  const [from, to] = await Promise.all(
    ['water', 'shut,'].map((word) => page.locator('.words').getByText(word).boundingBox()),
  );
  await page.mouse.move(from.x + 1, from.y + from.height / 2);
  await page.mouse.down();
  await page.mouse.move(to.x + to.width * 0.8, to.y + to.height / 2, { steps: 3 });
  await page.mouse.up();
  expect(await page.evaluate(() => String(globalThis.getSelection()))).toBe('water the sluice\nis shut');

  await press(page, 'Previous');
  await see(page.locator('.blank-page'), 'Access to this page is restricted');
  await see(page, '(2 of 6)');
  await press(page, 'Two pages');
  await page.locator('.leaf').nth(1).getByText('pond').waitFor();
  await press(page, 'Contents');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Its gate' }).click();
  await page.locator('.leaf').first().getByText('wheel').waitFor();
  await page.reload();
  await page.locator('.leaf').nth(1).getByText('oil').waitFor();
});

test('keys and typed labels turn pages, and the wheel scrolls past the picture', async () => {
  const { page } = await visit(book.pid);
  await page.keyboard.press('ArrowRight');
  await isAt(page, 'ii');
  await page.locator('.zoom').focus();
  for (const [key, label] of Object.entries({ End: '4', ArrowLeft: '3', PageUp: '2', Home: 'i' })) {
    await page.keyboard.press(key);
    await isAt(page, label);
  }
  for (const [typed, number] of Object.entries({ 1: 3, 99: 6, II: 2, I: 1 })) {
    await type(page, typed);
    await page.waitForURL(new RegExp(`page=${number}`));
  }
  await type(page, 'xx');
  await see(page, 'There is no such page');

  await drawn(page);
  await page.locator('.zoom').hover();
  await page.mouse.wheel(0, 100);
  await until(async () => (await scrolled(page)) === 100);
  await press(page, 'Zoom in');
  await page.locator('.zoom').hover();
  await page.mouse.wheel(0, 2000);
  await until(async () => (await page.locator('.leaf').boundingBox()).y < -200);
  expect(await scrolled(page)).toBe(100);
  await until(async () => (await page.mouse.wheel(0, 100), (await scrolled(page)) > 100));
  await press(page, 'Full screen');
  await page.locator('.reader:fullscreen .pager').waitFor();
});

test('on a phone, swipes turn and scroll, and two fingers zoom', async () => {
  const { page } = await visit(`${book.pid}?page=3`, PHONE);
  await stroke(page, [
    [90, 0],
    [-90, 10],
  ]);
  await isAt(page, '2');
  await drawn(page);
  const whole = await page.locator('.leaf').boundingBox();
  await stroke(
    page,
    [
      [-20, 0],
      [-60, 0],
    ],
    [
      [20, 0],
      [60, 0],
    ],
  );
  await until(async () => (await page.locator('.leaf').boundingBox()).width > 2 * whole.width);
  await press(page, 'Fit');
  const before = await scrolled(page);
  await stroke(page, [
    [0, 60],
    [10, -90],
  ]);
  await until(async () => (await scrolled(page)) > before + 50);
  expect(await field(page, 'Page').inputValue()).toBe('2');
  await press(page, 'Search inside');
  expect(await page.evaluate(() => globalThis.document.documentElement.scrollWidth)).toBe(360);
});

test('a long PDF is read in windows of pages, thumbnails and hits, also in the embed', async () => {
  const { page, requests } = await visit(`embed/${report.pid}`);
  expect(requests.filter((url) => /manifest$|from=201/.test(url))).toEqual([]);
  await press(page, 'Thumbnails');
  await type(page, '999');
  await press(page, 'Page 239');
  await isAt(page, '239');
  expect(await page.locator('.thumbnails li').count()).toBeLessThan(20);
  await until(() =>
    page.locator('.thumbnails [aria-current=true] img').evaluate((image) => image.naturalWidth > 0),
  );

  await page.goto(`${server.url}/embed/${report.pid}?q=weir&hit=50`);
  await see(page, /Hit 50 of/);
  await press(page, 'Next hit');
  await see(page, 'Hit 51 of 60');
  await isAt(page, '51');
  await page.locator('.hit.current').waitFor();
});

test("a Book's first page does not queue behind its members' pictures, and its PDF is downloaded", async () => {
  const { page, requests } = await openPage(DESK);
  const first = await holdRequests(page, 'GET', /info\.json/);
  await page.goto(`${server.url}/${book.pid}`);
  await first.arrived();
  await see(page, 'members');
  expect(requests.filter((url) => url.includes('THUMBNAIL'))).toEqual([]);
  await first.release();
  await until(() => requests.some((url) => url.includes('THUMBNAIL')));
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    follow(page, 'Download as a searchable PDF'),
  ]);
  expect(readFileSync(await download.path(), 'latin1')).toMatch(/^%PDF-/);
});

test('a search, a text or contents that fail say so, and can be tried again', async () => {
  const { page } = await openPage(DESK);
  const stop = await intercept(page, 'GET', /\/(search\?|text$|contents$)/, unavailable);
  await page.goto(`${server.url}/${book.pid}?q=wheel`);
  await see(page.locator('.search-inside'), 'not available just now');
  await drawn(page);
  await press(page, 'Text');
  await see(page.getByRole('alert'), 'The text of this page could not be loaded');
  await stop();
  for (const part of ['.reader-text', '.search-inside']) await press(page.locator(part), 'Try again');
  await see(page.locator('.page-text'), 'turns');
  await press(page, 'Contents');
  await press(page, 'Try again');
  await see(page, 'Its gate');
});

test('a share link searches a private picture, whose text has no boxes and so opens beside it', async () => {
  const { image } = await printedPage(['Dear miller']);
  const letter = await ada.deposit({ file: file(image, 'letter.jpg'), rights: { access: 'private' } });
  ok(await ada.put(`${letter.path}/datastreams/FULLTEXT`, 'Dear miller', { 'Content-Type': 'text/plain' }));
  await searchable(ada, letter, 'miller');
  const { url } = ok(await ada.post(`${letter.path}/links`, {})).body;
  const { page } = await openPage(DESK);
  await page.goto(`${url}&q=miller`);
  await see(page.locator('.reader-text mark'), 'miller');
  await page.locator('.stage[aria-busy=false] canvas').waitFor();
});

test('a Book with no pages of its own shows the canvases of its stored manifest', async () => {
  const { pid, path } = await ada.deposit({ title: 'Facsimile', model: 'Book' });
  const manifest = ok(await server.visitor.get(`/iiif/3/${book.pid}/manifest`)).body;
  const items = manifest.items.slice(-2);
  ok(await ada.put(`${path}/datastreams/IIIF-MANIFEST`, { ...manifest, items, structures: undefined }));
  const { page, requests } = await visit(`${pid}?page=2`);
  await see(page, 'of 2');
  expect(requests.some((url) => url.endsWith(`${book.members[5].pid};1/info.json`))).toBe(true);
});

test('contents, labels and the direction are edited, and a conflict loses nothing', async () => {
  const leaves = [60, 120, 180, 240].map((grey) => ({ width: 60, height: 90, grey }));
  const scroll = await ada.deposit({ file: file(multiPageTiff(leaves), 'scroll.tif') });
  const { page } = await openAs(openPage(DESK), server, `manage/${scroll.pid}/contents`);
  const fill = async (group, values) => {
    for (const [label, value] of Object.entries(values))
      await field(page.getByRole('group', { name: group }), label).fill(value);
  };
  await press(page, '+ Add an entry');
  await fill('Entry 1', { Title: '<b>Opening</b>' });
  await press(page, 'Add an entry after Entry 1');
  await fill('Entry 2', { Title: 'Verse', Position: '9', Level: '2' });
  await press(page, '+ Add a range');
  await fill('Range 1', { 'First label': 'iii', From: '2' });
  await see(page, 'The last is v.');
  await field(page, 'Reading direction').selectOption('Right to left');
  await press(page, 'Save');
  await see(page, 'Give a number from 1 to 4.');
  await expectAccessible(page);
  await fill('Entry 2', { Position: '3' });
  ok(await ada.put(`${scroll.path}/contents`, { items: [{ label: 'Theirs', page: 1 }] }));
  await press(page, 'Save');
  await page.locator('button[value=insist]').click();
  await see(page, 'The contents are saved');
  expect((await ada.get(`${scroll.path}/contents`)).body).toEqual({
    direction: 'right-to-left',
    items: [{ label: '<b>Opening</b>', page: 1, items: [{ label: 'Verse', page: 3, items: [] }] }],
    pageLabels: ['iii', 'iv', 'v'].map((label, at) => ({ page: at + 2, label })),
  });

  await follow(page, 'View');
  await press(page, 'Two pages');
  await page.keyboard.press('ArrowLeft');
  await isAt(page, 'iii');
  await until(async () => {
    if ((await page.locator('.leaf').count()) < 2) return false;
    const { width, pixel } = await decode(await page.locator('.spread').screenshot());
    return Math.abs(pixel(20, 20)[0] - 180) < 8 && Math.abs(pixel(width - 20, 20)[0] - 120) < 8;
  });
  const leftOf = async (name) => (await page.getByRole('button', { name, exact: true }).boundingBox()).x;
  expect(await leftOf('Next')).toBeLessThan(await leftOf('Previous'));
});

test('under a long title, a link to a hit shows its mark and the whole label of its page', async () => {
  const title = 'A true account of the mills upon the river, '.repeat(6);
  const long = await depositPrintedBook(ada, [['The end'], ['', '', '', '', 'The headrace']], { title });
  ok(await ada.put(`${long.path}/contents`, { pageLabels: [{ page: 2, label: '[Seite 12]' }] }));
  for (const options of [DESK, PHONE]) {
    const { page } = await visit(`detail/${long.pid}?q=headrace`, options);
    await isAt(page, '[Seite 12]');
    expect(await scrolled(page)).toBeGreaterThan(0);
    await marksInk(page);
    expect(await field(page, 'Page').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  }
});
