import { expectAccessible, field, press, see, signIn, suiteBrowser } from '../harness/browser.js';
import { allOf } from '../harness/lists.js';
import { writeFiles } from '../harness/moving.js';
import { suiteServer } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();

test('a sheet is checked, mended and deposited with its files, and a second time only updates', async () => {
  const { page, errors } = await openPage();
  const sheet = (title) =>
    `File;Title;Date;Collection\nscans\\a.txt;${title};03/04/2020;Mills\nb.txt;Weir;;Mills\n`;
  const choose = (files) =>
    page
      .getByLabel('Choose files')
      .setInputFiles(
        Object.entries(files).map(([name, text]) => ({ name, buffer: Buffer.from(text), mimeType: 'a/b' })),
      );
  const open = async () => {
    await page.getByRole('radio', { name: /A sheet/ }).check();
  };
  await signIn(page, `${server.url}/deposit`, 'ada');
  await open();
  await choose({ 'mills.csv': sheet('Mill'), 'a.txt': 'first' });
  await see(page, /Row 2, column C \(Date\):.*ambiguous/);
  await see(page, /Row 3, column A \(File\):.*not among the chosen files/);
  await expectAccessible(page);
  await choose({ 'b.txt': 'second' });
  await field(page, 'A date such as 03/04/2020 is').selectOption('dmy');
  await see(page, 'Objects: 3 created');
  await press(page, 'Deposit the rows');
  await see(page, 'Done: 3 created');

  await page.reload();
  await open();
  const folder = writeFiles({ 'mills.csv': sheet('Old mill'), 'scans/a.txt': 'first', 'b.txt': 'second' });
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await field(page, 'A date such as 03/04/2020 is').selectOption('dmy');
  await press(page, 'Deposit the rows');
  await see(page, /Done: .*1 updated/);

  const objects = await allOf(ada, 'objects?sort=title');
  expect(objects.map(({ label }) => label)).toEqual(['Mills', 'Old mill', 'Weir']);
  expect((await ada.get(`objects/${objects[1].pid}/datastreams/OCTETS`)).text).toBe('first');
  expect((await ada.get(`objects/${objects[1].pid}/datastreams/DC`)).text).toContain('2020-04-03');
  expect([(await ada.get('uploads')).body.total, errors]).toEqual([0, []]);
});
