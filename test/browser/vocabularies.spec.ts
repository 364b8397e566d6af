import { MockAuthority } from '../harness/authority.js';
import {
  agree,
  expectAccessible,
  field,
  intercept,
  openAs,
  press,
  see,
  seeNo,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { suiteServer } from '../harness/server.js';

const { server, admin } = suiteServer();
const openPage = suiteBrowser();
const authority = await new MockAuthority().start();
afterAll(() => authority.stop());

test('an admin loads, tries, replaces and removes a vocabulary, and names, changes and removes an authority', async () => {
  const { page } = await openAs(openPage(), server, 'admin/vocabularies', 'admin');
  const loading = page.getByRole('region', { name: 'Load or replace a vocabulary' });
  const load = async (text) => {
    await loading.getByLabel('File').setInputFiles({
      name: 'terms.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(text),
    });
    await field(loading, 'Id').fill('techniques');
    await field(loading, 'Id').press('Enter');
  };
  await press(page, 'Load');
  await see(loading, 'Use up to 40 small letters');
  await load('label,iri\nWoodcut,woodcut');
  await see(loading, 'Row 2: “woodcut” is no IRI');
  const restore = await intercept(page, 'PUT', '**/vocabularies/*', unavailable);
  await load('Woodcut,https://example.org/woodcut');
  await seeNo(loading, 'Row 2');
  await loading.getByRole('alert').waitFor();
  await restore();
  await loading.getByRole('button', { name: 'Load' }).dblclick();
  await see(page, '“techniques” is loaded, with one term');
  await load('Woodcut,https://example.org/woodcut\nÄtzung,https://example.org/etching');
  expect(await agree(page)).toContain('takes the place of its one term');
  await see(page, 'is loaded, with 2 terms');

  const adding = page.getByRole('region', { name: 'Add a service' });
  await field(adding, 'Id').fill('mock');
  await field(adding, 'Address of the service').fill(authority.url);
  await press(adding, 'Check and add');
  await see(adding, 'Choose at least one field');
  await field(adding, 'Place').check();
  authority.answer = (response) => response.writeHead(404).end();
  await press(adding, 'Check and add');
  await see(adding, 'does not answer as a reconciliation service (it answered 404)');
  authority.answer = undefined;
  await press(adding, 'Check and add');
  await see(page, 'For the fields: Place');

  await page.reload();
  const entry = page.locator('details', { hasText: 'techniques · 2 terms' });
  await entry.locator('summary').click();
  await field(entry, 'Find a term').fill('atz');
  await see(entry, 'https://example.org/etching');
  const service = page.getByRole('region', { name: 'Mock file' });
  await press(service, 'Change');
  await field(service, 'Subject').check();
  await expectAccessible(page);
  await press(service, 'Save');
  await see(service, 'For the fields: Subject and Place');
  expect((await admin.get('authorities')).body.items).toMatchObject([{ fields: ['subject', 'place'] }]);

  for (const one of [entry, service]) {
    await press(one, 'Remove');
    await agree(page);
    await one.waitFor({ state: 'detached' });
  }
  await see(page, 'No outside service is asked');
});
