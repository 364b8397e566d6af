// A deposit the second time: after a reload, in another tab, on another device, and when an answer is lost.
import { join } from 'node:path';
import {
  agree,
  choose,
  chooseFiles,
  field,
  follow,
  holdRequests,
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
import { allOf } from '../harness/lists.js';
import { writeFiles } from '../harness/moving.js';
import { CC_BY } from '../harness/records.js';
import { markedPicture } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const { server, visitor } = suiteServer();
const openPage = suiteBrowser();
const jpeg = await markedPicture().jpeg().toBuffer();
const OBJECTS = '**/api/v1/objects';
const named = (count, name, content) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [name(at + 1), content ?? `Words ${at + 1}`]));

let accounts = 0;
/** For an account of its own, so that its lists hold only what the test has made. */
async function depositPage() {
  const username = `user${++accounts}`;
  const client = await server.addUser(username);
  const open = (path) => openAs(openPage(), server, path, username);
  const objects = () => allOf(client, `objects?owner=${username}&sort=title`);
  return { ...(await open('deposit')), client, open, objects };
}

async function addFiles(page, files, total = Object.keys(files).length) {
  await chooseFiles(page, files);
  await see(page, new RegExp(`^${total} files? ha(s|ve) arrived`));
}

test('what was typed stays in view and counts, when files come and go', async () => {
  const { page, client } = await depositPage();
  const shared = page.locator('.choices');
  await addFiles(page, { 'a.txt': 'a' });
  await field(shared, 'Title').fill('Letters');
  await field(page, 'Given name').fill('Mill');
  await field(page, 'Family name').fill('Society');
  await field(page, 'An organisation').check();
  expect(await field(page, 'Name').inputValue()).toBe('Mill Society');
  await addFiles(page, { 'b.txt': 'b' }, 2);
  expect(await field(shared, 'Title').inputValue()).toBe('Letters');

  const own = field(page, 'b.txt');
  await press(own, 'Give it a description of its own');
  await field(own, 'Keywords').fill('own');
  await press(page, 'Remove a.txt');
  await field(shared, 'Licence').click();
  await page.getByRole('option', { name: /^CC BY 4\.0/ }).click();
  await page.reload();
  expect(await field(own, 'Keywords').inputValue()).toBe('own');
  await see(page, '1 file has arrived');
  await pressAndAgree(page, 'Publish');
  await see(page, 'It is published');
  expect((await client.get(`objects/${pidOf(page)}/description`)).body).toMatchObject({
    titles: [{ value: 'Letters' }],
    people: [{ name: 'Mill Society' }],
    keywords: ['own'],
    licences: [CC_BY],
  });
  await page.goBack();
  await page.goForward();
  await see(page, 'Cite');
});

test.each([
  ['a file', (page) => addFiles(page, { 'deed.txt': 'Deed' })],
  ['a collection', (page) => choose(page, 'A collection')],
])(
  'after a lost answer, %s that was published is said to be, and gets the later choices',
  async (_name, begin) => {
    const { page, objects } = await depositPage();
    await begin(page);
    await field(page, 'Title').fill('Deed');
    const stop = await intercept(page, 'POST', OBJECTS, losingTheAnswer);
    await pressAndAgree(page, 'Publish');
    await see(page, 'The server cannot be reached');
    await stop();
    await choose(page, 'Restricted');
    await field(page, 'Title').fill('Sealed deed');
    await press(page, 'Save as a draft');
    await see(page, /went through after all, and made Deed\. It is published.*Everyone can see/);
    await press(page, 'Apply my present choices to it');
    await see(page, 'This is a draft');
    expect(await objects()).toMatchObject([
      { label: 'Sealed deed', state: 'Inactive', access: 'restricted' },
    ]);
  },
);

test('after a lost answer, the same choices again make one object and ask nothing', async () => {
  const { page, objects } = await depositPage();
  await addFiles(page, { 'deed.txt': 'Deed' });
  const stop = await intercept(page, 'POST', OBJECTS, losingTheAnswer);
  await press(page, 'Save as a draft');
  await see(page, 'The server cannot be reached');
  await stop();
  await press(page, 'Save as a draft');
  await see(page, 'This is a draft');
  expect(await objects()).toHaveLength(1);
});

