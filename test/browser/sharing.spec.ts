import { readFileSync } from 'node:fs';
import {
  choose,
  expectAccessible,
  field,
  follow,
  intercept,
  losingTheAnswer,
  openAs,
  press,
  pressAndAgree,
  secretOn,
  see,
  seeNo,
  suiteBrowser,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { Mailbox } from '../harness/mail.js';
import { markedPicture, RESTRICTED } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const mailbox = await new Mailbox().start();
const { server, visitor, admin, ada } = suiteServer(mailbox.settings);
const openPage = suiteBrowser();
const png = await markedPicture().png().toBuffer();
const PRIVATE = { access: 'private' };

afterAll(() => mailbox.stop());

const seePicture = (page) => page.locator('.stage[aria-busy=false] canvas').waitFor();

test('a share link opens a private Book in the viewer, the downloads and the embed, until it is revoked', async () => {
  const book = await ada.deposit({ title: 'Diary', model: 'Book', rights: PRIVATE });
  for (const title of ['First', 'Second'])
    await ada.deposit({ title, file: file(png, 'leaf.png'), collection: book.pid });
  const { page: owner } = await openAs(openPage(), server, `manage/${book.pid}/access`);
  await field(owner, 'Whom it is for (optional)').fill('The press');
  const stop = await intercept(owner, 'POST', '**/links', losingTheAnswer);
  await press(owner, 'Make a link');
  await see(owner, 'The server cannot be reached');
  await stop();
  await press(owner, 'Make a link');
  const link = await secretOn(owner);
  const token = new URL(link).searchParams.get('share');
  await see(owner, '1 link lets anyone');
  await expectAccessible(owner);

  const { page, errors } = await openPage();
  await page.goto(link);
  await see(page, 'You are reading this through a share link');
  await press(page, 'Next');
  await page.reload();
  await seePicture(page);
  expect(await field(page, 'Page').inputValue()).toBe('2');
  await until(() =>
    page
      .locator('.cards img')
      .first()
      .evaluate((image) => (image.scrollIntoView(), image.naturalWidth > 0)),
  );
  await page.getByText('Embed, IIIF and other URLs').click();
  await see(page, 'These carry your share link');
  const [citation, persistent, embed, manifest] = await page.locator('.copyable > span').allInnerTexts();
  expect([citation, persistent, embed, manifest].map((text) => text.includes(token))).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect((await fetch(manifest)).status).toBe(200);
  await follow(page, 'Second');
  await page.reload();
  const [download] = await Promise.all([page.waitForEvent('download'), follow(page, 'leaf.png')]);
  expect(readFileSync(await download.path()).equals(png)).toBe(true);
  await follow(page, 'Diary');
  expect(page.url()).toBe(link);
  await page.goto(/src="([^"]+)"/.exec(embed)[1]);
  await seePicture(page);
  expect(errors).toEqual([]);

  await pressAndAgree(owner, 'Revoke The press');
  await seeNo(owner, token);
  for (const address of [page.url(), link, download.url()]) {
    await page.goto(address);
    await see(page, 'This link no longer works');
  }
});

test('a visitor asks for a restricted object, and reads it with the link that its curator has mailed', async () => {
  ok(await admin.patch('users/ada', { email: 'ada@example.org' }));
  const deed = await ada.deposit({
    title: 'Deed',
    file: file('Sealed words', 'deed.txt'),
    rights: RESTRICTED,
  });
  const { page: curator } = await openAs(openPage(), server, `manage/${deed.pid}/access`);
  await see(curator, 'The title and the description stay public');
  await press(curator, 'Allow requests');
  await see(curator, 'Visitors can ask to read it');

  const { page } = await openPage();
  await page.goto(`${server.url}/detail/${deed.pid}`);
  await press(page, 'Ask for access');
  await field(page, 'E-mail').fill('reader@example.org');
  await field(page, 'Why you would like to read it').fill('For a <i>thesis</i>.');
  await expectAccessible(page);
  await press(page, 'Send the request');
  await see(page, 'the answer goes to reader@example.org');
  ok(await visitor.post(`${deed.path}/access-requests`, { email: 'other@example.org', reason: 'Curious.' }));

  await curator.goto((await mailbox.take('ada@example.org', /Request for access/)).link);
  await curator.getByRole('link', { name: 'Requests 2' }).waitFor();
  await see(curator, 'For a <i>thesis</i>.');
  await expectAccessible(curator);
  const decide = async (email, name) => {
    await press(curator.getByRole('region', { name: email }), name);
    await press(curator.getByRole('dialog'), name);
  };
  await decide('other@example.org', 'Decline');
  await mailbox.take('other@example.org', /Your request/);
  const stop = await intercept(curator, 'POST', '**/access-requests/*', losingTheAnswer);
  await decide('reader@example.org', 'Grant');
  await see(curator, 'There are no requests here');
  await stop();
  await press(curator, 'Try again');
  await see(curator, 'is being mailed to reader@example.org');
  expect(await secretOn(curator)).toMatch(`/detail/${deed.pid}?share=`);

  await page.goto((await mailbox.take('reader@example.org', /You may read/)).link);
  await see(page, 'Sealed words');
  const [{ id }, ...others] = (await ada.get(`${deed.path}/links`)).body.items;
  expect(others).toEqual([]);
  ok(await ada.delete(`${deed.path}/links/${id}`));
  await page.reload();
  await see(page, 'This link no longer works');
});

test('a private object is made public only after a question, and a hold takes it from its owner too', async () => {
  const will = await ada.deposit({ title: 'Will', rights: PRIVATE });
  const { page } = await openAs(openPage(), server, `manage/${will.pid}/access`);
  await choose(page, 'Restricted');
  expect(await pressAndAgree(page, 'Save')).toMatch(/Make “Will” public\?.*Anyone will be able to find it/s);
  await see(page, 'The access is saved');
  expect(await visitor.status(will.path)).toBe(200);

  const { page: keeper } = await openAs(openPage(), server, `manage/${will.pid}/access`, 'admin');
  await field(keeper, 'Reason').fill('A court order.');
  expect(await pressAndAgree(keeper, 'Put on hold')).toMatch('The reason is shown to the public');
  await see(keeper, 'Put on hold by admin');
  await page.reload();
  await see(page, 'has put this on hold: A court order.');
  await keeper.goto(`${server.url}/admin/held`);
  await pressAndAgree(keeper, 'Lift the hold: Will');
  await see(keeper, 'Nothing is on hold');
  expect(await visitor.status(will.path)).toBe(200);
});
