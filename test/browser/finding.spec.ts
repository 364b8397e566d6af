// The search page: facets, years and chips, by keyboard and on a phone.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  expectAccessible,
  field,
  follow,
  intercept,
  press,
  see,
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { temporaryFolder } from '../harness/files.js';
import { suiteServer, until } from '../harness/server.js';

const SCRINIUM_MODELS = temporaryFolder();
writeFileSync(
  join(SCRINIUM_MODELS, 'Print.yaml'),
  `id: Print
fields:
  - { id: technique, label: { en: Technique, de: Technik }, facet: true, terms: [{ label: { en: Etching, de: Radierung } }] }
`,
);
const { server, ada } = suiteServer({ SCRINIUM_MODELS });
const openPage = suiteBrowser();

test('a reader narrows a search, and the address keeps it', async () => {
  const top = await ada.deposit({ title: 'Fonds', model: 'Collection' });
  const series = await ada.deposit({ title: 'Series', model: 'Collection', collection: top.pid });
  const keyword = Array.from({ length: 55 }, (_, at) => `Term ${at + 10}`);
  for (const [title, place, created, more] of [
    ['Mill', 'Graz', '1850', { keyword: [...keyword, 'Zäune'] }],
    ['Wind mill', 'Linz', '1931/1935', { technique: ['Etching'] }],
    ['Mills', 'Linz', '1975', {}],
    ['Saw mill', 'Wien', '193X', {}],
  ]) {
    const fields = { title: [title], place: [place], created: [created], ...more };
    await ada.deposit({ model: 'Print', collection: series.pid, fields });
  }
  const { page, errors } = await openPage();
  const shows = (...titles) =>
    until(async () => (await page.locator('.cards .title').allInnerTexts()).join() === titles.join());
  const focused = () => page.locator(':focus').innerText();
  const byKeyboard = async (name) => {
    await page.getByRole('link', { name, exact: true }).focus();
    await page.keyboard.press('Enter');
  };

  await page.goto(`${server.url}/search?collection=${top.pid}&q=title:mill&sort=date`);
  await shows('Mill', 'Saw mill', 'Wind mill', 'Mills');
  await byKeyboard('Graz 1');
  await shows('Mill');
  expect(await focused()).toContain('Graz');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  await shows('Mill', 'Wind mill', 'Mills');
  await byKeyboard('1920–1939 1');
  await shows('Wind mill');
  expect(await focused()).toBe('Year');
  await page.reload();
  await shows('Wind mill');
  expect(await page.locator('.filters li').allInnerTexts()).toEqual([
    'Collection: Fonds ×',
    'Year: 1920–1939 ×',
    'Place: Graz ×',
    'Place: Linz ×',
  ]);
  await expectAccessible(page);

  await field(page, 'From').fill('1970');
  await page.keyboard.press('Enter');
  await see(page, 'The first year is after the last.');
  await field(page, 'To').fill('');
  await page.keyboard.press('Enter');
  await shows('Mills');
  await page.goBack();
  await shows('Wind mill');
  expect(await field(page, 'To').inputValue()).toBe('1939');
  await follow(page, 'Remove Year: 1920–1939');
  expect(await page.locator('a[href*="facet="]').count()).toBeGreaterThan(0);
  expect(await page.locator('a[href*="facet="]:not([rel=nofollow])').count()).toBe(0);

  const json = { code: 'too-many-attempts', cause: 'too-many-waiting' };
  const admit = await intercept(page, 'GET', /v1\/objects\?/, (route) =>
    route.fulfill({ status: 429, json }),
  );
  await field(page, 'Search for').fill('mill -wind');
  await page.keyboard.press('Enter');
  await see(page, 'Too many requests from your network');
  await admit();
  await press(page, 'Try again');
  await shows('Mill', 'Mills');

  const stop = await intercept(page, 'GET', /facets\/subject/, unavailable);
  await field(page, 'Search within Subject').fill('zaeu');
  await see(page, 'not available just now');
  await stop();
  await press(page, 'Try again');
  await follow(page, 'Zäune 1');
  await shows('Mill');
  expect(errors.filter((error) => !/429|503/.test(error))).toEqual([]);

  const { page: phone } = await openPage({ viewport: { width: 320, height: 700 }, locale: 'de' });
  await phone.goto(`${server.url}/search?model=Print`);
  await phone.getByText('Eingrenzen').click();
  await follow(phone, 'Radierung 1');
  await see(phone, 'Technik: Radierung');
  await follow(phone, '1933 1');
  await see(phone, 'Jahr: 1933');
  await settled(phone);
  await expectAccessible(phone);
  expect(await phone.evaluate(() => globalThis.document.documentElement.scrollWidth)).toBe(320);
});
