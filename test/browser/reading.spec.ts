// A reader's place is kept, and whatever fails says so and can be tried again.
import { rmSync, writeFileSync } from 'node:fs';
import {
  failUntilPressed,
  field,
  follow,
  intercept,
  openAs,
  press,
  see,
  seeNo,
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { prepared } from '../harness/derivatives.js';
import { pdf } from '../harness/documents.js';
import { depositMany } from '../harness/lists.js';
import { generate, watchedFfmpeg } from '../harness/recordings.js';
import { concept } from '../harness/records.js';
import { markedPicture, record, wav } from '../harness/samples.js';
import { passwordOf, suiteServer, until } from '../harness/server.js';
import { flipByte, storedFile } from '../harness/store.js';

const { ffmpeg, wait } = watchedFfmpeg();
const { server, ada } = suiteServer({ SCRINIUM_FFMPEG: ffmpeg });
const openPage = suiteBrowser();
const jpeg = await markedPicture(1600, 1200).jpeg().toBuffer();
let list, picture, sound;

beforeAll(async () => {
  list = await ada.deposit({
    metadata: record('Sixty', { 'bf:note': concept('What they have in common.') }),
    model: 'Collection',
  });
  await depositMany(ada, 60, { collection: list.pid });
  picture = await prepared(ada, await ada.deposit({ file: file(jpeg, 'mill.jpg') }));
  sound = await prepared(ada, await ada.deposit({ file: file(wav(1), 'wheel.wav') }));
});

async function visit(path, options) {
  const opened = await openPage(options);
  await opened.page.goto(`${server.url}/${path}`);
  return opened;
}

test.each([
  ['result', () => 'search?q=item'],
  ['member', () => `detail/${list.pid}`],
])('Back from the 55th %s returns to it, also after a reload', async (_name, path) => {
  const { page } = await visit(path());
  const cards = page.locator('.cards .title');
  for (const count of [48, 60]) {
    await press(page, 'Show more');
    await until(async () => (await cards.count()) === count);
  }
  await page.waitForURL(/shown=3/);
  for (const reloads of [false, true]) {
    await cards.nth(54).scrollIntoViewIfNeeded();
    const { y } = await cards.nth(54).boundingBox();
    await cards.nth(54).click();
    await page.getByRole('heading', { name: /^Item/ }).waitFor();
    if (reloads) await page.reload();
    await page.goBack();
    await until(
      async () => (await cards.count()) === 60 && Math.abs((await cards.nth(54).boundingBox()).y - y) < 3,
    );
  }
});

test.each([
  [
    'tiles',
    /default\.jpg/,
    () => picture,
    'The picture could not be loaded in full',
    '.stage[aria-busy=false] canvas',
  ],
  [
    "a picture's facts",
    /info\.json/,
    () => picture,
    'The preview could not be loaded',
    '.stage[aria-busy=false] canvas',
  ],
  ['the pages', /pages\?/, () => picture, 'The preview could not be loaded', '.zoom'],
  ['the models', /v1\/models/, () => picture, 'The preview could not be loaded', '.zoom'],
  ['the session', /session$/, () => picture, 'It is not known whether you are signed in', '.terms'],
  ['the description', /description$/, () => picture, 'not available just now', '.terms'],
  ['the relations', /relations$/, () => picture, 'Its relations could not be loaded', '.terms'],
  ['a sound', /OCTETS/, () => sound, 'It could not be played. The server is not available', 'audio'],
  ['a waveform', /WAVEFORM/, () => sound, 'The waveform could not be drawn', '.sound path[d]'],
])(
  'when the request for %s fails, the page says so and tries again',
  async (_name, url, object, words, shown) => {
    const { page } = await openPage();
    await failUntilPressed(page, url);
    await page.goto(`${server.url}/detail/${object().pid}`);
    await see(page, words);
    await seeNo(page, /Preparing|Raw words/);
    await press(page, 'Try again');
    await page.locator(shown).first().waitFor();
    await seeNo(page, words);
  },
);

test('"Show more" that fails says so, and a search that hangs shows no older hits', async () => {
  const { page } = await openPage();
  await page.clock.install();
  await page.goto(`${server.url}/search?q=item`);
  const stop = await intercept(page, 'GET', /cursor=/, unavailable);
  await press(page, 'Show more');
  await see(page.locator('.more'), 'not available just now');
  await stop();
  await press(page, 'Show more');
  await until(async () => (await page.locator('.cards .title').count()) === 48);

  let hangs = true;
  await intercept(page, 'GET', /objects\?.*q=sixty/, (route) => hangs || route.fallback());
  await field(page, 'Search for').fill('sixty');
  await page.keyboard.press('Enter');
  await see(page, 'Searching…');
  expect(await page.locator('.cards').count()).toBe(0);
  await page.clock.fastForward(10_000);
  await see(page, 'This is taking longer than usual.');
  hangs = false;
  await press(page, 'Try again');
  await see(page, '1 object');
});

test('a video that is being converted says so, and plays when it is', async () => {
  const bytes = generate('a.avi', '-f lavfi -i color=red:64x48:25:1 -c:v mpeg4');
  writeFileSync(wait, '');
  const { pid } = await ada.deposit({ file: file(bytes, 'reel.avi') });
  const { page } = await visit(`detail/${pid}`);
  await see(page, 'still being converted');
  rmSync(wait);
  await page.locator('video').waitFor();
});

test('signing in comes back to the page, and from an embed does so in a new tab', async () => {
  const pages = await pdf(Array.from({ length: 8 }, (_, at) => `Page ${at + 1}`));
  const { pid } = await ada.deposit({ file: file(pages), rights: { access: 'restricted' } });
  const signInOn = async (page) => {
    await field(page, 'User name').fill('ada');
    await field(page, 'Password').fill(passwordOf('ada'));
    await page.keyboard.press('Enter');
    await page.waitForURL(`${server.url}/detail/${pid}?page=7`);
    expect(await field(page, 'Page').inputValue()).toBe('7');
  };
  const { page } = await visit(`${pid}?page=7`);
  await follow(page.getByRole('banner'), 'Sign in');
  await field(page, 'Password').waitFor();
  await page.reload();
  await signInOn(page);

  const embed = (await visit(`embed/${pid}?page=7`)).page;
  const [tab] = await Promise.all([embed.context().waitForEvent('page'), follow(embed, 'Sign in')]);
  await signInOn(tab);
  expect(embed.url()).toBe(`${server.url}/embed/${pid}?page=7`);
  await tab.goto(`${server.url}/sign-in?next=//localhost:1/`);
  await tab.waitForURL(`${server.url}/`);
});

test("a refusal is a page in a librarian's words, wherever the browser went", async () => {
  const damaged = await ada.deposit({ file: file('Ledger', 'ledger.txt') });
  flipByte(storedFile(server, damaged.pid, 'datastreams/OCTETS'));
  ok(await ada.post(`${damaged.path}/fixity`));
  const broken = await ada.deposit({ file: file(jpeg.subarray(0, 40), 'broken.jpg') });
  const { page } = await openAs(openPage(), server, `manage/${damaged.pid}/preservation`);
  await press(page, 'Add it');
  await see(page, 'Fill this in.');
  await follow(page, 'Download package');
  await see(page, 'The stored copy is damaged, so it is not given out.');
  await press(page, 'Go back');
  await see(page, 'Fixity and formats');

  expect((await page.goto(`${server.url}/a/b`)).status()).toBe(404);
  await see(page, 'There is nothing at this address');
  await follow(page, 'Search the repository');
  await field(page, 'Search for').waitFor();
  await page.goto(`${server.url}/detail/${broken.pid}`);
  await see(page, 'its file is damaged or incomplete');
  expect(await page.locator('main').innerText()).not.toMatch(/vips|premature|decode/i);
});

test('the small things: focus, filters on a phone, descriptions above cards, named relations, and the shelves', async () => {
  ok(await ada.post(`${picture.path}/relations`, { predicate: 'references', object: sound.pid }));
  await depositMany(ada, 25, { model: 'Collection' });
  const { page, errors } = await visit('', { viewport: { width: 360, height: 700 } });
  const recent = page.locator('section', { hasText: 'Recently added' }).locator('.cards li');
  await until(async () => (await recent.count()) === 12);
  expect((await recent.allInnerTexts()).join()).not.toContain('Collection');
  await field(page, 'Search for').fill('item');
  await page.keyboard.press('Enter');
  await see(page, 'Narrow down');
  expect(
    await page
      .locator('main')
      .evaluate((main) => [main.matches(':focus'), globalThis.getComputedStyle(main).outlineStyle]),
  ).toEqual([true, 'none']);

  await page.goto(`${server.url}/search?collection=${list.pid}`);
  await see(page, '60 objects');
  await follow(page, 'Remove Collection: Sixty');
  await page.waitForURL(/search$/);
  await page.goto(`${server.url}/detail/${list.pid}`);
  const topOf = async (locator) => (await locator.first().boundingBox()).y;
  await page.locator('.cards').waitFor();
  expect(await topOf(page.getByText('What they have in common.'))).toBeLessThan(
    await topOf(page.locator('.cards')),
  );
  await page.goto(`${server.url}/detail/${picture.pid}`);
  await page.locator('.terms').getByRole('link', { name: 'wheel.wav' }).waitFor();
  expect(await page.getByText(/^<iframe/).textContent()).toContain('width="100%"');
  await settled(page);
  expect(errors).toEqual([]);
});
