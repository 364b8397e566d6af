import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { file, ok } from './harness/client.js';
import { pdf } from './harness/documents.js';
import { allOf, hits, pidsOf, search } from './harness/lists.js';
import { CC_BY, concept, FULL_RECORD } from './harness/records.js';
import { markedPicture, record, RESTRICTED } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';
import { everythingKept, loseIndex } from './harness/store.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const DAY = 86_400_000;
const inDays = (days) => new Date(Date.now() + days * DAY).toISOString();
const titled = (title, more = {}, fields = {}) => ada.deposit({ metadata: record(title, more), ...fields });
const indexed = (word, count = 1) => until(async () => (await search(admin, word)).total === count);
const NOTHING = {
  items: [],
  total: 0,
  facets: { model: [], year: [], language: [], licence: [], collection: [], access: [] },
};

afterEach(() => server.instrument('moveClock', 0));

test('a description is found as soon as it is acknowledged, by each of its parts', async () => {
  const { pid, path } = await ada.deposit({ metadata: FULL_RECORD });
  for (const q of [
    'valley',
    'Family',
    'hydraulics',
    'sluices',
    '10.5555/mills',
    pid,
    'mills family',
    'hydr*',
    '"of the valley"',
  ])
    expect([q, await hits(visitor, q)]).toEqual([q, [pid]]);
  for (const q of ['"the of valley"', 'valley nowhere', 'hydr', 'mainTitle', 'skos'])
    expect([q, await hits(visitor, q)]).toEqual([q, []]);
  expect((await search(visitor, 'wheels')).items[0].snippet).toContain(
    'Water <mark>wheels</mark> &#38; &#60;sluices&#62; · Hydraulics',
  );
  ok(await ada.put(`${path}/datastreams/JSON-LD`, record('Weirs')));
  expect([await hits(visitor, 'valley'), await hits(visitor, 'weirs')]).toEqual([[], [pid]]);
});

test.each([
  ['Größe der Mühle', ['GROSSE', 'muhle', 'Mu\u0308hle']],
  ['Łódź, cerámica', ['lodz', 'CERAMICA']],
  ['Οδός Αθηνάς', ['οδος', 'ΑΘΗΝΑΣ']],
  ['北京大学图书馆藏书', ['图书馆', '大学', '京']],
  ['東京タワーの写真2020年', ['タワー', '写真', 'ﾀﾜｰ', '2020']],
])('%s is found by %j', async (title, queries) => {
  const { pid } = await titled(title);
  for (const q of queries) {
    expect([q, (await search(visitor, q)).items]).toMatchObject([
      q,
      [{ pid, snippet: expect.stringContaining('<mark>') }],
    ]);
  }
});

test('any text is a query', async () => {
  const { pid } = await titled('C++ and/or NEAR "quotes"');
  for (const q of ['C++', 'AND', 'NEAR(', '"quotes', 'and/or', '-quotes', 'c: near', '^c'])
    expect([q, await hits(visitor, q)]).toEqual([q, [pid]]);
  const random = fc.sample(fc.string({ unit: 'grapheme' }), { numRuns: 60, seed: 1 });
  const odd = [
    '"',
    '*',
    '""*',
    '()',
    "'; DROP TABLE object; --",
    '%',
    '\0',
    ':term0',
    '\\',
    'a '.repeat(400),
    '字'.repeat(400),
  ];
  for (const q of [...odd, ...random])
    expect([q, (await visitor.get(`objects?q=${encodeURIComponent(q)}`)).status]).toEqual([q, 200]);
  expect((await search(visitor, '%')).total).toBe(0);
});

test('a title ranks above a description, and that above the text', async () => {
  const note = await titled('Other', { 'bf:note': concept('On the heron') });
  const title = await titled('The heron');
  const text = await titled('Third', {}, { file: file('A heron stood in the reeds.') });
  await indexed('heron', 3);
  expect(pidsOf(await allOf(visitor, 'objects?q=heron&limit=1'))).toEqual(pidsOf([title, note, text]));
});

test('facets count and filter, and lists sort', async () => {
  const list = await ada.deposit({ title: 'Birds', model: 'Collection' });
  const about = (date, language) => ({ 'dcterms:issued': [date], 'dcterms:language': [language] });
  const b = await titled(
    'bittern plate',
    { ...about('1901', 'deu'), 'edm:rights': [CC_BY] },
    { collection: list.pid },
  );
  const c = await titled('Crane plate', about('1850-03-01', 'ger'), { rights: RESTRICTED });
  const a = await titled('Ägir plate', about('1901-06', 'eng'), { model: 'PhysicalObject' });
  const { facets } = await search(visitor, 'plate');
  expect(facets).toMatchObject({
    year: [
      { value: '1901', count: 2 },
      { value: '1850', count: 1 },
    ],
    language: [
      { value: 'de', count: 2 },
      { value: 'en', count: 1 },
    ],
    licence: [{ value: CC_BY, count: 1 }],
    collection: [{ value: list.pid, label: 'Birds', count: 1 }],
    access: [
      { value: 'open', count: 2 },
      { value: 'restricted', count: 1 },
    ],
    model: [{ count: 2 }, { value: 'PhysicalObject', count: 1 }],
  });
  for (const [name, values] of Object.entries(facets)) {
    for (const { value, count } of values)
      expect([name, (await search(visitor, 'plate', `${name}=${encodeURIComponent(value)}`)).total]).toEqual([
        name,
        count,
      ]);
  }
  for (const [sort, order] of Object.entries({ title: [a, b, c], date: [c, b, a], '-date': [a, b, c] }))
    expect([sort, pidsOf(await allOf(visitor, `objects?q=plate&sort=${sort}&limit=2`))]).toEqual([
      sort,
      pidsOf(order),
    ]);
});

