// What is on the screen is what gets saved, and the page says beforehand what will happen.
import {
  agree,
  choose,
  field,
  follow,
  holdRequests,
  intercept,
  losingTheAnswer,
  openAs,
  press,
  pressAndAgree,
  see,
  seeNo,
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { addMembers, depositMany, membersOf, pidsOf } from '../harness/lists.js';
import { markedPicture, record } from '../harness/samples.js';
import { passwordOf, suiteServer, until } from '../harness/server.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const openPage = suiteBrowser();
const open = (path, username, options) => openAs(openPage(options), server, path, username);
const png = await markedPicture().png().toBuffer();
const upload = (name, bytes) => ({ name, mimeType: 'a/b', buffer: Buffer.from(bytes) });

test('Publish takes the access that is on the screen, saved or not', async () => {
  const { pid, path } = await ada.deposit({ file: file('Secret'), state: 'Inactive' });
  const { page } = await open(`manage/${pid}/access`);
  await choose(page, 'Restricted');
  await page.getByRole('button', { name: 'Publish' }).dblclick();
  expect(await agree(page)).toContain('The files are restricted.');
  await see(page, 'It is published');
  expect([await visitor.status(path), await visitor.status(`${path}/datastreams/OCTETS`)]).toEqual([
    200, 401,
  ]);
  expect((await ada.get(`${path}/versions`)).body.items.map(({ message }) => message)).toEqual([
    'Deposited',
    'Changed the rights',
    'Changed the state to Active',
  ]);
});

test('after a conflict, the form as it is now replaces theirs, for access and for annotations', async () => {
  const rights = { access: 'restricted', allow: [{ user: 'bob' }, { user: 'admin' }] };
  const { pid, path } = await ada.deposit({ file: file(png), rights });
  const { page } = await open(`manage/${pid}/access`);
  await field(page, 'Last day (optional)').last().fill('2999-01-01');
  ok(await ada.put(`${path}/rights`, { access: 'restricted' }));
  await press(page, 'Save');
  await see(page, 'Someone else changed this');
  await press(page, 'Remove Reader 1');
  await press(page, 'Replace theirs with mine');
  await see(page, 'The access is saved.');
  expect((await ada.get(`${path}/rights`)).body.allow).toEqual([
    { user: 'admin', until: '2999-01-01T23:59:59Z' },
  ]);

  await follow(page, 'Annotations');
  await press(page, '+ Add annotation');
  await field(page, 'Title of 1').fill('First thought');
  ok(await ada.put(`${path}/annotations`, [{ x: 0, y: 0, w: 1, h: 1, title: 'Theirs' }]));
  await press(page, 'Save');
  await see(page, 'Someone else changed this');
  await field(page, 'Title of 1').fill('Second thought');
  await press(page, 'Replace theirs with mine');
  await see(page, 'The annotations are saved.');
  expect((await ada.get(`${path}/annotations`)).body.items).toMatchObject([{ title: 'Second thought' }]);

  await field(page, 'Title of 1').fill('Third thought');
  ok(await ada.put(`${path}/annotations`, []));
  await press(page, 'Save');
  await press(page, 'Drop my change and load theirs');
  await field(page, 'Title of 1').waitFor({ state: 'detached' });
});

test('what is typed during a slow save is kept, and neither a double click nor a lost answer is a conflict', async () => {
  const { pid, path } = await ada.deposit({ metadata: record('Mill') });
  const { page } = await open(`manage/${pid}/description`);
  const saves = await holdRequests(page, 'PATCH', /fields/);
  await field(page, 'Title').fill('Weir');
  await page.getByRole('button', { name: 'Save' }).dblclick();
  await saves.arrived();
  await field(page, 'Description').pressSequentially('Half a');
  await saves.release();
  await see(page, 'what you have changed since is not');
  await page.keyboard.type(' sentence');
  expect(await field(page, 'Description').inputValue()).toBe('Half a sentence');

  const stop = await intercept(page, 'PATCH', /fields/, losingTheAnswer);
  await press(page, 'Save');
  await see(page, 'The server cannot be reached');
  await stop();
  await press(page, 'Save');
  await see(page, 'The description is saved.');
  expect((await ada.get(`${path}/description`)).body).toMatchObject({
    titles: [{ value: 'Weir' }],
    descriptions: [{ value: 'Half a sentence' }],
  });
  expect((await ada.get(path)).body.version).toBe(3);
});

test("a guest's last day outlasts a change of the embargo", async () => {
  const allow = [{ user: 'bob', until: '2990-06-01T12:00:00Z' }];
  const { pid, path } = await ada.deposit({ title: 'Thesis', rights: { access: 'restricted', allow } });
  const { page } = await open(`manage/${pid}/access`);
  await choose(page, 'Embargoed');
  for (const [day, words] of [
    ['2980-01-01', '1 January 2980'],
    ['2999-01-01', '1 January 2999'],
  ]) {
    await field(page, 'Opens on').fill(day);
    await press(page, 'Save');
    if (day.startsWith('2980')) await agree(page);
    await see(page, `The access is saved. The files are closed until ${words}`);
    await page.reload();
    expect(await field(page, 'Last day (optional)').inputValue()).toBe('2990-06-01');
  }
  expect((await ada.get(`${path}/rights`)).body).toEqual({
    access: 'restricted',
    openFrom: '2999-01-01T00:00:00Z',
    allow,
  });
});

test('names are offered and checked, and the last day counts on the clock of whoever gives it', async () => {
  ok(await admin.post('groups', { name: 'staff', label: 'All staff' }));
  const { pid, path } = await ada.deposit({ file: file('Words'), rights: { access: 'restricted' } });
  const { page } = await open(`manage/${pid}/access`, 'ada', { timezoneId: 'Pacific/Pago_Pago' });
  await press(page, '+ Add person or group');
  await field(page, 'User name').fill('Bob');
  await see(page, '“Bob” is not known here, so it lets nobody in. Did you mean bob?');
  await press(page, 'bob');
  await field(page, 'Last day (optional)').fill('2020-01-01');
  await see(page, 'This day has passed');
  await field(page, 'Last day (optional)').fill(
    new Date().toLocaleDateString('sv', { timeZone: 'Pacific/Pago_Pago' }),
  );
  await seeNo(page, /This day has passed|is not known here/);

  await press(page, '+ Add person or group');
  await field(page, 'Kind').last().selectOption('group');
  await field(page, 'Name').fill('sta');
  await page.locator('datalist option[value=staff]').waitFor({ state: 'attached' });
  await field(page, 'Name').fill('stafff');
  await see(page, '“stafff” is not known here');
  await field(page, 'Last day (optional)').last().pressSequentially('12');
  await press(page, 'Save');
  await see(page, 'Complete this, or empty it.');
  await press(page, 'Remove Reader 2');
  await press(page, 'Save');
  await see(page, 'The access is saved.');
  expect(await bob.status(`${path}/datastreams/OCTETS`)).toBe(200);
});

test('signing out says so if it fails, and a form outlasts its session but never passes to another account', async () => {
  const { pid, path } = await ada.deposit({ title: 'Mill' });
  const { page } = await open(`manage/${pid}/description`);
  await field(page, 'Title').waitFor();
  await page.context().setOffline(true);
  await press(page, 'Sign out');
  await see(page, 'You are still signed in.');
  await page.context().setOffline(false);

  const signInAs = (username) =>
    page.request.post(`${server.url}/api/v1/session`, { data: { username, password: passwordOf(username) } });
  await field(page, 'Title').fill('Weir');
  await page.context().clearCookies();
  await press(page, 'Save');
  await see(page, 'You are not signed in.');
  await signInAs('admin');
  await press(page, 'Save');
  await see(page, 'This browser is now signed in as admin');
  await signInAs('ada');
  await press(page, 'Save');
  await see(page, 'The description is saved.');
  expect((await ada.get(path)).body).toMatchObject({ label: 'Weir', lastModifiedBy: 'ada' });
});

test('a tab that is out of date neither opens, undeletes nor purges unasked', async () => {
  const { pid, path } = await ada.deposit({
    title: 'Stale',
    state: 'Inactive',
    rights: { access: 'restricted' },
  });
  const { page } = await open(`manage/${pid}/access`, 'admin');
  await choose(page, /^Open/);
  ok(await ada.patch(path, { state: 'Active' }));
  expect(await pressAndAgree(page, 'Save')).toContain('Open the files of “Stale”?');
  await see(page, 'It is published');
  await settled(page);
  ok(await ada.delete(path));
  await pressAndAgree(page, 'Withdraw to a draft');
  await see(page, 'has been deleted');

  await page.goto(`${server.url}/admin/deleted`);
  await press(page, 'Purge Stale');
  ok(await ada.patch(path, { state: 'Active' }));
  await agree(page);
  await see(page, 'There are no deleted objects.');
  expect(await visitor.status(path)).toBe(200);
});

test("a book's page is taken out and put back, with a word on who can open it", async () => {
  const book = await ada.deposit({ title: 'Book', model: 'Book', rights: { access: 'restricted' } });
  const leaf = await ada.deposit({ file: file(png), title: 'Leaf', collection: book.pid });
  const { page } = await open(`manage/${book.pid}/members`);
  expect(await pressAndAgree(page, 'Remove Leaf')).toContain('Everyone can see and download the files.');
  await see(page, 'Removed “Leaf”.');
  await field(page, 'Find an object').fill('leaf');
  await see(page.locator('.picker'), '1 object');
  expect(await pressAndAgree(page, 'Add Leaf')).toContain('its files will be too');
  await see(page, 'is a member now');
  expect(await visitor.status(`${leaf.path}/datastreams/OCTETS`)).toBe(401);
});

test('a form names what it cannot save, and a retry after a lost answer does the same thing once', async () => {
  const { pid, path } = await ada.deposit({
    file: file(png),
    metadata: record('Mill', { 'dce:subject': ['a', 'b'] }),
    state: 'Inactive',
  });
  const { page } = await open(`manage/${pid}/description`);
  await press(page, 'Add another: Keywords');
  await page.keyboard.type('new');
  for (const name of ['Keywords 3', 'Keywords 2', 'Keywords 3']) await press(page, `Move ${name} up`);
  await press(page, 'Remove Title');
  await press(page, 'Save');
  await see(page, 'Give it a title.');
  await field(page, 'Title').fill('Weir');
  await press(page, 'Save');
  await see(page, 'The description is saved.');
  expect((await ada.get(`${path}/description`)).body.keywords).toEqual(['new', 'b', 'a']);

  await follow(page, 'Files');
  let stop = await intercept(page, 'PUT', /datastreams/, losingTheAnswer);
  await page.getByLabel('Choose the file').setInputFiles(upload('web.png', png));
  await agree(page);
  await page.getByRole('link', { name: 'web.png' }).waitFor();
  await stop();
  await pressAndAgree(page, 'Try again');
  await see(page, '“web.png” is saved.');
  expect((await ada.get(path)).body.datastreams.map(({ id }) => id)).not.toContain('THUMBNAIL');

  await follow(page, 'Account');
  stop = await intercept(page, 'POST', /tokens/, losingTheAnswer);
  await field(page, 'What it is for').fill('Script');
  await press(page, 'Make a token');
  await see(page, 'The server cannot be reached');
  await stop();
  await press(page, 'Make a token');
  await see(page, 'Copy the token now.');
  expect((await ada.get('tokens')).body.items).toHaveLength(1);

  await page.goto(`${server.url}/manage/${pid}/annotations`);
  await press(page, '+ Add annotation');
  await field(page, 'From left %').fill('95');
  await press(page, 'Save');
  await see(page, 'end inside the picture');
});

test('a member of a draft Container is not called published, nor listed so', async () => {
  const box = await bob.deposit({ title: 'Box', model: 'Container', state: 'Inactive' });
  const { pid } = await bob.deposit({ title: 'Letter', collection: box.pid });
  const { page } = await open(`manage/${pid}/access`, 'bob');
  await see(page, 'The public cannot find this, because its container is not published.');
  await see(page, 'Hidden with its container');
  await page.goto(`${server.url}/my?show=published`);
  await see(page, 'You have published nothing.');
  await page.goto(`${server.url}/manage/${box.pid}/members`);
  await press(page, 'Remove Letter');
  expect(await page.getByRole('dialog').innerText()).toContain('it becomes public at once');
  await press(page, 'Cancel');
  expect(await visitor.status(`objects/${pid}`)).toBe(404);
});

test('replacing and restoring say what will change and what will not, and one file is restored alone', async () => {
  const mods = (title) =>
    `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>${title}</title></titleInfo></mods>`;
  const { pid, path } = await ada.deposit({
    file: file(png, 'first.png'),
    WEBVERSION: file(png, 'web.png'),
    MODS: file(mods('Old'), 'mods.xml'),
    metadata: record('Mill'),
  });
  const { page } = await open(`manage/${pid}/files`);
  await page
    .getByLabel('Replace OCTETS')
    .setInputFiles(upload('second.jpg', await markedPicture().jpeg().toBuffer()));
  expect(await agree(page)).toMatch(
    /Replace “first.png” with “second.jpg”.*Readers go on getting these in its place.*Web version/s,
  );
  await see(page, '“second.jpg” is saved.');
  await settled(page);
  await page.getByLabel('Replace MODS').setInputFiles(upload('new.xml', mods('New')));
  expect(await agree(page)).toContain('The description that readers see does not change');
  await see(page, '“new.xml” is saved.');
  ok(await ada.put(`${path}/datastreams/NOTES`, 'Later'));

  await page.goto(`${server.url}/manage/${pid}/history`);
  await press(page, 'Restore version 1');
  expect(await page.getByRole('dialog').innerText()).toMatch(
    /go back to what they were: (mods.xml and first.png|first.png and mods.xml)\..*are removed: NOTES/s,
  );
  await page.keyboard.press('Escape');
  await page.getByText('What it held').last().click();
  await pressAndAgree(page, 'Restore only “first.png” from version 1');
  await see(page, '“first.png” is restored from version 1.');
  const { datastreams } = (await ada.get(path)).body;
  expect(datastreams.map(({ id, filename }) => filename ?? id).sort()).toEqual([
    'JSON-LD',
    'NOTES',
    'first.png',
    'new.xml',
    'web.png',
  ]);
});

test("an admin finds someone's deleted objects from /admin, and restores or purges them", async () => {
  const [kept, purged] = [
    await bob.deposit({ title: 'Lost map' }),
    await bob.deposit({ title: 'Lost diary' }),
  ];
  for (const { path } of [kept, purged]) ok(await bob.delete(path));
  const { page } = await open('admin', 'admin');
  await follow(page, 'Deleted objects');
  await field(page, 'Search for').fill('diary');
  await page.keyboard.press('Enter');
  await seeNo(page, 'Lost map');
  expect(await pressAndAgree(page, 'Purge Lost diary')).toContain('Nobody can undo this');
  await see(page, '“Lost diary” is purged.');
  await page.goBack();
  await press(page, 'Restore as a draft: Lost map');
  await see(page, 'There are no deleted objects.');
  expect([(await bob.get(kept.path)).body.state, (await admin.get(purged.path)).body.restorable]).toEqual([
    'Inactive',
    false,
  ]);

  await page.goto(`${server.url}/manage/${kept.pid}/access`);
  await pressAndAgree(page, 'Purge Lost map');
  await see(page, 'It has been purged');
});

test("two admins change one user's groups and units, and both changes hold", async () => {
  for (const name of ['maps', 'music']) ok(await admin.post('groups', { name }));
  await server.addUser('dora', { faculty: ['Law'] });
  const { page } = await open('admin/users', 'admin');
  await press(page, 'Edit dora');
  await field(page, 'In maps').check();
  await field(page, 'Faculty').fill('Arts');
  ok(await admin.patch('users/dora', { groups: ['music'], faculty: ['Law', 'Physics'] }));
  await press(page, 'Save');
  await see(page, 'The account dora is saved.');
  expect((await admin.get('users/dora')).body).toMatchObject({
    groups: ['music', 'maps'],
    faculty: ['Physics', 'Arts'],
  });
});

test('a long list of members is picked from truly, moved to a place, sorted, and fails beside the row', async () => {
  const list = await ada.deposit({ title: 'Long list', model: 'Collection' });
  const items = await depositMany(ada, 118);
  ok(await addMembers(ada, list, items.slice(0, 104)));
  const { page } = await open(`manage/${list.pid}/members`);
  const picker = page.locator('.picker');
  await field(page, 'Find an object').fill('item');
  await see(picker, '14 objects');
  await press(picker, 'Show more');
  await until(async () => (await picker.locator('li').count()) === 14);
  await press(picker, 'Add Item 105');
  await see(page, 'is a member now, one of 105');
  await see(picker, '13 objects');

  await press(page.locator('.panel').first(), 'Show more');
  const place = field(page, 'Place of Item 105');
  const stop = await intercept(page, 'POST', /members$/, unavailable);
  await place.fill('1');
  await place.press('Enter');
  await see(page.getByRole('listitem').filter({ has: place }), 'The server is not available just now');
  await stop();
  await place.fill('1');
  await place.press('Enter');
  await see(page, 'Moved “Item 105” to place 1 of 105.');
  await until(async () => (await place.inputValue()) === '1');
  expect(await place.evaluate((input) => input.matches(':focus'))).toBe(true);
  expect((await membersOf(ada, list, 200))[0]).toBe(items[104].pid);

  await settled(page);
  await pressAndAgree(page, 'Sort by name');
  await see(page, 'The members are sorted.');
  expect(await membersOf(ada, list, 200)).toEqual(pidsOf(items.slice(0, 105)));
  ok(
    await ada.put(
      `${items[50].path}/datastreams/JSON-LD`,
      record('Item 51', { 'dcterms:created': ['1900'] }),
    ),
  );
  await settled(page);
  await pressAndAgree(page, 'Sort by date');
  await until(async () => (await membersOf(ada, list, 200))[0] === items[50].pid);
});
