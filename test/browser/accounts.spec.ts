import {
  expectAccessible,
  field,
  follow,
  openAs,
  press,
  pressAndAgree,
  secretOn,
  see,
  signIn,
  suiteBrowser,
} from '../harness/browser.js';
import { Mailbox } from '../harness/mail.js';
import { suiteServer, until } from '../harness/server.js';

const mailbox = await new Mailbox().start();
const { server, admin, bob } = suiteServer(mailbox.settings);
const openPage = suiteBrowser();

afterAll(() => mailbox.stop());

async function setPassword(page, link, password) {
  await page.goto(link);
  await field(page, 'New password').fill(password);
  await field(page, 'New password again').fill(password);
  await press(page, 'Set the password');
}

test('a user gives their address, and a forgotten password is then replaced, once, by mail', async () => {
  const { page: own } = await openAs(openPage(), server, 'account');
  await field(own, 'E-mail').fill('ada@example.org');
  await field(own, 'Your password').fill('ada-password');
  await press(own, 'Save address and language');
  await see(own, 'Your address and language are saved');
  await press(own, 'Deutsch');
  await until(async () => (await admin.get('users/ada')).body.language === 'de');

  const { page } = await openPage();
  await page.goto(`${server.url}/sign-in`);
  await follow(page, 'Forgotten your password?');
  await field(page, 'User name or e-mail address').fill('ada@example.org');
  await press(page, 'Send me a link');
  await see(page, 'If there is such an account');
  await expectAccessible(page);
  const { link } = await mailbox.take('ada@example.org');
  await setPassword(page, link, 'a new password');
  await see(page, 'Sign in with it as ada');
  await setPassword(page, link, 'a third password');
  await see(page, 'This link has expired, or has been used');
  await expectAccessible(page);
  await signIn(page, `${server.url}/my`, 'ada', 'a new password');
  await see(page, 'You have not deposited anything yet');
});

test("an admin invites someone who makes only drafts, and hands a leaver's objects over to them", async () => {
  for (const title of ['One', 'Two']) await bob.deposit({ title });
  const { page } = await openAs(openPage(), server, 'admin/users', 'admin');
  await press(page, 'New user');
  await field(page, 'User name').fill('cy');
  await field(page, 'The account may').selectOption('Only drafts');
  await press(page, 'Save');
  await press(page, 'Invite cy');
  await see(page, 'This link was not mailed');
  const link = await secretOn(page);
  await press(page, 'Edit bob');
  await follow(page, 'Hand over the objects of bob');
  await field(page, 'New owner').fill('cy');
  await expectAccessible(page);
  expect(await pressAndAgree(page, 'Hand them over')).toMatch('Give all 2 objects of bob to cy?');
  await see(page, 'The objects now belong to cy');
  await page.reload();
  await see(page, 'bob owns no objects');

  const { page: invited } = await openPage();
  await setPassword(invited, link, 'cy-password');
  await see(invited, 'The password is set');
  await signIn(invited, `${server.url}/deposit`, 'cy');
  await see(invited, 'Your account makes only drafts');
  expect(await invited.locator('.action-bar button').allInnerTexts()).toEqual(['Save as a draft']);
});
