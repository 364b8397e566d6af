// Totals on an object's page, and the charts, tables and CSV for its team.
import { text } from 'node:stream/consumers';
import sharp from 'sharp';
import {
  expectAccessible,
  field,
  follow,
  intercept,
  openAs,
  press,
  see,
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { prepared } from '../harness/derivatives.js';
import { wav } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';
import { FIREFOX, newPerson, statisticsOf } from '../harness/statistics.js';

const { server, ada, visitor } = suiteServer();
const openPage = suiteBrowser();
const DAY = 24 * 60 * 60 * 1000;

test('looking, zooming and playing are one view, and a link makes a download', async () => {
  const create = { width: 2000, height: 1500, channels: 3, background: 'teal' } as const;
  const map = await ada.deposit({
    title: 'Map',
    file: file(await sharp({ create }).png().toBuffer(), 'map.png'),
  });
  const song = await ada.deposit({ title: 'Song', file: file(wav(), 'song.wav') });
  for (const object of [map, song]) await prepared(ada, object);
  // A headless browser is a robot by its own name.
  const { page, errors } = await openPage({ userAgent: FIREFOX });
  await page.goto(`${server.url}/search`);
  await settled(page);
  expect((await statisticsOf(ada)).series).toEqual([]);

  const tile = page.waitForResponse(/\/iiif\/.*default\.jpg/);
  await page.getByRole('link', { name: 'Map' }).click();
  await tile;
  await see(page, '1 view · 0 downloads');
  await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: 'map.png' }).dblclick()]);
  const sound = page.waitForResponse((response) => response.request().resourceType() === 'media');
  await page.goto(`${server.url}/detail/${song.pid}`);
  await sound;
  await see(page, '1 view · 0 downloads');
  expect((await statisticsOf(ada)).top).toMatchObject([
    { label: 'Map', views: 1, downloads: 1 },
    { label: 'Song', views: 1, downloads: 0 },
  ]);
  expect(errors).toEqual([]);
});

test("a curator reads a Collection's use by period, and takes it away as CSV", async () => {
  const list = await ada.deposit({ title: 'Theses', model: 'Collection' });
  const thesis = (title) => ada.deposit({ title, file: file('words', 'a.txt'), collection: list.pid });
  const [early, late] = [await thesis('<b>Early</b>'), await thesis('Late')];
  for (const [daysAgo, object, times] of [
    [100, early, 4],
    [10, late, 2],
    [3, late, 1],
  ]) {
    await server.instrument('moveClock', -daysAgo * DAY);
    for (let done = 0; done < times; done++)
      ok(await visitor.get(`${object.path}/datastreams/OCTETS`, newPerson()));
  }
  await server.instrument('moveClock', 0);

  const { page } = await openAs(openPage(), server, `manage/${list.pid}/description`);
  const ranking = page.locator('section', { hasText: 'Most used' }).locator('tbody tr');
  const expectRanking = (...rows) =>
    until(async () => (await ranking.allInnerTexts()).join().replace(/\s+/g, ' ') === rows.join());
  await follow(page, 'Statistics');
  await expectRanking('Late 0 3');
  expect(
    await page
      .getByRole('img', { name: /^Downloads from/ })
      .locator('g')
      .count(),
  ).toBe(30);
  await page.getByText('Show as a table').click();
  await expectAccessible(page);

  await follow(page, 'Last 12 months');
  await page.reload();
  await expectRanking('<b>Early</b> 0 4', 'Late 0 3');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('All used objects as CSV').click(),
  ]);
  expect(await text(await download.createReadStream())).toContain(`${early.pid},<b>Early</b>,0,4,`);

  const day = (daysAgo) => new Date(Date.now() - daysAgo * DAY).toISOString().slice(0, 10);
  await field(page, 'First day').fill(day(50));
  await field(page, 'Last day').fill(day(60));
  await press(page, 'Show');
  await see(page, 'The first day must not be after the last.');
  await field(page, 'First day').fill(day(110));
  const mend = await intercept(page, 'GET', /api\/v1\/statistics/, unavailable);
  await press(page, 'Show');
  await page.getByRole('button', { name: 'Try again' }).waitFor();
  await mend();
  await press(page, 'Try again');
  await expectRanking('<b>Early</b> 0 4');
  await page.goBack();
  await expectRanking('<b>Early</b> 0 4', 'Late 0 3');

  const { page: other } = await openAs(openPage(), server, 'my', 'bob');
  await follow(other, 'Statistics');
  await see(other, 'Nothing was viewed or downloaded in this period.');
  const phone = openPage({ locale: 'de-AT', viewport: { width: 360, height: 700 } });
  const { page: admin } = await openAs(phone, server, 'admin/statistics?period=all', 'admin');
  await see(admin, '<b>Early</b>');
  await see(admin, 'Am meisten genutzt');
  expect(await admin.evaluate('document.documentElement.scrollWidth')).toBe(360);
});
