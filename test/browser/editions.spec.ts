import { readFile } from 'node:fs/promises';
import {
  agree,
  expectAccessible,
  field,
  follow,
  intercept,
  losingTheAnswer,
  openAs,
  pidOf,
  press,
  pressAndAgree,
  see,
  seeNo,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { depositMany } from '../harness/lists.js';
import { register, suiteRegistrars } from '../harness/registrars.js';
import { suiteServer } from '../harness/server.js';

const { settings } = await suiteRegistrars();
const { server, visitor, ada } = suiteServer(settings);
const openPage = suiteBrowser();

async function downloaded(page, click) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()]);
  return [download.suggestedFilename(), await readFile(await download.path(), 'utf8')];
}

test('a registered thesis is corrected in a new edition, to which its readers are pointed', async () => {
  const first = await ada.deposit({ title: 'Mills', file: file('First', 'mills.txt') });
  const doi = await register(ada, first);
  const { page } = await openAs(openPage(), server, `manage/${first.pid}/files`);
  await see(page, 'A registered identifier names these files');
  expect(await page.getByRole('button', { name: 'Remove OCTETS' }).count()).toBe(0);
  await expectAccessible(page);
  const restore = await intercept(page, 'POST', '**/editions', losingTheAnswer);
  await pressAndAgree(page, 'New edition');
  await follow(page, 'Go on with the new edition');
  await restore();
  const second = pidOf(page);
  await page
    .getByLabel('Replace OCTETS')
    .setInputFiles({ name: 'mills.txt', mimeType: 'a/b', buffer: Buffer.from('Second') });
  await agree(page);
  await see(page, 'is saved');

  const reader = await openPage();
  await reader.page.goto(`${server.url}/detail/${first.pid}`);
  const [name, text] = await downloaded(reader.page, () =>
    reader.page.getByRole('link', { name: 'BibTeX' }).click(),
  );
  expect([name, text]).toEqual([`${first.pid.replace(':', '_')}.bib`, expect.stringContaining(doi)]);
  await seeNo(reader.page, /edition/i);
  ok(await ada.patch(`objects/${second}`, { state: 'Active' }));
  await reader.page.reload();
  await see(reader.page, 'There is a newer edition');
  await expectAccessible(reader.page);
  await follow(reader.page.locator('.newer'), 'Mills');
  await see(reader.page, doi);
  await seeNo(reader.page, 'There is a newer edition');
  expect([pidOf(reader.page), reader.errors]).toEqual([second, []]);

  await page.reload();
  await pressAndAgree(page, 'New edition');
  await page.waitForURL((url) => !url.pathname.includes(`${second}/`));
  expect((await ada.get(`objects/${pidOf(page)}/datastreams/OCTETS`)).text).toBe('Second');
});

test('a visitor cites some hits and then all, and finds their feed', async () => {
  await depositMany(ada, 3, { fields: { keyword: ['sluice'] } });
  const { page } = await openPage();
  await page.goto(`${server.url}/search?q=sluice`);
  await press(page, 'Select');
  await field(page, 'Select Item 2').check();
  await seeNo(page, 'Change…');
  const restore = await intercept(page, 'GET', '**/citations?*', unavailable);
  await press(page, 'RIS');
  await page.getByRole('alert').waitFor();
  await restore();
  const [name, text] = await downloaded(page, () => press(page, 'RIS'));
  expect([name, text.match(/^TI.*/gm)]).toEqual(['citations.ris', ['TI  - Item 2']]);
  await press(page, 'Select all 3');
  await expectAccessible(page);
  expect(JSON.parse((await downloaded(page, () => press(page, 'CSL JSON')))[1])).toHaveLength(3);
  const feed = await page.getByRole('link', { name: 'Feed' }).getAttribute('href');
  expect((await visitor.get(feed.slice(server.url.length))).text.match(/<entry>/g)).toHaveLength(3);
});
