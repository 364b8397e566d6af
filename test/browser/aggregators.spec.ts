import { fieldsOf } from '../harness/batches.js';
import {
  expectAccessible,
  field,
  follow,
  intercept,
  openAs,
  press,
  see,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { depositMany } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();

test('an admin sees what Europeana would refuse, and mends first one object and then the rest', async () => {
  const objects = await depositMany(ada, 3);
  const { page } = await openAs(openPage(), server, 'admin/aggregators', 'admin');
  await see(page, 'OpenAIRE would refuse 3 objects');
  const restore = await intercept(page, 'GET', /refusals/, unavailable);
  await field(page, 'Aggregator').selectOption('europeana');
  await page.getByRole('alert').waitFor();
  await restore();
  await press(page, 'Try again');
  await see(page, 'Europeana would refuse 3 objects');
  await field(page, 'Reason').selectOption('europeana-topic');
  await field(page, 'Select Item 2').check();
  await page.reload();
  await see(page, '1 selected');
  await expectAccessible(page);
  const list = page.url();

  async function addKeyword(keyword, apply) {
    expect(await field(page, 'What to change').inputValue()).toBe('keyword');
    await page.getByRole('combobox', { name: 'Keywords' }).fill(keyword);
    await page.keyboard.press('Tab');
    await press(page, 'Preview');
    await press(page, apply);
    await see(page, /^\d changed/);
    await page.goto(list);
  }
  await follow(page, 'Mend the selected…');
  await addKeyword('weir', 'Apply to 1 object');
  await see(page, 'Europeana would refuse 2 objects');
  await see(page, '0 selected');
  await follow(page, 'Mend 2 objects…: No type, subject, place or period');
  await addKeyword('mill', 'Apply to 2 objects');
  await see(page, 'Europeana would refuse nothing for this reason');
  const keywords = await Promise.all(objects.map(async (one) => (await fieldsOf(ada, one)).keyword));
  expect(keywords).toMatchObject([[{ text: 'mill' }], [{ text: 'weir' }], [{ text: 'mill' }]]);
});
