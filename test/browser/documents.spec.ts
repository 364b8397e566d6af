import { zipOf } from '../harness/bags.js';
import {
  expectAccessible,
  field,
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
import { addMembers } from '../harness/lists.js';
import { docx, srt, warcRecord } from '../harness/office.js';
import { searchable } from '../harness/printed-book.js';
import { generate } from '../harness/recordings.js';
import { RESTRICTED, wav } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();
const deposit = (bytes, name, more = {}) => ada.deposit({ file: file(bytes, name), ...more });
const LINES = Array.from({ length: 60 }, (_, at) =>
  at === 40 ? 'The barrage &lt;b&gt; broke' : `Line ${at}`,
);

async function visit({ pid }, query = '') {
  const opened = await openPage();
  await opened.page.goto(`${server.url}/detail/${pid}?${query}`);
  await settled(opened.page);
  return opened;
}

/** Whether it shows in the list that scrolls around it. */
const isInView = (locator) =>
  locator.evaluate((element) => {
    const own = element.getBoundingClientRect();
    const frame = element.closest('.scrolls').getBoundingClientRect();
    return own.height > 0 && own.top >= frame.top - 1 && own.bottom <= frame.bottom + 1;
  });
const playerOf = (page) => page.locator('audio, video');
const comesTo = (page, second) =>
  until(async () => (await playerOf(page).evaluate(({ currentTime }) => currentTime)) === second);

test('a document opens at its hit, and goes to the next and to any section', async () => {
  const sections = Array.from({ length: 25 }, (_, at) => [
    `Chapter ${at + 1}`,
    'Water. '.repeat(200) + ([7, 21].includes(at) ? '&lt;b&gt; barrage' : ''),
  ]);
  const object = await searchable(ada, await deposit(await docx(sections), 'a.docx'), 'barrage');
  const { page, errors } = await visit(object, 'q=barrage');
  const mark = (section) => page.locator(`[data-section="${section}"] mark[aria-current]`);
  await until(() => isInView(mark(8)));
  await see(page, '<b> barrage');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Next hit' }).click();
  await until(() => isInView(mark(22)));
  await page.reload();
  await until(() => isInView(mark(22)));
  await press(page, 'Previous');
  await see(page, 'Chapter 11');
  await page.goto(page.url().replace(/\?.*/, '?section=999'));
  await see(page, 'Chapter 25');
  expect(errors).toEqual([]);
});

test('a table is paged, also through a share link, and says when it fails', async () => {
  const rows = Array.from({ length: 150 }, (_, at) => `<i>Mühle ${at + 1};1,5`);
  const object = await deposit(['Ort;Zoll', ...rows].join('\n'), 'a.csv', { rights: RESTRICTED });
  const { token } = ok(await ada.post(`${object.path}/links`, { label: 'a' })).body;
  const { page } = await visit(object, `share=${token}`);
  await page.getByRole('columnheader', { name: 'Zoll' }).waitFor();
  await expectAccessible(page);
  const restore = await intercept(page, 'GET', '**/table?*', unavailable);
  await press(page, 'Next');
  await page.getByRole('alert').waitFor();
  await restore();
  await press(page, 'Try again');
  await page.getByRole('cell', { name: '<i>Mühle 150' }).waitFor();
  await press(page, 'Text and search');
  await see(page, 'Ort;Zoll');
});

test('a ZIP and a web archive are lists, and an SVG is drawn; none of them runs or loads anything', async () => {
  const script = `<script>document.title="ran"</script><image href="${server.url}/outside"/>`;
  const warc = Buffer.concat(
    ['Mill', 'Weir'].map((name) =>
      warcRecord(`urn:${name}`, `<title>${name}</title>${script}<p>Old ${name}`),
    ),
  );
  const { page, errors, requests } = await visit(await deposit(warc, 'a.warc'));
  await page.getByText('Weir — urn:Weir').click();
  await see(page, 'Old Weir');
  await expectAccessible(page);
  const open = async (bytes, name) => page.goto(`${server.url}/detail/${(await deposit(bytes, name)).pid}`);
  await open(await zipOf({ 'raw/data.csv': 'a' }), 'a.zip');
  await page.getByRole('cell', { name: 'bag/raw/data.csv' }).waitFor();
  await expectAccessible(page);
  await open(`<svg viewBox="0 0 2 1">${script}<rect width="1" height="1"/></svg>`, 'a.svg');
  await until(
    async () => (await page.locator('img.drawing').evaluate((image) => image.naturalWidth)) === 2048,
  );
  expect([errors, requests.filter((url) => url.includes('outside'))]).toEqual([[], []]);
  expect(await page.title()).not.toBe('ran');
});

test('a transcript opens at a hit, seeks on a click, follows the sound and lets the reader scroll away', async () => {
  const sound = await prepared(ada, await deposit(wav(30), 'talk.wav', { CAPTIONS: file(srt(LINES, 0.5)) }));
  const { page, errors } = await visit(await searchable(ada, sound, 'barrage'), 'q=barrage');
  const spoken = page.locator('.transcript li[aria-current]');
  await comesTo(page, 20);
  await until(() => isInView(spoken.locator('mark')));
  expect(await spoken.locator('p').innerText()).toBe('The barrage <b> broke');
  await expectAccessible(page);
  await page.locator('.transcript').getByText('Line 39').click();
  await comesTo(page, 19.5);
  await page.reload();
  await comesTo(page, 19.5);
  await spoken.getByText('Line 39').waitFor();
  const frame = page.getByRole('region', { name: 'Transcript' });
  await frame.evaluate((list) => list.scrollTo(0, 0));
  await see(page, 'Follow the recording');
  await playerOf(page).evaluate((audio) => Object.assign(audio, { muted: true }).play());
  await spoken.getByText(/Line 4\d/).waitFor();
  expect(await frame.evaluate(({ scrollTop }) => scrollTop)).toBe(0);
  await press(page, 'Follow the recording');
  await until(() => isInView(spoken));
  expect(errors).toEqual([]);
});

test('an editor adds captions, which a video then shows', async () => {
  const bytes = generate('a.webm', '-f lavfi -i color=s=64x48:d=4:r=5 -c:v libvpx');
  const video = await prepared(ada, await deposit(bytes, 'a.webm'));
  const { page } = await openAs(openPage(), server, `manage/${video.pid}/files`);
  for (const [name, text, words] of [
    ['a.en.srt', srt(['Yes']), 'offers them as English'],
    ['a.de.srt', srt(['Ja', 'Nein']), 'offers them as German'],
    ['notes.txt', 'No cues', 'The player does not offer them'],
  ]) {
    await page
      .getByLabel('Choose the file')
      .setInputFiles({ name, mimeType: 'a/b', buffer: Buffer.from(text) });
    await page.locator('dialog button[value=yes]').click();
    await see(page, words);
    await settled(page);
  }
  await page.goto(`${server.url}/detail/${video.pid}?t=2.5`);
  await comesTo(page, 2.5);
  await field(page, 'Captions').selectOption('Deutsch');
  const shown = () =>
    playerOf(page).evaluate(({ textTracks }) =>
      [...textTracks]
        .filter(({ mode }) => mode === 'showing')
        .map(({ language, cues }) => `${language} ${cues?.[1]?.text}`),
    );
  await until(async () => String(await shown()) === 'de Nein');
});

test('a Container plays its recordings, with the captions beside them, and opens the one that has the hit', async () => {
  const box = await ada.deposit({ title: 'Interview', model: 'Container' });
  const members = [
    await prepared(ada, await deposit(wav(1), 'one.wav', { title: 'Side A' })),
    await prepared(ada, await deposit(wav(30), 'two.wav', { title: 'Side B' })),
    await deposit(srt(LINES, 0.5), 'two.srt'),
  ];
  ok(await addMembers(ada, box, members));
  await searchable(ada, box, 'barrage');
  const { page, errors } = await visit(box, 'q=barrage');
  await comesTo(page, 20);
  await page.locator('.transcript mark').waitFor();
  await expectAccessible(page);
  await field(page, 'Recording').selectOption('Side A');
  await page.reload();
  await page.locator('audio[aria-label="Side A"]').waitFor();
  await comesTo(page, 0);
  expect(errors).toEqual([]);
});
