import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  agree,
  choose,
  chooseFiles,
  expectAccessible,
  field,
  follow,
  holdRequests,
  openAs,
  press,
  pressAndAgree,
  see,
  suiteBrowser,
} from '../harness/browser.js';
import { allOf } from '../harness/lists.js';
import { writeFiles } from '../harness/moving.js';
import { suiteServer } from '../harness/server.js';

const { server, ada, bob } = suiteServer();
const openPage = suiteBrowser();
const chooseFolder = (page, folder) => page.getByLabel('Choose a folder').setInputFiles(folder);

async function sheetPage(username) {
  const opened = await openAs(openPage(), server, 'deposit', username);
  await choose(opened.page, /A sheet/);
  return opened;
}

async function contentsOf(client, query) {
  const contents = {};
  for (const { pid, label } of await allOf(client, `objects?${query}`))
    contents[label] = (await client.get(`objects/${pid}/datastreams/OCTETS`)).text;
  return contents;
}

test('a sheet is checked in plain words, mended and deposited with its files', async () => {
  const { page, errors } = await sheetPage('ada');
  await chooseFiles(page, {
    'mills.csv': 'File;Title;Date;Collection\nscans\\a.txt;Mill;03/04/2020;Mills\nb.txt;Weir;;Mills\n',
    'a.txt': 'first',
  });
  await see(page, /Row 2, column C \(Date\):.*ambiguous.*Say above/);
  await see(page, /Row 3, column A \(File\):.*not among the chosen files/);
  expect(await page.getByRole('alert').innerText()).not.toContain('--');
  await expectAccessible(page);
  await chooseFiles(page, { 'b.txt': 'second' });
  await field(page, 'A date such as 03/04/2020 is').selectOption('dmy');
  await see(page, 'Objects: 3 created');
  await page.getByRole('button', { name: 'Deposit the rows' }).dblclick();
  expect(await agree(page)).toContain('3 new objects are published, 3 of them open to everyone');
  await see(page, 'Done: 3 created.');
  await page.reload();
  await see(page, 'Done: 3 created.');

  const objects = await allOf(ada, 'objects?sort=title');
  expect(objects.map(({ label }) => label)).toEqual(['Mill', 'Mills', 'Weir']);
  expect((await ada.get(`objects/${objects[0].pid}/datastreams/OCTETS`)).text).toBe('first');
  expect((await ada.get(`objects/${objects[0].pid}/datastreams/DC`)).text).toContain('2020-04-03');
  expect([(await ada.get('uploads')).body.total, (await ada.get('deposits')).body.items, errors]).toEqual([
    0,
    [],
    [],
  ]);
});

test('a second folder with the same names is a new batch, unless an earlier one is picked', async () => {
  const folderOf = (title) =>
    writeFiles({ 'catalogue.csv': `file,title\n001.txt,${title}\n`, '001.txt': title });
  const { page } = await sheetPage('bob');
  for (const title of ['Harbour', 'Market']) {
    await chooseFolder(page, folderOf(title));
    await see(page, 'Objects: 1 created');
    await pressAndAgree(page, 'Deposit the rows');
    await see(page, 'Done: 1 created.');
    await follow(page, 'New deposit');
    await choose(page, /A sheet/);
  }
  expect(await contentsOf(bob, 'owner=bob')).toEqual({ Harbour: 'Harbour', Market: 'Market' });

  await chooseFolder(page, folderOf('Old harbour'));
  await choose(page, /An earlier batch/);
  await field(page, 'Which batch').fill(await page.locator('datalist option').nth(1).getAttribute('value'));
  await see(page, 'Objects: 1 updated');
  expect(await page.getByRole('list', { name: 'Objects that would change' }).innerText()).toMatch(
    /^Harbour \(o:\d+\)\s+title: Harbour → Old harbour$/,
  );
  expect(await pressAndAgree(page, 'Deposit the rows')).toContain('1 object that you have is changed');
  await see(page, 'Done: 1 updated.');
  expect(await contentsOf(bob, 'owner=bob')).toEqual({ 'Old harbour': 'Harbour', Market: 'Market' });
});

test('a mended sheet takes the place of the old one, a lock file is no sheet, and chosen files can be removed', async () => {
  const folder = writeFiles({
    '~$list.xlsx': 'lock',
    'list.csv': 'file,title,date\nscans/a.txt,Dyke,1931-13-45\n',
    'scans/a.txt': 'a',
    'stray.txt': 'b',
  });
  const { page } = await sheetPage('ada');
  await chooseFolder(page, folder);
  await see(page, 'There is no day or month “1931-13-45”');
  writeFileSync(join(folder, 'list.csv'), 'file,title,date\nscans/a.txt,Dyke,1931\n');
  await field(page, 'Columns to ignore').fill('none');
  await see(page, '“list.csv” was changed or moved after you chose it');
  await page.getByLabel('Choose files').setInputFiles(join(folder, 'list.csv'));
  await see(page, 'Objects: 1 created');
  await page.getByText(/list\.csv, with 2 files/).click();
  await page.getByRole('button', { name: /^Remove .*stray\.txt/ }).click();
  await see(page, /list\.csv, with 1 file\./);
  await pressAndAgree(page, 'Remove all');
  await page.getByRole('button', { name: 'Deposit the rows' }).waitFor({ state: 'detached' });
});

test('a sheet that a reload cut off is listed, and goes on in its own batch', async () => {
  const numbers = [1, 2, 3, 4];
  const folder = writeFiles({
    'list.csv': `file,title\n${numbers.map((n) => `${n}.txt,Ledger ${n}\n`).join('')}`,
    ...Object.fromEntries(numbers.map((n) => [`${n}.txt`, `Page ${n}`])),
  });
  const { page } = await sheetPage('ada');
  const rows = await holdRequests(page, 'POST', '**/sheets/rows', 2);
  await chooseFolder(page, folder);
  await pressAndAgree(page, 'Deposit the rows');
  await rows.arrived();
  await page.goto(`${server.url}/my`);
  await rows.release();
  await page.getByRole('link', { name: /^Go on with .*list\.csv \(/ }).click();
  await see(page, /of 4 rows: 2 created/);
  await chooseFolder(page, folder);
  await press(page, 'Deposit the rows');
  await agree(page);
  await see(page, 'Done:');
  expect(Object.keys(await contentsOf(ada, 'q=ledger&sort=title'))).toEqual(
    numbers.map((n) => `Ledger ${n}`),
  );
  expect((await ada.get('objects?q=ledger')).body.total).toBe(4);
});
