import { add, changeFields, fieldsOf, set } from '../harness/batches.js';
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
  press,
  pressAndAgree,
  see,
  suiteBrowser,
} from '../harness/browser.js';
import { ok } from '../harness/client.js';
import { allOf, depositMany } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, ada, bob } = suiteServer();
const openPage = suiteBrowser();
const familyOf = async (object) => (await fieldsOf(ada, object)).agent[0].family;

test('a name is corrected in all hits, once, and undone beneath a later edit', async () => {
  const fields = { agent: [{ given: 'Given', family: 'Familly', role: 'pht' }] };
  const objects = await depositMany(ada, 26, { fields });
  await bob.deposit({ title: 'Foreign', fields });
  const { page, errors } = await openAs(openPage(), server, 'search?q=familly');
  await press(page, 'Select');
  await press(page, 'Select all 27');
  await page.reload();
  await see(page, '27 selected');
  await expectAccessible(page);
  await follow(page, 'Change…');
  await press(page, 'Preview');
  await see(page, 'Fill in this change');
  await field(page, 'What to change').selectOption('agent');
  await field(page, 'How').selectOption('replace');
  await field(page, 'Find').fill('Familly');
  await field(page, 'Replace with').fill('Wrong');
  await press(page, 'Preview');
  await see(page, '26 would change · 1 cannot be changed');
  await page.goBack();
  await field(page, 'Replace with').fill('Familly-Family');
  await expectAccessible(page);
  await press(page, 'Preview');
  await see(page, /Before: Given Familly .*After: Given Familly-Family/);
  await expectAccessible(page);
  expect(await familyOf(objects[0])).toBe('Familly');

  const restore = await intercept(page, 'POST', /batches$/, losingTheAnswer);
  await press(page, 'Apply to 26 objects');
  await page.getByRole('alert').waitFor();
  await restore();
  await page.getByRole('button', { name: 'Apply to 26 objects' }).dblclick();
  await see(page, '26 changed · 1 failed');
  expect([await familyOf(objects[0]), await familyOf(objects[25])]).toEqual([
    'Familly-Family',
    'Familly-Family',
  ]);

  ok(await changeFields(ada, objects[0], set('agent', { family: 'Better' })));
  ok(await changeFields(ada, objects[1], add('keyword', 'later')));
  await follow(page, 'Batches');
  await page.locator('.lines a').click();
  await press(page, 'Undo…');
  await see(page, 'Changed since, and so not taken back: People and organisations');
  await press(page, 'Undo it in 25 objects');
  await see(page, '25 changed · 1 unchanged');
  expect([await familyOf(objects[0]), await familyOf(objects[1])]).toEqual(['Better', 'Familly']);

  const other = await openAs(openPage(), server, page.url().slice(server.url.length + 1), 'bob');
  await other.page.getByRole('alert').waitFor();
  expect(await other.page.getByText('Undo').count()).toBe(0);
  expect(errors.filter((error) => !/ERR_FAILED/.test(error))).toEqual([]);
});

test('some members of a collection are closed, and the undo says that it opens them', async () => {
  const collection = await ada.deposit({ title: 'Mills', model: 'Collection' });
  const [first, second] = await depositMany(ada, 2, { collection: collection.pid });
  const { page } = await openAs(openPage(), server, `detail/${collection.pid}`);
  await press(page, 'Select');
  await field(page, 'Select Item 2').check();
  await follow(page, 'Change…');
  await field(page, 'What to change').selectOption('rights');
  await field(page, 'To').selectOption('private');
  await press(page, 'Preview');
  await see(page, 'Nothing would become public');
  await press(page, 'Apply to 1 object');
  await press(page, 'Undo…');
  await see(page, '1 object would become public');
  expect([await visitor.status(first.path), await visitor.status(second.path)]).toEqual([200, 404]);
  await press(page, 'Undo it in 1 object');
  expect(await agree(page)).toContain('Open 1 object to more people?');
  await see(page, '1 changed');
  expect(await visitor.status(second.path)).toBe(200);
});

test('a sheet with headers of its own is mapped, deposited and undone', async () => {
  const { page, errors } = await openAs(openPage(), server, 'deposit', 'bob');
  await choose(page, /A sheet/);
  await chooseFiles(page, { 'own.csv': 'Caption;Taken at;Memo\nWeir;Gloggnitz;x\n' });
  await see(page, 'None of the sheet’s headers is known');
  await field(page, 'Caption').selectOption('title');
  await field(page, 'Taken at').selectOption('place');
  await see(page, /column C \(Memo\)/);
  await expectAccessible(page);
  await field(page, 'Memo').selectOption({ label: 'Ignore this column' });
  await pressAndAgree(page, 'Deposit the rows');
  await see(page, 'Done: 1 created.');
  const [weir] = await allOf(bob, 'objects?q=weir');
  expect((await fieldsOf(bob, weir)).place).toEqual([{ text: 'Gloggnitz' }]);
  await follow(page, 'Undo this sheet…');
  await press(page, 'Undo…');
  await press(page, 'Undo it in 1 object');
  await see(page, 'The batch that it takes back');
  await see(page, '1 changed');
  expect(await visitor.status(`objects/${weir.pid}`)).toBe(410);
  expect(errors.filter((error) => !/status of 4/.test(error))).toEqual([]);
});
