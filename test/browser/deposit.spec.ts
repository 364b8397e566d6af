import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  agree,
  chooseFiles,
  expectAccessible,
  field,
  openAs,
  pidOf,
  press,
  pressAndAgree,
  see,
  settled,
  suiteBrowser,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { pdf } from '../harness/documents.js';
import { hash, temporaryFolder } from '../harness/files.js';
import { pdfInFont } from '../harness/fonts.js';
import { hits } from '../harness/lists.js';
import { markedPicture, wav } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';
import { bytesOnDisk } from '../harness/tus.js';

const { server, visitor, ada, bob } = suiteServer();
const openPage = suiteBrowser();
const jpeg = await markedPicture(1600, 1200).jpeg().toBuffer();

async function seePreviews(page, count) {
  const images = page.locator('.upload img');
  await until(async () => (await images.count()) === count);
  for (const image of await images.all()) {
    await image.scrollIntoViewIfNeeded();
    await until(() => image.evaluate(({ naturalWidth }) => naturalWidth > 0));
  }
}

const depositPage = () => openAs(openPage(), server, 'deposit');

test('a picture, a sound and a PDF are deposited as a batch, then found, zoomed, played and turned', async () => {
  const { page, errors, requests } = await depositPage();
  const files = { 'mill.jpg': jpeg, 'wheel.wav': wav(3), 'report.pdf': await pdf(['One', 'Two']) };
  await chooseFiles(page, files);
  for (const type of ['image/jpeg', 'audio/wav', 'application/pdf']) await see(page, type);
  await field(field(page, 'mill.jpg'), 'Its own title').fill('The old mill');
  await field(page, 'Family name').fill('Surveyor');
  await press(page, 'Details of People and organisations');
  await field(page, 'ORCID').fill('0000-0000-0000-0002');
  await field(page, 'Keywords').fill('water; power');
  await field(page, 'Created').fill('1931');
  await press(page, 'Publish');
  await see(page, 'is not an ORCID');
  await expectAccessible(page);
  await page.reload();
  await field(page, 'ORCID').fill('0000-0000-0000-0001');
  await seePreviews(page, 3);
  await press(page, 'Publish');
  await page.getByRole('dialog').waitFor();
  await expectAccessible(page);
  expect(await agree(page)).toMatch(/3 objects: anyone.*Everyone can see and download/s);
  await see(page, '3 objects are stored: 3 published and open.');

  await page.getByRole('link', { name: 'Search' }).click();
  await field(page, 'Search for').fill('surveyor power');
  await page.keyboard.press('Enter');
  await page.waitForURL(/q=surveyor/);
  await page.getByRole('link', { name: 'Picture 1' }).click();
  await page.waitForURL(/model%3APicture/);
  await page.reload();
  await see(page, '1 object');
  await page.getByRole('link', { name: 'The old mill' }).click();
  await page.locator('.stage[aria-busy=false]').waitFor();
  const picture = () =>
    page
      .locator('.zoom canvas')
      .first()
      .evaluate((canvas) => canvas.getContext('2d').getImageData(5, 5, 1, 1).data[3]);
  expect(await picture()).toBe(0);
  await press(page, 'Zoom in');
  await until(async () => (await picture()) === 255);

  await page.goto(`${server.url}/${(await hits(visitor, 'wheel'))[0]}`);
  await page.locator('.sound path[d]').first().waitFor();
  await page.locator('audio').evaluate((audio) => audio.play());
  await until(() => page.locator('audio').evaluate((audio) => audio.currentTime > 0.2));

  await page.goto(`${server.url}/${(await hits(visitor, 'report'))[0]}`);
  await press(page, 'Next');
  await until(() => requests.some((url) => /;2\/.*default\.jpg/.test(url)));
  expect([errors, requests.filter((url) => !url.startsWith(server.url) && !url.startsWith('data:'))]).toEqual(
    [[], []],
  );
});