test('after a lost answer, a link is corrected, but a book of other pages is only said to exist', async () => {
  const { page, client, objects } = await depositPage();
  const publishUnheard = async () => {
    const stop = await intercept(page, 'POST', OBJECTS, losingTheAnswer);
    await pressAndAgree(page, 'Publish');
    await see(page, 'The server cannot be reached');
    await stop();
  };
  const list = await client.deposit({ title: 'A list', model: 'Collection' });
  await page.reload();
  await choose(page, 'A link');
  await field(page, 'Title').fill('Link');
  await field(page, 'Web address').fill('https://example.org/wrong');
  await field(page, 'Add to a collection').selectOption(list.pid);
  await publishUnheard();
  await field(page, 'Web address').fill('https://example.org/right');
  await field(page, 'Add to a collection').selectOption('');
  await pressAndAgree(page, 'Publish');
  await press(page, 'Apply my present choices to it');
  await page.waitForURL('**/detail/*');
  expect((await client.get(`objects/${pidOf(page)}/datastreams/LINK`)).headers.location).toBe(
    'https://example.org/right',
  );
  expect((await client.get(`${list.path}/members`)).body.total).toBe(0);

  await follow(page, 'Deposit');
  await addFiles(
    page,
    named(3, (n) => `${n}.jpg`, jpeg),
  );
  await choose(page, 'One book');
  await field(page, 'Title').fill('Book');
  await publishUnheard();
  await press(page, 'Remove 3.jpg');
  await pressAndAgree(page, 'Publish');
  await see(page, 'or has other files, than you have chosen since');
  await press(page, 'Withdraw to a draft');
  await see(page, '1 object is stored: 1 not published.');
  expect((await objects()).find(({ label }) => label === 'Book').state).toBe('Inactive');
});

test('an upload belongs to the deposit that began it, on any device', async () => {
  const { page, open, objects, client } = await depositPage();
  await addFiles(page, { 'sealed.txt': 'Sealed' });
  await choose(page, 'Embargoed');
  await field(page, 'Opens on').fill('2999-01-01');
  await until(async () =>
    JSON.stringify(
      (await client.get(`deposits/${new URL(page.url()).searchParams.get('id')}`)).body,
    ).includes('2999-01-01'),
  );

  const other = (await open('deposit')).page;
  await addFiles(other, { 'open.txt': 'Open' });
  await pressAndAgree(other, 'Publish');
  await other.waitForURL('**/detail/*');
  expect(await objects()).toMatchObject([{ label: 'open' }]);
  await follow(other, 'My objects');
  await follow(other, 'Go on with sealed.txt');
  expect(await field(other, 'Opens on').inputValue()).toBe('2999-01-01');
  await field(other, 'Keywords').fill('from the other');
  await follow(other, 'My objects');
  await see(other, '1 file to store');

  await until(async () =>
    JSON.stringify(
      (await client.get(`deposits/${new URL(page.url()).searchParams.get('id')}`)).body,
    ).includes('from the other'),
  );
  await field(page, 'Title').fill('Sealed');
  await see(page, 'in another tab or on another device');
  await press(page, 'Go on with what is here');
  await seeNo(page, 'in another tab or on another device');
  expect(await pressAndAgree(page, 'Publish')).toContain('closed until 1 January 2999');
  await page.waitForURL('**/detail/*');
  expect(await objects()).toMatchObject([
    { access: 'open' },
    { label: 'Sealed', openFrom: '2999-01-01T00:00:00Z' },
  ]);
  expect((await client.get(`objects/${pidOf(page)}/description`)).body.keywords).toEqual([]);
});

test('two tabs make two objects, and a double click one each', async () => {
  const { page, objects, errors } = await depositPage();
  const second = await page.context().newPage();
  await second.goto(`${server.url}/deposit`);
  for (const [at, tab] of [page, second].entries()) {
    await choose(tab, 'A collection');
    await field(tab, 'Title').fill(`Tab ${at + 1}`);
    await field(tab, 'Title').press('Enter');
  }
  await page.getByRole('button', { name: 'Publish' }).dblclick();
  await page.locator('dialog button[value=yes]').dblclick();
  await second.getByRole('button', { name: 'Save as a draft' }).dblclick();
  for (const tab of [page, second]) await tab.waitForURL('**/detail/*');
  expect([await objects(), errors]).toMatchObject([
    [
      { label: 'Tab 1', state: 'Active' },
      { label: 'Tab 2', state: 'Inactive' },
    ],
    [],
  ]);
});

