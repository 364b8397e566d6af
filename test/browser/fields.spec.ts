// The form that follows from a declaration, from a deposit to the page, and through two editors' changes.
import { MockAuthority } from '../harness/authority.js';
import {
  chooseFiles,
  choose,
  expectAccessible,
  field,
  follow,
  holdRequests,
  intercept,
  openAs,
  pidOf,
  press,
  pressAndAgree,
  see,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { ok } from '../harness/client.js';
import { membersOf } from '../harness/lists.js';
import { writeFiles } from '../harness/moving.js';
import { CC_BY, text } from '../harness/records.js';
import { markedPicture, record } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const SCRINIUM_MODELS = writeFiles({
  'Print.yaml': `
id: Print
extends: Picture
automatic: true
fields:
  - id: technique
    label: { en: Technique, de: Technik }
    required: true
    facet: true
    terms:
      - { label: { en: Etching, de: Radierung }, iri: 'https://example.org/etching' }
      - { label: { en: Woodcut, de: Holzschnitt }, iri: 'https://example.org/woodcut' }
  - { id: licence, terms: [CC BY 4.0, CC0] }
  - { id: price, kind: number, label: Price, private: true }
`,
});
const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_MODELS });
const openPage = suiteBrowser();
const open = (path, username) => openAs(openPage(), server, path, username);
const fieldsOf = async (pid) => (await ada.get(`objects/${pid}/fields`)).body;
const option = (page, name) => page.getByRole('option', { name });

const photo = await markedPicture(40, 20)
  .withExif({
    IFD0: { ImageDescription: 'A mill by the weir.', Artist: 'Given Family' },
    IFD3: {
      GPSLatitudeRef: 'N',
      GPSLatitude: '48/1 12/1 0/1',
      GPSLongitudeRef: 'E',
      GPSLongitude: '16/1 22/1 0/1',
    },
  })
  .jpeg()
  .toBuffer();

const authority = new MockAuthority();
beforeAll(() => authority.start());
afterAll(() => authority.stop());

test("an institution's own field is asked for, suggested, stored, shown and found", async () => {
  ok(await admin.put('authorities/mock', { url: authority.url, fields: ['place'] }));
  const { page, errors } = await open('deposit');
  await field(page, 'Description').fill('Typed first.');
  await chooseFiles(page, { 'mill.jpg': photo });
  await see(page, 'This file holds a GPS position.');
  await press(page, 'Use this');
  await see(page, 'What the file says is filled in.');

  await field(page, 'Created').fill('1931-02-31');
  await see(page, 'There is no day or month');
  await field(page, 'Created').fill('1950/1930');
  await press(page, 'Save as a draft');
  await see(page, 'ends before it begins');
  await field(page, 'Created').fill('1931-35');
  await press(page, '1931/1935');
  await field(page, 'Created').fill('03/04/1931');
  await press(page, '3 April 1931');
  await field(page, 'Issued').fill('ca. 1975');
  await field(page, 'Role').fill('engraver');
  await field(page, 'Licence').click();
  await option(page, 'CC BY 4.0').waitFor();
  expect(await page.getByRole('listbox').getByRole('option').count()).toBe(2);
  await option(page, 'CC BY 4.0').click();
  await field(page, 'Price').fill('120');
  await press(page, 'Publish');
  await see(page, 'It cannot be published without: Technique.');

  await until(() => field(page, 'Technique').evaluate((input) => input.matches(':focus')));
  await page.keyboard.type('radier');
  await until(async () => (await option(page, /Woodcut/).count()) === 0);
  await option(page, /Etching/).waitFor();
  await page.keyboard.press('ArrowDown');
  await expectAccessible(page);
  await page.keyboard.press('Enter');

  await page.getByRole('button', { name: /^More fields/ }).click();
  authority.answer = () => undefined;
  await field(page, 'Place').fill('Mil');
  await see(page, 'Asking outside authorities');
  authority.answer = undefined;
  await page.keyboard.type('lst');
  await option(page, /Millstatt/).click();
  await press(page, 'Details of Place');
  await field(page, 'Latitude').fill('46,8');
  await see(page, 'Give both the latitude and the longitude.');
  await field(page, 'Longitude').fill('13.6');
  await expectAccessible(page);
  await page.reload();
  expect(await pressAndAgree(page, 'Publish')).toContain('1 file holds a GPS position');
  await see(page, 'Price (private)');
  const pid = pidOf(page);
  expect([await fieldsOf(pid), errors]).toMatchObject([
    {
      title: [{ text: 'mill' }],
      description: [{ text: 'Typed first.' }],
      agent: [{ role: 'egr', name: 'Given Family' }],
      created: [{ text: '1931-04-03' }],
      technique: [{ text: 'Etching', iri: 'https://example.org/etching' }],
      place: [
        { text: 'Millstatt', iri: 'https://example.org/places/3', latitude: '46.8', longitude: '13.6' },
      ],
      licence: [{ text: CC_BY }],
      price: [{ text: '120' }],
    },
    [],
  ]);

  const reader = (await openPage({ locale: 'de-DE' })).page;
  await reader.goto(`${server.url}/detail/${pid}`);
  await see(reader, 'Zitieren');
  const shown = await reader.locator('.terms').innerText();
  expect(shown).toMatch(/Entstanden\s+1931-04-03\s+Erschienen\s+ca\. 1975.*Technik\s+Radierung/s);
  expect(shown + (await visitor.get(`/detail/${pid}`)).text).not.toContain('Price');
  await follow(reader, 'Radierung');
  expect(new URL(reader.url()).searchParams.get('facet')).toBe('technique:Etching');
  await reader.locator('.cards').getByRole('link', { name: 'mill' }).waitFor();
});

