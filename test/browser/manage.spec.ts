import {
  agree,
  expectAccessible,
  field,
  follow,
  openAs,
  press,
  pressAndAgree,
  see,
  settled,
  signIn,
  suiteBrowser,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { pdf } from '../harness/documents.js';
import { depositMany, membersOf, pidsOf } from '../harness/lists.js';
import { generate } from '../harness/recordings.js';
import { FULL_RECORD } from '../harness/records.js';
import { markedPicture, record, wav } from '../harness/samples.js';
import { passwordOf, suiteServer, until } from '../harness/server.js';

const { server, visitor, admin, ada } = suiteServer();
const openPage = suiteBrowser();
const png = await markedPicture().png().toBuffer();

const open = (path, username) => openAs(openPage(), server, path, username);

test('an edit keeps and lists unknown keys, and keeps what another editor has saved meanwhile', async () => {
  const title = { ...record('Mill')['dce:title'][0], 'bf:subtitle': [{ '@value': 'Kept' }] };
  const metadata = JSON.stringify({ ...FULL_RECORD, 'dce:title': [title], 'ex:n': 0 }).replace(
    '"ex:n":0',
    '"ex:n":12345678901234567890',
  );
  const { pid, path } = await ada.deposit({ metadata });
  const { page } = await open(`manage/${pid}/description`);
  await see(page, 'ex:n');
  await field(page, 'Title').fill('Weir');
  ok(await ada.put(`${path}/datastreams/JSON-LD`, metadata.replace('Hydraulics', 'Theirs')));
  await press(page, 'Save');
  await see(page, 'The description is saved.');
  const { body, text } = await ada.get(`${path}/datastreams/JSON-LD?version=3`);
  expect(body).toEqual(JSON.parse(metadata.replace('Hydraulics', 'Theirs').replace('"Mill"', '"Weir"')));
  expect(text).toContain('12345678901234567890');
});

test('files are replaced and restored, a detail is annotated, and the object is embargoed, deleted and brought back', async () => {
  const { pid, path } = await ada.deposit({ file: file(png, 'first.png') });
  const { page, errors } = await open(`manage/${pid}/files`);
  const other = { name: 'second.jpg', mimeType: 'a/b', buffer: await markedPicture().jpeg().toBuffer() };
  await page.getByLabel('Choose the file').setInputFiles(other);
  expect(await agree(page)).toMatch(/in place of the original.*everyone can download/s);
  await pressAndAgree(page, 'Remove WEBVERSION');
  await page.getByRole('link', { name: 'second.jpg' }).waitFor({ state: 'detached' });
  await see(page, '“second.jpg” is removed.');
  await page.getByLabel('Replace OCTETS').setInputFiles(other);
  await agree(page);
  await see(page, '“second.jpg” is saved.');
  await follow(page, 'History');
  await pressAndAgree(page, 'Restore version 1');
  await see(page, 'Version 1 is restored.');
  expect((await ada.get(`${path}/datastreams/OCTETS`)).bytes).toEqual(png);

  await follow(page, 'Annotations');
  await page.locator('.sheet img').evaluate((image) => image.decode());
  const { x, y } = await page.locator('.sheet').boundingBox();
  await page.mouse.move(x + 100, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + 300, y + 100, { steps: 3 });
  await page.mouse.up();
  await field(page, 'Title of 1').fill('Wheel');
  await press(page, 'Save');
  await see(page, 'The annotations are saved.');
  expect((await ada.get(`${path}/annotations`)).body.items).toMatchObject([
    { title: 'Wheel', x: expect.closeTo(0.25, 1), w: expect.closeTo(0.5, 1) },
  ]);

  await follow(page, 'Access');
  await page.getByRole('radio', { name: 'Embargoed' }).check();
  await field(page, 'Opens on').fill('2999-05-01');
  await press(page, 'Save');
  await see(page, 'Opens 1 May 2999');
  await see(page, 'The access is saved.');
  expect(await visitor.status(`${path}/datastreams/OCTETS`)).toBe(401);
  expect(errors).toEqual([]);
  await pressAndAgree(page, 'Delete');
  await see(page, 'has been deleted');
  await follow(page, 'My objects');
  await follow(page, 'Deleted');
  await follow(page, 'first.png');
  await see(page, 'has been deleted');
  await expectAccessible(page);
  await press(page, 'Restore as a draft');
  await see(page, 'This is a draft');
});

test('unsaved access is not left unasked, and only a change to the access is a conflict', async () => {
  const { pid, path } = await ada.deposit({ title: 'Deed' });
  const { page } = await openPage();
  await signIn(page, `${server.url}/manage/${pid}/access`, 'ada');
  await page.getByRole('radio', { name: 'Restricted' }).check();
  await follow(page, 'History');
  await press(page, 'Cancel');
  ok(await ada.patch(path, { label: 'Deed of gift' }));
  await press(page, 'Save');
  await see(page, 'The access is saved.');

  await page.getByRole('radio', { name: /^Open/ }).check();
  ok(await ada.put(`${path}/rights`, { access: 'restricted', allow: [{ user: 'bob' }] }));
  await press(page, 'Save');
  await see(page, 'Someone else changed this');
  expect((await ada.get(path)).body.access).toBe('restricted');
  expect(await pressAndAgree(page, 'Replace theirs with mine')).toContain('Everyone can see and download');
  await see(page, 'The access is saved.');
  expect((await ada.get(path)).body.access).toBe('open');
});

test('members are added, and reordered by dragging and by keyboard', async () => {
  const list = await ada.deposit({ title: 'List', model: 'Collection' });
  const [a, b] = await depositMany(ada, 2, { collection: list.pid });
  const c = await ada.deposit({ title: 'Latecomer' });
  const { page, errors } = await open(`manage/${list.pid}/members`);
  await field(page, 'Find an object').fill('latec');
  await until(async () => (await page.locator('.picker li').count()) === 1);
  await press(page, 'Add Latecomer');
  await see(page, '“Latecomer” is a member now');
  const rows = page.getByRole('list', { name: 'Members' }).getByRole('listitem');
  await rows.nth(2).dragTo(rows.nth(0));
  await see(page, 'to place 1 of 3');
  expect(await membersOf(ada, list)).toEqual(pidsOf([c, a, b]));
  await page.getByRole('button', { name: 'Move Latecomer down' }).focus();
  for (const place of [2, 3]) {
    await page.keyboard.press('Enter');
    await see(page, `to place ${place} of 3`);
    await settled(page);
  }
  expect([await membersOf(ada, list), errors]).toEqual([pidsOf([a, b, c]), []]);
});

test('an admin makes a user and a group; the user changes the password, and makes and revokes a token', async () => {
  const { page, errors } = await open('admin/users', 'admin');
  await press(page, 'New user');
  await field(page, 'User name').fill('cleo');
  await field(page, 'Password').fill(passwordOf('cleo'));
  await expectAccessible(page);
  await press(page, 'Save');
  await field(page, 'Edit cleo').waitFor();
  await follow(page, 'Groups');
  await field(page, 'Short name').fill('staff');
  await press(page, 'Make the group');
  await field(page, 'User name').fill('cleo');
  await press(page, 'Add to the group');
  await field(page, 'Remove cleo').waitFor();
  expect((await admin.get('users/cleo')).body.groups).toEqual(['staff']);

  const own = (await open('account', 'cleo')).page;
  await field(own, 'Current password').fill(passwordOf('cleo'));
  for (const label of ['New password', 'New password again']) await field(own, label).fill('another one');
  await press(own, 'Change the password');
  await see(own, 'Your password is changed');
  await field(own, 'What it is for').fill('Script');
  await press(own, 'Make a token');
  const script = server.with({
    Authorization: `Bearer ${await own.locator('.copyable .code').textContent()}`,
  });
  expect([await script.status('tokens'), await server.as('cleo', 'another one').status('tokens')]).toEqual([
    200, 200,
  ]);
  await pressAndAgree(own, 'Revoke Script');
  await field(own, 'Revoke Script').waitFor({ state: 'detached' });
  expect([await script.status('tokens'), errors]).toEqual([401, []]);

  const { token } = ok(await server.as('cleo', 'another one').post('tokens', { name: 'Forgotten' })).body;
  await page.goto(`${server.url}/admin/users`);
  await press(page, 'Edit cleo');
  await page.getByRole('button', { name: 'Revoke Forgotten' }).dblclick();
  await agree(page);
  await see(page, 'There are no tokens.');
  expect([await server.with({ Authorization: `Bearer ${token}` }).status('tokens'), errors]).toEqual([
    401,
    [],
  ]);
});

test.each([
  ['light', 1280],
  ['dark', 360],
])(
  'in %s at %i pixels, every page fits, with no grave axe finding and no console error',
  async (colorScheme, width) => {
    const list = await ada.deposit({ title: 'All', model: 'Collection' });
    const picture = await ada.deposit({ file: file(png), metadata: FULL_RECORD, collection: list.pid });
    ok(await ada.put(`${picture.path}/annotations`, [{ x: 0, y: 0, w: 0.5, h: 0.5, title: 'Corner' }]));
    const others = [];
    for (const bytes of [
      wav(),
      await pdf(['One', 'Two']),
      'Plain words',
      generate('a.webm', '-f lavfi -i color=red:64x48:25:1'),
    ])
      others.push(await ada.deposit({ file: file(bytes) }));
    const { page, errors } = await openPage({ colorScheme, viewport: { width, height: 800 } });
    await page.goto(`${server.url}/sign-in`);
    await field(page, 'Password').waitFor();
    await expectAccessible(page);
    await signIn(page, `${server.url}/my`, 'admin');
    for (const path of [
      ...[
        '',
        'search?q=mills',
        'my',
        'deposit',
        'account',
        'admin/users',
        'admin/groups',
        'admin/deleted',
        'admin/models',
        'admin/preservation',
      ],
      ...[picture, list, ...others].map(({ pid }) => `detail/${pid}`),
      ...['description', 'access', 'files', 'relations', 'annotations', 'history', 'preservation'].map(
        (name) => `manage/${picture.pid}/${name}`,
      ),
      ...[`manage/${list.pid}/members`, `embed/${picture.pid}`],
    ]) {
      await page.goto(`${server.url}/${path}`);
      await page.getByRole('button', { name: 'Sign out' }).or(page.locator('main.embed')).waitFor();
      await settled(page);
      await expectAccessible(page);
      expect([path, await page.locator('html').evaluate((root) => root.scrollWidth), errors]).toEqual([
        path,
        width,
        [],
      ]);
    }
  },
);

test('an admin sees a task that fails, and has it tried again', async () => {
  const hook = ok(await admin.post('webhooks', { url: `${server.url}/api/v1/nowhere` })).body;
  await ada.deposit({ title: 'News' });
  const { page, errors } = await open('admin/tasks', 'admin');
  await page.getByText('Technical details').click();
  await see(page, 'It answered 404');
  await expectAccessible(page);
  const retried = page.waitForResponse(/tasks\/retry/);
  await page.getByRole('button', { name: /^Try again: Call the webhook/ }).click();
  expect((await retried).status()).toBe(200);
  ok(await admin.delete(`webhooks/${hook.id}`));
  await see(page, 'Nothing is waiting.');
  expect(errors).toEqual([]);
});