test('identifiers and dates are found in their usual spellings, and every file is searched', async () => {
  const identifiers = [
    { '@type': 'ids:doi', '@value': '10.5555/ABC.5' },
    { '@type': 'ids:isbn', '@value': '978-3-16-148410-0' },
  ];
  const files = [file('firstfile'), file(await pdf(['secondfile'])), file('thirdfile')];
  const dated = await titled(
    'Ledger',
    { 'rdam:P30004': identifiers, 'dcterms:created': ['19750312'] },
    { file: files },
  );
  const undated = await titled('Ledger');
  await indexed('thirdfile');
  for (const q of [
    'https://doi.org/10.5555/abc.5',
    '9783161484100',
    '978-3-16-148410-0',
    'firstfile secondfile',
  ])
    expect([q, await hits(visitor, q, 'year=1975')]).toEqual([q, [dated.pid]]);
  for (const sort of ['date', '-date'])
    expect(await hits(visitor, 'ledger', `sort=${sort}`)).toEqual(pidsOf([dated, undated]));
});

test("a Book is found by its pages' text, unless the page is restricted", async () => {
  const book = await ada.deposit({ title: 'Chronicle', model: 'Book' });
  const scan = file(await markedPicture().png().toBuffer());
  const page = await ada.deposit({ file: scan, FULLTEXT: file('The flood of 1830.'), collection: book.pid });
  await indexed('flood');
  expect((await search(visitor, 'chronicle flood')).items).toMatchObject([{ pid: book.pid }]);
  expect((await search(visitor, 'flood')).items).toMatchObject([{ pid: book.pid, foundIn: page.pid }]);
  expect(await hits(visitor, 'flood', `collection=${book.pid}`)).toEqual([page.pid]);
  ok(await ada.put(`${page.path}/rights`, RESTRICTED));
  expect(await search(visitor, 'flood')).toMatchObject(NOTHING);
});

test('a word in an embargoed PDF is found by its owner alone, and by all once the date has passed', async () => {
  const rights = { ...RESTRICTED, openFrom: inDays(2) };
  const thesis = await titled('Thesis', {}, { file: file(await pdf(['first', 'xylophone'])), rights });
  await indexed('xylophone');
  for (const q of ['xylophone', 'xylo*', 'thesis xylophone'])
    for (const client of [visitor, bob]) expect(await search(client, q)).toMatchObject(NOTHING);
  expect((await search(ada, 'xylophone')).items).toMatchObject([
    { snippet: expect.stringContaining('<mark>xylophone') },
  ]);
  expect(await hits(visitor, 'thesis', 'access=restricted')).toEqual([thesis.pid]);

  await server.instrument('moveClock', 3 * DAY);
  expect(await hits(visitor, 'xylophone', 'access=open')).toEqual([thesis.pid]);
  expect(await visitor.status(`${thesis.path}/datastreams/OCTETS`)).toBe(200);
});

test('private metadata, drafts, hidden collections and replaced text leave no trace', async () => {
  const list = await ada.deposit({ title: 'Secret list', model: 'Collection', state: 'Inactive' });
  const fields = {
    'JSON-LD-PRIVATE': file('{"note": "marzipan"}'),
    file: file('nougat'),
    collection: list.pid,
  };
  const { path } = await titled('Sweets', {}, fields);
  await titled('Praline', {}, { state: 'Inactive' });
  await indexed('nougat');
  ok(await ada.put(`${path}/datastreams/OCTETS?state=Inactive`, 'nougat fudge'));
  for (const q of ['marzipan', 'praline', 'nougat', 'fudge', 'secret'])
    expect(await search(bob, q)).toMatchObject(NOTHING);
  expect((await search(bob, 'sweets')).facets.collection).toEqual([]);
  expect(await bob.status(`objects?collection=${list.pid}`)).toBe(404);
  expect((await search(ada, 'praline')).total).toBe(1);
});

test('restricted text does not move the scores that others get', async () => {
  for (const title of ['Gannet', 'Gannet colony']) await titled(title);
  const cursor = async () => (await search(visitor, 'gannet', 'limit=1')).next;
  const before = await cursor();
  await titled('Closed', {}, { file: file('gannet'), rights: RESTRICTED });
  await indexed('gannet', 3);
  expect(await cursor()).toBe(before);
});

