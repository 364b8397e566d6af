import { readFileSync } from 'node:fs';
import { unzip } from '../harness/bags.js';
import {
  agree,
  expectAccessible,
  field,
  press,
  pressAndAgree,
  see,
  signIn,
  suiteBrowser,
} from '../harness/browser.js';
import { file } from '../harness/client.js';
import { suiteServer } from '../harness/server.js';
import { flipByte, storedFile } from '../harness/store.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();

test('an owner checks an object, adds its custody and downloads its package; a visitor reads what is public', async () => {
  const { pid } = await ada.deposit({ file: file('ledger', 'ledger.txt') });
  const { page, errors } = await openPage();
  await signIn(page, `${server.url}/manage/${pid}/preservation`, 'ada');
  await press(page, 'Check now');
  await see(page, 'The last check passed');
  await field(page, 'Add').selectOption('Earlier custody');
  await field(page, 'Held by').fill('The <b>mill</b>');
  await field(page, 'From (year or date)').fill('1890');
  await press(page, 'Add it');
  expect(await agree(page)).toContain('anyone will be able to read this');
  await see(page, 'The <b>mill</b> · 1890 to ?');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Download archival package').click(),
  ]);
  expect(Object.keys(await unzip(readFileSync(await download.path())))).toContain('scrinium-package.json');

  const visitor = (await openPage()).page;
  await visitor.goto(`${server.url}/detail/${pid}`);
  await visitor.getByText('Preservation', { exact: true }).click();
  await see(visitor, 'The <b>mill</b>');
  await expectAccessible(visitor);
  expect(await visitor.getByText(/Check now|archival package/).count()).toBe(0);
  await pressAndAgree(page, 'Withdraw The <b>mill</b> · 1890 to ?');
  await see(page, 'Withdrew preservation information');
  expect(errors).toEqual([]);
});

test('an admin starts an audit, and sees its failures and the holdings by format', async () => {
  const { pid } = await ada.deposit({ file: file('%PDF-1.4\n', 'report.pdf') });
  flipByte(storedFile(server, pid, 'datastreams/OCTETS'));
  const { page, errors } = await openPage();
  await signIn(page, `${server.url}/admin/preservation`, 'admin');
  await page.getByRole('row', { name: 'application/pdf fmt/18 1 9 bytes 1' }).waitFor();
  await press(page, 'Check everything now');
  await see(page, 'Not as it was deposited: OCTETS.');
  await expectAccessible(page);
  await page.getByRole('link', { name: pid }).click();
  await see(page, 'The stored copy is damaged');
  await expectAccessible(page);
  expect(errors).toEqual([]);
});
