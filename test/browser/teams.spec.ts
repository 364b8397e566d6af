import {
  agree,
  choose,
  chooseFiles,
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
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { Mailbox } from '../harness/mail.js';
import { markedPicture } from '../harness/samples.js';
import { suiteServer } from '../harness/server.js';

const mailbox = await new Mailbox().start();
const { server, visitor, admin, ada, bob } = suiteServer(mailbox.settings);
const openPage = suiteBrowser();
const png = await markedPicture().png().toBuffer();
const AGREEMENT = 'I hold the <b>rights</b>.';

beforeAll(async () => {
  for (const name of ['ada', 'bob']) ok(await admin.patch(`users/${name}`, { email: `${name}@example.org` }));
  await server.addUser('cy');
  ok(await admin.post('groups', { name: 'staff', members: ['cy'] }));
});
afterAll(() => mailbox.stop());

/** Ada's Collection with review, in which Bob contributes and the staff edit. */
async function reviewedHome(title) {
  const home = await ada.deposit({ title, model: 'Collection' });
  const items = [
    { user: 'bob', role: 'contributor' },
    { group: 'staff', role: 'editor' },
  ];
  ok(await ada.put(`${home.path}/grants`, { items }));
  ok(await ada.put(`${home.path}/deposit-rules`, { review: true, agreement: AGREEMENT }));
  return home;
}

const buttonsOf = async (page) => {
  await settled(page);
  return page.getByRole('main').getByRole('button').allInnerTexts();
};
const tabsOf = (page) => page.locator('.tabs a').allInnerTexts();

test('a team is set up on a Collection, and each member is offered only what their role allows', async () => {
  const home = await ada.deposit({ title: 'Maps', model: 'Collection' });
  const map = await ada.deposit({ file: file('North', 'north.txt'), home: home.pid });
  const { page } = await openAs(openPage(), server, `manage/${home.pid}/team`);
  const row = (number) => page.getByRole('group', { name: `Role ${number}` });
  await press(page, '+ Give someone a role');
  await field(row(1), 'User name').fill('bob');
  await field(row(1), 'Last day (optional)').fill('2999-01-01');
  await press(page, '+ Give someone a role');
  await field(row(2), 'Kind').selectOption('Group');
  await field(row(2), 'Name').fill('staff');
  await field(row(2), 'Role').selectOption('Editor');
  // The list grows with the page, and is no framed box that scrolls.
  const style = await page.locator('.rows').evaluate((list) => {
    const { borderWidth, overflow } = globalThis.getComputedStyle(list);
    return { borderWidth, overflow };
  });
  expect(style).toEqual({ borderWidth: '0px', overflow: 'visible' });
  await press(page, 'Save the roles');
  await see(page, 'The roles are saved');
  await field(page, 'A curator reviews each deposit before it is published').check();
  await field(page, 'Agreement (optional)').fill(AGREEMENT);
  await press(page, 'Save review and agreement');
  await see(page, 'Deposits wait for a curator’s review');
  await expectAccessible(page);
  expect((await ada.get(`${home.path}/grants`)).body.items).toEqual([
    { user: 'bob', role: 'contributor', until: '2999-01-01T23:59:59Z' },
    { group: 'staff', role: 'editor' },
  ]);
  expect((await ada.get(`${home.path}/deposit-rules`)).body).toEqual({ review: true, agreement: AGREEMENT });
  expect((await mailbox.take('bob@example.org', /Maps/)).body).toMatch('has made you a contributor');

  const { page: editor } = await openAs(openPage(), server, 'shared', 'cy');
  await follow(editor, 'Maps');
  await follow(editor, map.label);
  await follow(editor, 'Edit');
  await follow(editor, 'Access');
  expect(await editor.getByRole('listitem').filter({ hasText: 'Group staff' }).innerText()).toMatch(
    /Editor.*Comes from: The collection Maps/s,
  );
  expect(await buttonsOf(editor)).toEqual([]);
  await expectAccessible(editor);
});

test('a deposit is submitted, returned with a note, submitted again and approved as it was seen', async () => {
  const home = await reviewedHome('Theses');
  const { page } = await openAs(openPage(), server, `detail/${home.pid}`, 'bob');
  await follow(page, 'Deposit here');
  await see(page, AGREEMENT);
  await chooseFiles(page, { 'thesis.txt': 'On mills' });
  await see(page, '1 file has arrived');
  expect(await buttonsOf(page)).not.toContain('Publish');
  await press(page, 'Submit for review');
  await see(page, 'Agree to the terms first');
  await expectAccessible(page);
  await field(page, 'I agree to these terms').check();
  const stop = await intercept(page, 'POST', '**/review', losingTheAnswer);
  await pressAndAgree(page, 'Submit for review');
  await see(page, 'The server cannot be reached');
  await stop();
  await pressAndAgree(page, 'Submit for review');
  await see(page, 'It is waiting for review');
  const path = `objects/${pidOf(page)}`;
  expect((await bob.get(`${path}/review`)).body).toMatchObject({
    steps: [{ action: 'submit' }],
    agreed: { text: AGREEMENT },
  });
  await follow(page, 'Access and history');
  expect([await buttonsOf(page), await tabsOf(page)]).toEqual([
    ['Withdraw from review'],
    ['Access', 'History', 'Preservation', 'Statistics'],
  ]);

  const { link } = await mailbox.take('ada@example.org', /To review: thesis/);
  const { page: curator } = await openAs(openPage(), server, new URL(link).pathname.slice(1));
  await curator.getByRole('link', { name: 'Reviews 1' }).waitFor();
  await follow(curator, 'Preview: thesis');
  await see(curator, 'On mills');
  await press(curator, 'Return with the note');
  await see(curator, 'Say what should be changed');
  await expectAccessible(curator);
  await field(curator, 'Note to the depositor').fill('Add the year.');
  await press(curator, 'Return with the note');
  await see(curator, 'Returned to the depositor: thesis');
  expect((await mailbox.take('bob@example.org', /Returned/)).body).toMatch('Add the year.');

  await page.reload();
  await follow(page, 'Returned 1');
  await see(page, 'Add the year.');
  await follow(page, 'thesis');
  await pressAndAgree(page, 'Submit for review');
  await see(page, 'It is waiting for review');

  await curator.goto(`${server.url}/reviews`);
  await field(curator, 'Choose thesis').check();
  await expectAccessible(curator);
  ok(await bob.post(`${path}/review`, { action: 'withdraw' }));
  ok(await bob.post(`${path}/review`, { action: 'submit' }));
  await pressAndAgree(curator, 'Approve and publish');
  await see(curator, 'It has changed since you saw it');
  expect(await visitor.status(path)).toBe(404);
  await field(curator, 'Choose thesis').check();
  await pressAndAgree(curator, 'Approve and publish');
  await see(curator, 'Nothing is waiting for your review');
  expect(await visitor.status(path)).toBe(200);
  await mailbox.take('bob@example.org', /Approved: thesis/);
});

test('a Book whose submission failed is submitted after a reload, and approved together with another draft', async () => {
  const home = await reviewedHome('Diaries');
  const other = await bob.deposit({ title: 'Letter', home: home.pid, rights: { access: 'private' } });
  ok(await bob.post(`${other.path}/review`, { action: 'submit', agreed: true }));
  const { page } = await openAs(openPage(), server, `deposit?home=${home.pid}`, 'bob');
  await chooseFiles(page, { '1.png': png, '2.png': png });
  await see(page, '2 files have arrived');
  await choose(page, 'One book');
  await field(page, 'Title').fill('Diary');
  await field(page, 'I agree to these terms').check();
  const stop = await intercept(page, 'POST', '**/review', unavailable);
  await pressAndAgree(page, 'Submit for review');
  await see(page, 'not available just now');
  await stop();
  await page.reload();
  await see(page, '1 not published');
  await press(page, 'Submit for review');
  await see(page, 'It is waiting for review');
  const book = `objects/${pidOf(page)}`;

  const { page: curator } = await openAs(openPage(), server, 'reviews');
  await field(curator, 'Choose all 2').check();
  await press(curator, 'Approve and publish');
  expect(await agree(curator)).toMatch(/1 becomes public.*1 stays private/s);
  await see(curator, 'Approved and published: Letter and Diary');
  await seeNo(curator.getByRole('banner'), 'Reviews');
  expect([(await visitor.get(`${book}/members`)).body.total, await visitor.status(other.path)]).toEqual([
    2, 404,
  ]);
});

test('a draft is given a home, and its owner agrees to the terms there when submitting it', async () => {
  const home = await reviewedHome('Posters');
  const draft = await bob.deposit({ title: 'Poster', state: 'Inactive' });
  const { page } = await openAs(openPage(), server, `manage/${draft.pid}/access`, 'bob');
  await field(page, 'New home').selectOption(home.pid);
  expect(await pressAndAgree(page, 'Move it there')).toMatch('Only its curators can then publish');
  await see(page, 'Its home is Posters');
  await seeNo(page, 'Make a link');
  expect(await pressAndAgree(page, 'Submit for review')).toMatch(AGREEMENT);
  await press(page, 'Withdraw from review');
  await see(page, 'Withdrawn by bob');
  await follow(page, 'History');
  await see(page, 'Changed the home');
  expect((await bob.get(`${draft.path}/review`)).body.agreed.text).toBe(AGREEMENT);
});