test('a draft needs no required field, members take what their files say, and an earlier form opens whole', async () => {
  const { page } = await open('deposit');
  await chooseFiles(page, { 'a.jpg': photo, 'b.jpg': photo });
  await field(field(page, 'a.jpg'), 'Its own title').fill('Front');
  await press(page, 'Fill empty fields with what 2 files say');
  await see(page, 'Filled in for 2 files.');
  await choose(page, 'One container');
  await field(page.locator('.choices'), 'Title').fill('Both sides');
  await pressAndAgree(page, 'Publish');
  await page.waitForURL('**/detail/*');
  const members = await membersOf(ada, { path: `objects/${pidOf(page)}` });
  const description = [{ text: 'A mill by the weir.' }];
  expect(await Promise.all(members.map(fieldsOf))).toMatchObject([
    { title: [{ text: 'Front' }], description },
    { title: [{ text: 'b' }], description },
  ]);

  const form = {
    titles: [{ value: 'Begun before', language: 'eng' }],
    people: [{ role: 'pht', given: '', family: 'Mill Society', orcid: '', isOrganization: true }],
    notes: [{ value: '', language: '' }],
    keywords: 'water; power',
    created: '1931',
  };
  const values = JSON.stringify({ writer: 'earlier', content: { values: { form } } });
  const id = 'a'.repeat(32);
  ok(await ada.put(`deposits/${id}`, { title: '', files: 0, revision: 0, values }));
  await page.goto(`${server.url}/deposit?id=${id}`);
  await chooseFiles(page, { 'c.jpg': photo });
  await field(page, 'Technique').waitFor();
  await press(page, 'Save as a draft');
  await see(page, 'This is a draft');
  expect(await fieldsOf(pidOf(page))).toMatchObject({
    title: [{ text: 'Begun before', language: 'eng' }],
    agent: [{ role: 'pht', name: 'Mill Society' }],
    keyword: [{ text: 'water' }, { text: 'power' }],
    created: [{ text: '1931' }],
  });
  await pressAndAgree(page, 'Publish');
  await see(page, 'It cannot be published without: Technique.');
});

