import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { findBrowser } from '../harness/find-browser.js';
import { writeFiles } from '../harness/moving.js';
import { markedPicture } from '../harness/samples.js';
import { passwordOf, suiteServer, until } from '../harness/server.js';

const { server, visitor } = suiteServer();
let browser;

beforeAll(async () => {
  browser = await puppeteer.launch({
    browser: 'firefox',
    protocol: 'webDriverBiDi',
    executablePath: findBrowser('FIREFOX', ['firefox-esr', 'firefox']),
    extraPrefsFirefox: { 'intl.accept_languages': 'en-GB' },
  });
});
afterAll(() => browser?.close());

test('in Firefox, pictures are deposited as a book across a reload, and its pages are turned and zoomed', async () => {
  const jpeg = await markedPicture(1600, 1200).jpeg().toBuffer();
  const folder = writeFiles({ '1.jpg': jpeg, '2.jpg': jpeg });
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  // The page asks before a reload while its last change is not yet saved.
  page.on('dialog', (dialog) => dialog.accept());
  const see = (text) =>
    until(async () => (await page.$eval('body', (body) => body.innerText)).includes(text));
  const click = (selector) => page.locator(selector).click();
  await page.setViewport({ width: 1280, height: 900 });
  await page.goto(`${server.url}/deposit`);
  await page.locator('[name=username]').fill('ada');
  await page.locator('[name=password]').fill(passwordOf('ada'));
  await page.keyboard.press('Enter');

  await (
    await page.waitForSelector('[type=file][multiple]')
  ).uploadFile(join(folder, '2.jpg'), join(folder, '1.jpg'));
  await see('2 files have arrived');
  await click('::-p-text(One book)');
  await page.locator('::-p-xpath(//input[@id=//label[.="Title"]/@for])').fill('Herbal');
  await page.reload();
  await see('One book of 2 pages');
  await see('2 files have arrived');
  await click('button[value=publish]');
  await click('dialog button[value=yes]');
  await see('It is published');
  expect((await visitor.get('objects?model=Book')).body.items).toMatchObject([{ label: 'Herbal' }]);

  const cornerAlpha = () =>
    page.$eval('.zoom canvas', (canvas) => canvas.getContext('2d').getImageData(5, 5, 1, 1).data[3]);
  await click('.pager button:last-child');
  await until(() =>
    page.evaluate(() =>
      globalThis.performance
        .getEntriesByType('resource')
        .some(({ name }) => /o:3;1\/.*default\.jpg/.test(name)),
    ),
  );
  await page.waitForSelector('.stage[aria-busy=false] canvas');
  expect(await cornerAlpha()).toBe(0);
  await click('[aria-label="Zoom in"]');
  await until(async () => (await cornerAlpha()) === 255);
  expect(errors).toEqual([]);
});