test('after a reload, the files that are missing are named, and the book keeps its order', async () => {
  const { page, client } = await depositPage();
  const folder = writeFiles(named(12, (n) => `${n}.jpg`, jpeg));
  const uploads = await holdRequests(page, 'PATCH', '**/uploads/*', 4);
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await choose(page, 'One book');
  await field(page, 'Title').fill('Herbal');
  await see(page, '4 of 12 arrived');
  await page.reload();
  await see(page, /8 files are still missing: .*7\.jpg.* and 3 more/);
  await uploads.release();
  await page
    .getByLabel('Choose files')
    .setInputFiles([12, 11, 10, 9, 8, 7, 6, 5, 4, 3].map((n) => join(folder, `${n}.jpg`)));
  await see(page, '12 files have arrived');
  expect(await pressAndAgree(page, 'Publish')).toContain('One book of 12 pages');
  await page.waitForURL('**/detail/*');
  const members = await allOf(client, `objects/${pidOf(page)}/members?`);
  expect(members.map(({ label }) => Number(label))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  await follow(page, 'My objects');
  await page.getByRole('heading', { name: 'My objects' }).waitFor();
  await page.locator('.cards').waitFor();
  expect([
    await page.locator('.cards .title').allInnerTexts(),
    (await client.get('uploads')).body.total,
  ]).toEqual([['Herbal'], 0]);
});

test('storing goes on when the page is left, and after a reload it is resumed from My objects', async () => {
  const { page, objects } = await depositPage();
  await addFiles(
    page,
    named(9, (n) => `${n}.txt`),
  );
  let count = 0;
  const waiting = [];
  const stop = await intercept(page, 'POST', OBJECTS, (route) =>
    ++count === 3 ? waiting.push(route) : count === 6 ? route.fetch() : route.fallback(),
  );
  await pressAndAgree(page, 'Publish');
  await see(page, 'Storing 3 of 9');
  await follow(page, 'My objects');
  await see(page, 'Unfinished deposits');
  await until(() => waiting.length > 0);
  await waiting[0].fallback();
  await see(page, 'Storing 6 of 9');
  await until(async () => (await objects()).length === 6);
  await page.reload();
  await stop();
  await page.getByRole('link', { name: /^Go on with/ }).click();
  await see(page, '6 objects are stored: 6 published and open.');
  await see(page, '3 files have arrived');
  await press(page, 'Save as a draft');
  await see(page, '9 objects are stored: 6 published and open, 3 not published.');
  await seeNo(page, 'Unfinished deposits');
  expect((await objects()).map(({ label }) => label).join('')).toBe('123456789');
});

test('a page that is cut short is warned of before publishing, and has a placeholder after', async () => {
  const { page } = await depositPage();
  await addFiles(page, {
    '1.jpg': jpeg,
    '2.jpg': jpeg.subarray(0, 40),
    '3.jpg': jpeg.subarray(0, jpeg.length - 400),
    '4.jpg': jpeg,
    '5.jpg': '',
  });
  await choose(page, 'One book');
  await field(page, 'Title').fill('Torn');
  await press(page, 'Publish');
  await see(page, /A page must be a picture.*empty.*5\.jpg/);
  await press(page, 'Remove 5.jpg');
  expect(await pressAndAgree(page, 'Publish')).toContain(
    '2 files are empty, damaged or incomplete, and cannot be shown: 2.jpg and 3.jpg',
  );
  await see(page, 'of 4');
  for (const number of ['2', '3']) {
    await field(page, 'Page').fill(number);
    await see(page, 'its file is damaged or incomplete');
  }
  await press(page, 'Next');
  await page.locator('.zoom canvas').first().waitFor();
  expect((await visitor.get(`/iiif/3/${pidOf(page)}/manifest`)).body.items[1]).toMatchObject({
    label: { none: ['2'] },
    items: [],
  });
});

test('1,000 files are listed a page at a time, below the choices, and are thrown away whole', async () => {
  const { page, client } = await depositPage();
  const uploads = await holdRequests(page, 'POST', '**/uploads', 6);
  await chooseFiles(
    page,
    named(1000, (n) => `${n}.txt`),
  );
  await see(page, '6 of 1,000 arrived');
  expect(await page.locator('.upload').count()).toBe(20);
  await field(page, 'Page').fill('50');
  await field(page, '1000.txt').scrollIntoViewIfNeeded();
  const bar = await page.getByText('1,000 objects · Open').boundingBox();
  expect(bar.y + bar.height).toBeLessThan(page.viewportSize().height);

  await follow(page, 'My objects');
  await see(page, '1,000 files to store');
  await press(page, 'Throw away');
  expect(await agree(page)).toContain('its 1,000 files are removed');
  await seeNo(page, 'Unfinished deposits');
  expect([(await client.get('uploads')).body.total, (await client.get('deposits')).body.items]).toEqual([
    0,
    [],
  ]);
  await page.goBack();
  await see(page, 'This deposit is finished, or was thrown away.');
  await follow(page, 'New deposit');
  await uploads.release();
  await addFiles(
    page,
    named(2, (n) => `${n}.txt`),
  );
  await pressAndAgree(page, 'Remove all');
  await until(async () => (await page.locator('.upload').count()) === 0);
});
