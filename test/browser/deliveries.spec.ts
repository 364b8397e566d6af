import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { folderOf, zipOf } from '../harness/bags.js';
import {
  choose,
  chooseFiles,
  expectAccessible,
  field,
  intercept,
  losingTheAnswer,
  openAs,
  pidOf,
  press,
  pressAndAgree,
  see,
  seeNo,
  suiteBrowser,
} from '../harness/browser.js';
import { ok } from '../harness/client.js';
import { alto, mets } from '../harness/deliveries.js';
import { allOf, hits } from '../harness/lists.js';
import { markedPicture, wav } from '../harness/samples.js';
import { suiteServer } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();
const depositPage = () => openAs(openPage(), server, 'deposit');

test('a folder of folders is offered as a dataset, and is browsed as a tree and downloaded', async () => {
  const folder = folderOf({
    'raw/2023/data.csv': 'year\n2023\n',
    'raw/2024/data.csv': 'year\n2024\n',
    'notes.txt': 'About',
  });
  const { page, errors } = await depositPage();
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await see(page, 'Nothing stands in the way');
  await pressAndAgree(page, 'Publish');
  await page.getByRole('heading', { name: basename(folder) }).waitFor();
  await see(page, '3 files · 25 bytes');
  await expectAccessible(page);

  const link = (name) => page.getByRole('link', { name, exact: true });
  await press(page, '2023');
  await page.reload();
  await link('Download raw/2024/data.csv').waitFor();
  expect(await link('data.csv').count()).toBe(1);
  const [download] = await Promise.all([page.waitForEvent('download'), link('Download all as ZIP').click()]);
  expect(readFileSync(await download.path(), 'latin1')).toMatch(/^PK.*raw\/2023\/data\.csv/s);
  await link('data.csv').click();
  await page.getByRole('heading', { name: 'raw/2024/data.csv' }).waitFor();
  await page.goBack();
  await press(page, 'Show as tiles');
  await see(page, '3 members');
  expect(errors).toEqual([]);
});

test('an archive is taken as a book once its faults are accepted, and a lost answer makes no second one', async () => {
  const zip = await zipOf({
    'mets.xml': mets([{ hrefs: ['1.jpg', '1.xml'] }, { hrefs: ['2.jpg'] }]),
    '1.jpg': await markedPicture().jpeg().toBuffer(),
    '1.xml': alto('tidal'),
    'stray.txt': 'Left over',
  });
  const { page } = await depositPage();
  await chooseFiles(page, { 'mill.zip': zip });
  await choose(page, 'A digitised book');
  for (const text of ['The mill book', '2 pages, 1 with text', 'Page 2 · 2.jpg', 'stray.txt'])
    await see(page, text);
  await press(page, 'Publish');
  await see(page, 'The report has found faults');
  await expectAccessible(page);
  await field(page, 'Store it despite this fault').check();
  await seeNo(page, 'The report has found faults');
  await field(page, 'Keywords').fill('quern');
  const mend = await intercept(page, 'POST', '**/deliveries', losingTheAnswer);
  await pressAndAgree(page, 'Publish');
  await page.locator('.action-bar [role=alert]').waitFor();
  await mend();
  await pressAndAgree(page, 'Publish');
  await page.getByRole('heading', { name: 'The mill book' }).waitFor();
  expect(await hits(ada, 'quern')).toEqual([pidOf(page)]);
});

test('captions go with their recording, as a separate object and in a Container', async () => {
  const files = { 'talk.wav': wav(), 'talk.de.srt': '1\n00:00:00,000 --> 00:00:01,000\nGuten Morgen\n' };
  const captionsOf = async (pid) =>
    ok(await ada.get(`objects/${pid}`)).body.datastreams.find(({ id }) => id === 'CAPTIONS').filename;
  const { page } = await depositPage();
  await chooseFiles(page, files);
  for (const text of ['Captions of talk.wav', '2 files have arrived']) await see(page, text);
  await pressAndAgree(page, 'Publish');
  await page.waitForURL(/detail/);
  expect(await captionsOf(pidOf(page))).toBe('talk.de.srt');

  await page.goto(`${server.url}/deposit`);
  await chooseFiles(page, { ...files, 'consent.txt': 'Agreed' });
  await see(page, '3 files have arrived');
  await choose(page, 'One container');
  await field(page, 'Title').fill('The interview');
  await pressAndAgree(page, 'Publish');
  await page.waitForURL(/detail/);
  const members = await allOf(ada, `objects/${pidOf(page)}/members`);
  expect([members.length, await captionsOf(members[1].pid)]).toEqual([2, 'talk.de.srt']);
});
