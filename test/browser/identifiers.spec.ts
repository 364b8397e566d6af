import {
  agree,
  expectAccessible,
  field,
  follow,
  openAs,
  press,
  pressAndAgree,
  see,
  seeNo,
  suiteBrowser,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { identifiersOf, suiteRegistrars } from '../harness/registrars.js';
import { suiteServer, until } from '../harness/server.js';
import { freePort } from '../services/processes.js';

const { datacite, settings } = await suiteRegistrars();
// The pages follow links under the public URL, so it must be the server's own.
const port = String(await freePort());
const { server, ada } = suiteServer({
  ...settings,
  SCRINIUM_PORT: port,
  SCRINIUM_PUBLIC_URL: `http://127.0.0.1:${port}`,
});
const openPage = suiteBrowser();

test('a curator takes a DOI from a draft through a refusal to a tombstone, which an admin withholds', async () => {
  const thesis = await ada.deposit({ file: file('thesis'), title: 'Mills <b>', state: 'Inactive' });
  const { pid } = thesis;
  const { page } = await openAs(openPage(), server, `detail/${pid}`);
  await follow(page, 'Manage identifiers');
  await page.getByRole('button', { name: 'Reserve a DOI' }).dblclick();
  expect(await agree(page)).toContain('Registering is for good');
  await see(page, /The DOI is reserved.*last answered/);
  await expectAccessible(page);
  const [{ url, value }] = await identifiersOf(ada, thesis);

  datacite.trouble = [422, { errors: [{ source: 'url', title: 'Is not <allowed>' }] }];
  await page.goto(`${server.url}/detail/${pid}`);
  expect(await pressAndAgree(page, 'Publish')).toContain('Publishing also registers its DOI');
  await see(page, 'url: Is not <allowed>');
  await page.reload();
  await see(page, 'The service has refused');
  await see(page, 'has not confirmed it yet');
  await expectAccessible(page);
  datacite.trouble = undefined;
  await press(page, 'Send it again');
  await see(page, /The DOI is registered\..*last answered/);
  expect(datacite.held.get(value).state).toBe('findable');

  const next = ok(await ada.post(`${thesis.path}/editions`)).body.pid;
  ok(await ada.patch(`objects/${next}`, { state: 'Active', label: 'Corrected' }));
  await page.goto(`${server.url}/manage/${pid}/access`);
  await press(page, 'Delete');
  await field(page, 'Reason, which is public (optional)').fill('Retracted <i>');
  expect(await agree(page)).toContain('a tombstone stays');
  await see(page, 'Retracted <i>');
  const visitor = (await openPage()).page;
  await visitor.goto(`${server.url}/${pid}`);
  await visitor.getByRole('link', { name: url }).waitFor();
  await see(visitor, /Mills <b> \(/);
  await visitor.locator(`.newer a[href$="${next}"]`).waitFor();
  await expectAccessible(visitor);

  const admin = (await openAs(openPage(), server, `detail/${pid}`, 'admin')).page;
  await pressAndAgree(admin, 'Withhold the tombstone');
  await see(admin, 'The tombstone is withheld');
  await visitor.reload();
  await see(visitor, 'has been deleted');
  await seeNo(visitor, /Mills|Retracted/);
});

test("a Collection's rule is kept, and its depositors are warned", async () => {
  const home = await ada.deposit({ title: 'Theses', model: 'Collection' });
  const { page } = await openAs(openPage(), server, `manage/${home.pid}/team`);
  const rule = field(page, 'Register a DOI for all that is published here');
  await rule.check();
  await press(page, 'Save review and agreement');
  await see(page, 'This is saved.');
  await page.reload();
  await until(() => rule.isChecked());
  await page.goto(`${server.url}/deposit?home=${home.pid}`);
  await see(page, 'Publishing also registers its DOI');
});