test('an upload goes on after a reload and after a restart, with only the rest', async () => {
  const bytes = randomBytes(3_000_000);
  const path = join(temporaryFolder(), 'tape.bin');
  writeFileSync(path, bytes);
  const { page } = await depositPage();
  const offsets = [];
  page.on(
    'request',
    (request) => request.method() === 'PATCH' && offsets.push(Number(request.headers()['upload-offset'])),
  );
  const network = await page.context().newCDPSession(page);
  await network.send('Network.enable');
  const limit = (uploadThroughput) =>
    network.send('Network.emulateNetworkConditions', {
      offline: false,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput,
    });
  const arrived = async () => {
    const [upload] = (await ada.get('uploads')).body.items;
    return upload ? bytesOnDisk(server, upload.id) : 0;
  };
  await limit(200_000);
  await page.getByLabel('Choose files').setInputFiles(path);
  await field(page, 'Title').fill('Tape');
  await until(async () => (await arrived()) > 200_000);
  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await see(page, 'Choose this file again');
  await press(page, 'Publish');
  await see(page, '1 file has not arrived in full: tape.bin');

  await page.getByLabel('Choose files').setInputFiles(path);
  await until(() => offsets.length === 2);
  expect(offsets[1]).toBeGreaterThan(100_000);
  await server.stop('SIGKILL');
  await see(page, 'Trying again');
  await limit(-1);
  server.settings.SCRINIUM_PORT = new URL(server.url).port;
  await server.start();
  await see(page, 'application/octet-stream');
  expect(offsets.at(-1)).toBeGreaterThanOrEqual(offsets[1]);
  await pressAndAgree(page, 'Publish');
  await page.waitForURL('**/detail/*');
  expect((await ada.get(`objects/${pidOf(page)}`)).body).toMatchObject({
    label: 'Tape',
    datastreams: [{ digest: `sha512:${hash(bytes)}` }, {}],
  });
});

test('a folder becomes a restricted book, as a draft first, and a visitor is refused it', async () => {
  const folder = join(temporaryFolder(), 'herbal');
  mkdirSync(folder);
  for (const name of ['p10.jpg', 'p2.jpg', '.DS_Store']) writeFileSync(join(folder, name), jpeg);
  const { page, errors } = await depositPage();
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await seePreviews(page, 2);
  await page.getByRole('radio', { name: 'One book' }).check();
  await field(page, 'Title').fill('Herbal');
  await page.getByRole('radio', { name: 'Restricted' }).check();
  await press(page, '+ Add person or group');
  await field(page, 'User name').fill('bob');
  await press(page, 'Save as a draft');
  await see(page, 'This is a draft');
  await settled(page);
  const pid = pidOf(page);
  expect(await visitor.status(`objects/${pid}`)).toBe(404);
  expect(await pressAndAgree(page, 'Publish')).toMatch(/Its 2 members are published with it.*restricted/s);
  await page.getByText('This is a draft').waitFor({ state: 'detached' });

  const { items } = (await bob.get(`objects/${pid}/members`)).body;
  expect(items.map(({ label }) => label)).toEqual(['p2', 'p10']);
  const content = `/api/v1/objects/${items[0].pid}/datastreams/OCTETS`;
  expect(await bob.status(content)).toBe(200);
  await press(page, 'Sign out');
  await page.getByRole('link', { name: 'Sign in' }).waitFor();
  await page.goto(`${server.url}/detail/${pid}`);
  await see(page, 'The content is restricted.');
  await see(page, 'Cite');
  await expectAccessible(page);
  expect([errors, (await page.request.get(server.url + content)).status()]).toEqual([[], 401]);
});

test.each([
  ['A link', 'Resource', 'Web address'],
  ['A collection', 'Collection', 'Keywords'],
  ['A physical object', 'PhysicalObject', 'Kept at'],
])('%s is made without a file', async (name, model, label) => {
  const { page, errors } = await depositPage();
  await page.getByRole('radio', { name }).check();
  await field(page, 'Title').fill(name);
  await field(page, label).fill('https://example.org/');
  await pressAndAgree(page, 'Publish');
  await page.waitForURL('**/detail/*');
  await see(page, 'Cite');
  expect([(await visitor.get(`objects/${pidOf(page)}`)).body.model, errors]).toEqual([model, []]);
});

test("a PDF's page says that its preview lacks text, and links its DOI once", async () => {
  const { page, errors } = await openPage();
  const { pid } = await ada.deposit({ file: file(await pdfInFont('Rare', ['A', 'uni0530'])) });
  ok(await ada.post(`/api/object/${pid}/id/add?doi=10.5555/rare`));
  await page.goto(`${server.url}/detail/${pid}`);
  await see(page, /Some text is missing from this preview.*: Rare\./);
  const link = page.getByRole('link', { name: 'doi:10.5555/rare' });
  expect(await link.getAttribute('href')).toBe('https://doi.org/10.5555/rare');
  expect(await page.getByText('doi:10.5555/rare').count()).toBe(1);
  await expectAccessible(page);
  expect(errors).toEqual([]);
});