test('search lets through exactly what the policy lets through', async () => {
  ok(await admin.post('groups', { name: 'staff' }));
  const cleo = await server.addUser('cleo', { groups: ['staff'], faculty: ['F1'] });
  const variants = [
    {},
    { state: 'Inactive' },
    { rights: RESTRICTED },
    { rights: { ...RESTRICTED, openFrom: inDays(2) } },
    { rights: { ...RESTRICTED, allow: [{ user: 'bob', until: inDays(2) }, { faculty: 'F1' }] } },
    { rights: { ...RESTRICTED, allow: [{ group: 'staff', until: inDays(2) }] } },
  ];
  const objects = [];
  const add = async (fields) =>
    objects.push(await ada.deposit({ title: 'Probe', file: file('probed'), ...fields }));
  for (const fields of variants) {
    await add(fields);
    const policy = await ada.deposit({ title: 'Policy', model: 'Rights', ...fields });
    await add({ relations: JSON.stringify([{ predicate: 'hasRights', object: policy.pid }]) });
    const outer = await ada.deposit({ title: 'Outer', model: 'Container', ...fields });
    const inner = await ada.deposit({ title: 'Inner', model: 'Container', collection: outer.pid });
    await add({ collection: inner.pid });
    await add({ collection: outer.pid, ...variants[4] });
  }
  const { pid } = await ada.deposit({
    title: 'All',
    model: 'Collection',
    members: JSON.stringify(pidsOf(objects)),
  });
  const found = async (client, q) => (await hits(client, q, `collection=${pid}&limit=100`)).sort();
  await until(async () => (await found(admin, '"probed"')).length === objects.length);

  for (const days of [0, 3]) {
    await server.instrument('moveClock', days * DAY);
    for (const client of [visitor, bob, cleo, ada]) {
      for (const [q, part] of [
        ['"probe"', ''],
        ['"probed"', '/datastreams/OCTETS'],
      ]) {
        const statuses = await Promise.all(objects.map(({ path }) => client.status(path + part)));
        expect(await found(client, q)).toEqual(
          pidsOf(objects.filter((_, at) => statuses[at] === 200)).sort(),
        );
      }
    }
  }
});

test('the facets that are counted as objects change are those that a scan gives', async () => {
  const [counted, scanned] = [await search(visitor, ''), await search(visitor, '', 'state=Active')];
  expect(Object.values(counted.facets).filter(({ length }) => length === 0)).toEqual([]);
  expect(counted).toEqual(scanned);
});

test('a purged word is nowhere in the data folder', async () => {
  const { path } = await titled('Quokkatitle', {}, { file: file(await pdf(['wombatword'])) });
  await indexed('wombatword');
  ok(await admin.delete(`${path}?purge=true`));
  expect(everythingKept(server).filter(([, text]) => /quokkatitle|wombatword/i.test(text))).toEqual([]);
});

test('after a reindex, every search gives what it gave', async () => {
  const queries = ['', 'heron', 'plate', 'flood', 'xylophone', 'probed', '图书馆', 'p*'];
  const answers = () =>
    Promise.all([visitor, ada].flatMap((client) => queries.map((q) => search(client, q, 'limit=100'))));
  const before = await answers();
  await server.stop();
  loseIndex(server);
  rmSync(join(server.data, 'cache'), { recursive: true });
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect(await answers()).toEqual(before);
});

test('common words are looked up only in what the rarest word finds, under the same policy', async () => {
  // Over a thousand passages make them common.
  const filler = `commonone commontwo ${'x'.repeat(3700)} `.repeat(1100);
  await titled('Filler', {}, { file: file(filler, 'filler.txt') });
  const text = (words, fields = {}) => titled('Needle', {}, { file: file(words, 'text.txt'), ...fields });
  const described = await titled('Needle commonone commontwo');
  const split = await titled(
    'Needle commonone',
    {},
    { file: file(`${'y '.repeat(3000)} commontwo`, 'a.txt') },
  );
  const closed = await text('commonone commontwo', { rights: RESTRICTED });
  await text('commonone');
  const box = await titled('Needle', {}, { model: 'Container' });
  const pages = [await titled('commonone'), await text('commontwo')];
  ok(await ada.post(`${box.path}/members`, { members: pidsOf(pages) }));
  await until(async () => ok(await admin.get('tasks?kind=text')).body.total === 0, 120_000);

  const found = await hits(visitor, 'commontwo needle commonone');
  expect([found[0], found.slice(1).sort()]).toEqual([described.pid, pidsOf([split, box]).sort()]);
  expect((await hits(ada, 'commontwo needle commonone')).sort()).toEqual([...found, closed.pid].sort());
  expect((await search(visitor, 'commonone commontwo')).total).toBe(4);
  ok(await ada.patch(pages[1].path, { state: 'Inactive' }));
  expect(await hits(visitor, 'commontwo needle commonone')).not.toContain(box.pid);
});