test("two editors' changes both hold unless they touch one value, and a failure loses nothing", async () => {
  const names = [...text('Толстой', 'rus'), ...text('Tolstoy', 'eng')];
  const keyword = (label) => ({
    'skos:prefLabel': [...text(label, 'eng'), ...text('Mühle', 'deu')],
    'skos:exactMatch': ['https://example.org/mill'],
  });
  const metadata = record('Mill', {
    'role:aut': [{ '@type': 'schema:Person', 'schema:familyName': names }],
    'dce:subject': [keyword('mil')],
    'dcterms:created': ['1931-02-31'],
    'dce:source': ['A bell\u0007'],
  });
  const { pid, path } = await ada.deposit({ metadata });
  const { page } = await open(`manage/${pid}/description`);
  const other = (await open(`manage/${pid}/description`, 'admin')).page;
  const save = async (editor, words = 'The description is saved.') => {
    await press(editor, 'Save');
    await see(editor, words);
  };
  const addKeyword = async (editor, word) => {
    await press(editor, 'Add another: Keywords');
    await editor.keyboard.type(word);
    await editor.keyboard.press('Tab');
  };
  await field(page, 'Keywords').fill('mill');
  await addKeyword(page, 'weir');
  await field(page, 'Source').fill('A bell');
  await press(page, 'Details of People and organisations');
  await field(page, 'ORCID').fill('0000-0002-1825-0097');
  await addKeyword(other, 'river');
  await save(other);
  const stop = await intercept(page, 'PATCH', /fields/, unavailable);
  await save(page, 'The server is not available just now');
  await stop();
  await save(page);
  expect((await ada.get(`${path}/datastreams/JSON-LD`)).body).toMatchObject({
    'role:aut': [{ 'schema:familyName': JSON.parse(JSON.stringify(names)), 'skos:exactMatch': [{}] }],
    'dce:subject': [
      keyword('mill'),
      { 'skos:prefLabel': [{ '@value': 'river' }] },
      { 'skos:prefLabel': [{ '@value': 'weir' }] },
    ],
    'dcterms:created': ['1931-02-31'],
    'dce:source': ['A bell'],
  });

  // The other saves between this one's read and its write, so the server refuses it.
  const saves = await holdRequests(page, 'PATCH', /fields/);
  await field(page, 'Title').fill('Mine');
  await field(page, 'Description').fill('Kept.');
  await press(page, 'Save');
  await saves.arrived();
  await field(other, 'Title').fill('Theirs');
  await save(other);
  await saves.release();
  await see(page, 'has changed the same value in: Title.');
  await expectAccessible(page);
  await press(page, 'Save my changes over theirs');
  await see(page, 'The description is saved.');
  await field(other, 'Title').fill('Theirs again');
  await field(other, 'Issued').fill('1975');
  await save(other, 'has changed the same value in: Title.');
  await press(other, 'Take theirs for this field');
  await save(other);
  expect(await fieldsOf(pid)).toMatchObject({
    title: [{ text: 'Mine' }],
    description: [{ text: 'Kept.' }],
    issued: [{ text: '1975' }],
  });
});

test('a link is corrected, and relations are added and removed as far as one may', async () => {
  const { pid, path } = await ada.deposit({ title: 'Site', link: 'https://example.org/wrong' });
  const foreign = await bob.deposit({ title: 'Foreign' });
  ok(await bob.post(`${foreign.path}/relations`, { predicate: 'hasSuccessor', object: pid }));
  const { page, errors } = await open(`manage/${pid}/relations`);
  expect(await field(page, 'Web address').inputValue()).toBe('https://example.org/wrong');
  await field(page, 'Web address').fill('https://example.org/right');
  await press(page, 'Save');
  await see(page, 'The link is saved.');
  await field(page, 'To a web address').fill('https://example.org/cited');
  await press(page, 'Add the address');
  await press(page, 'Add Foreign');
  await see(page, 'Already related');
  await field(page, 'Relation').selectOption('Cover of');
  await see(page, 'You may not edit it');
  await pressAndAgree(page, 'Remove Refers to https://example.org/cited');
  await see(page, 'The relation is removed.');
  await until(async () => (await page.getByRole('button', { name: /^Remove/ }).count()) === 1);
  await expectAccessible(page);
  expect([
    (await visitor.get(`${path}/link`)).body,
    (await ada.get(`${path}/relations?direction=outbound`)).body.items,
    errors,
  ]).toMatchObject([{ url: 'https://example.org/right' }, [{ name: 'references', object: foreign.pid }], []]);
});
