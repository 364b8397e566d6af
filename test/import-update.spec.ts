import { file, ok } from './harness/client.js';
import { safFolder } from './harness/dspace.js';
import { base64, DOMS, FEDORA, foxmlFolder, inline, MODEL, phaidraStore } from './harness/fedora.js';
import { InProcessServer } from './harness/in-process-server.js';
import { islandoraFolder, pageOf } from './harness/islandora.js';
import { allOf, hits, membersOf } from './harness/lists.js';
import { expectProved, proofOf } from './harness/proofs.js';
import { record, rightsXml } from './harness/samples.js';

const server = new InProcessServer();
const { visitor, admin } = server;
beforeAll(() => server.start());

const HAS_MEMBER = 'http://pcdm.org/models#hasMember';
const titled = (title) => ({ 'JSON-LD': JSON.stringify(record(title)) });
const asset = (title, files = {}) => ({
  model: 'Asset',
  files: { ...titled(title), OCTETS: title, ...files },
});
const readers = (...names) => ({
  RIGHTS: rightsXml(names.map((name) => `<uwr:username>${name}</uwr:username>`).join('')),
});
const listing = (predicate, ...pids) => ({
  relations: pids.map((pid) => [predicate, pid]),
  files: {
    COLLECTIONORDER: `<co:collection_order xmlns:co="http://phaidra.univie.ac.at/XML/collection_order/V1.0">${pids
      .map((pid, at) => `<co:member pos="${at}">${pid}</co:member>`)
      .join('')}</co:collection_order>`,
  },
});
const collection = (...pids) => ({
  model: 'Collection',
  ...listing(`${FEDORA}hasCollectionMember`, ...pids),
});

/** A live site. `change` gives its objects further versions, and `run` imports it as it then stands. */
function site(objects) {
  const versions = Object.fromEntries(Object.entries(objects).map(([pid, one]) => [pid, [one]]));
  return {
    change(changes) {
      for (const [pid, change] of Object.entries(changes)) (versions[pid] ??= []).push(change);
    },
    run: (options) => server.import(phaidraStore(versions), { source: 'site', ...options }),
  };
}
const UPDATE = { update: true };
const OPEN = { update: true, mayOpen: true };

const outcomesOf = ({ items }) => Object.fromEntries(items.map(({ source, outcome }) => [source, outcome]));
const objectOf = async (pid) => ok(await admin.get(`objects/${pid}`)).body;
const textOf = async (pid, query = '') => (await admin.get(`objects/${pid}/datastreams/OCTETS${query}`)).text;
const statusOf = (pid) => visitor.status(`objects/${pid}/datastreams/OCTETS`);
const members = (pid) => membersOf(admin, { path: `objects/${pid}` }, 100);

test('an update brings each new version, and a second one changes nothing', async () => {
  const live = site({ 'new:1': asset('first'), 'new:2': asset('still') });
  await live.run();
  live.change({ 'new:1': { files: { OCTETS: 'second' } } });
  live.change({ 'new:1': { files: { OCTETS: 'third', NOTES: 'notes', ...titled('Windmill') } } });
  live.change({ 'new:3': asset('added') });

  const unasked = await live.run();
  expect(unasked.of('new:1')).toMatchObject({
    outcome: 'unchanged',
    warnings: [expect.stringMatching(/--update/)],
  });
  expect(await textOf('new:1')).toBe('first');

  expect(outcomesOf(await live.run(UPDATE))).toEqual({
    'new:1': 'updated',
    'new:2': 'unchanged',
    'new:3': 'unchanged',
  });
  const versions = await allOf(admin, 'objects/new:1/versions?limit=100');
  const texts = [1, 2, 3].map((version) => textOf('new:1', `?version=${version}`));
  expect([versions.length, ...(await Promise.all(texts))]).toEqual([3, 'first', 'second', 'third']);
  expect([(await objectOf('new:1')).label, await hits(visitor, 'windmill')]).toEqual(['Windmill', ['new:1']]);

  const again = await live.run(UPDATE);
  expect(again.items.filter(({ outcome, warnings }) => outcome !== 'unchanged' || warnings)).toEqual([]);
  expect((await live.run()).of('new:1').warnings).toBeUndefined();
  expect((await objectOf('new:1')).version).toBe(3);
});

test('an older state of the source does not take an update back', async () => {
  const first = asset('first');
  await server.import(phaidraStore({ 'old:1': [first, { files: { OCTETS: 'second' } }] }), {
    source: 'site',
  });
  const report = await server.import(phaidraStore({ 'old:1': first }), { source: 'site', ...OPEN });
  expect([report.of('old:1').outcome, await textOf('old:1')]).toEqual(['skipped', 'second']);
});

test('what was edited here stays, through every later run, and the rest follows the source', async () => {
  const live = site({ 'edit:1': asset('first'), 'edit:2': asset('first'), 'edit:3': asset('first') });
  await live.run();
  ok(await admin.put('objects/edit:1/datastreams/OCTETS', Buffer.from('ours')));
  ok(
    await admin.patch('objects/edit:2/fields', {
      changes: [{ op: 'add', field: 'keyword', value: { text: 'ours' } }],
    }),
  );
  ok(await admin.put('objects/edit:3/rights', { access: 'restricted' }));
  for (const word of ['second', 'third']) {
    const change = { files: { OCTETS: word, ...titled(word), ...readers() } };
    live.change({ 'edit:1': change, 'edit:2': change, 'edit:3': change });
    const report = await live.run(OPEN);
    expect(report.of('edit:1').warnings).toEqual([
      expect.stringMatching(/datastream OCTETS has changed both/),
    ]);
    expect(report.of('edit:2').warnings).toContainEqual(expect.stringMatching(/JSON-LD has changed both/));
    expect([await textOf('edit:1'), (await objectOf('edit:1')).label]).toEqual(['ours', word]);
    expect([await textOf('edit:2'), (await objectOf('edit:2')).label]).toEqual([word, 'first']);
    expect([await textOf('edit:3'), await statusOf('edit:3')]).toEqual([word, 401]);
  }
  expect(ok(await admin.get('objects/edit:2/fields')).body.keyword).toMatchObject([{ text: 'ours' }]);
});

test('an update closes by itself, and opens only when it may', async () => {
  const licence = [[`${DOMS}hasRights`, 'gate:licence']];
  const live = site({
    'gate:closes': asset('a'),
    'gate:opens': asset('b', readers('reader')),
    'gate:swaps': asset('c', readers('reader', 'stays')),
    'gate:draft': { ...asset('d'), state: 'Inactive' },
    'gate:licensed': { ...asset('e'), relations: licence },
    'gate:licence': { files: titled('Licence') },
    'gate:member': asset('f'),
    'gate:box': { model: 'Container', ...listing(HAS_MEMBER, 'gate:member'), state: 'Inactive' },
    'gate:owned': asset('g'),
  });
  await live.run();
  live.change({
    'gate:closes': { files: { OCTETS: 'secret', ...readers('reader') } },
    'gate:opens': { files: { OCTETS: 'later', ...readers() } },
    'gate:swaps': { files: readers('other', 'stays') },
    'gate:draft': { state: 'Active' },
    'gate:licensed': { relations: [] },
    'gate:box': listing(HAS_MEMBER),
    'gate:owned': { owner: 'heir' },
  });
  const names = ['closes', 'opens', 'draft', 'licensed', 'member'];
  const facts = async () => ({
    statuses: await Promise.all(names.map((name) => statusOf(`gate:${name}`))),
    allow: (await admin.get('objects/gate:swaps/rights')).body.allow.map(({ user }) => user),
    owner: (await objectOf('gate:owned')).owner,
    members: await members('gate:box'),
  });

  for (const report of [await live.run(UPDATE), await live.run(UPDATE)])
    for (const name of ['opens', 'swaps', 'draft', 'licensed', 'member', 'owned'])
      expect([name, report.of(`gate:${name}`).warnings]).toEqual([
        name,
        [expect.stringMatching(/--may-open/)],
      ]);
  expect(await facts()).toEqual({
    statuses: [401, 401, 404, 401, 404],
    allow: ['stays'],
    owner: 'ida',
    members: ['gate:member'],
  });
  expect(await textOf('gate:opens')).toBe('later');

  await live.run(OPEN);
  expect(await facts()).toEqual({
    statuses: [401, 200, 200, 200, 200],
    allow: ['other', 'stays'],
    owner: 'heir',
    members: [],
  });
});

test('a list follows its source, around what people here have done to it', async () => {
  const pids = ['a', 'b', 'c', 'd'].map((name) => `list:${name}`);
  const [a, b, c, d] = pids;
  const lists = (...order) =>
    Object.fromEntries(['plain', 'edited', 'ordered'].map((name) => [`list:${name}`, collection(...order)]));
  const live = site({ [a]: asset('a'), [b]: asset('b'), [c]: asset('c'), ...lists(a, b, c) });
  await live.run();
  const ours = (await admin.deposit({ file: file('ours') })).pid;
  ok(await admin.post('objects/list:edited/members', { members: [ours], position: 1 }));
  ok(await admin.delete(`objects/list:edited/members/${a}`));
  ok(await admin.put('objects/list:ordered/members', { members: [c] }));

  live.change({ [d]: asset('d'), ...lists(d, c, a) });
  const report = await live.run(UPDATE);
  expect(await members('list:plain')).toEqual([d, c, a]);
  expect(await members('list:edited')).toEqual([ours, d, c]);
  expect(await members('list:ordered')).toEqual([c, a, d]);
  expect(report.of('list:ordered').warnings).toEqual([expect.stringMatching(/another order here/)]);
  expect(new Set(Object.values(outcomesOf(await live.run(UPDATE))))).toEqual(new Set(['unchanged']));
});

test('a source with only some of the objects takes none out of a Container', async () => {
  const page = (text) => ({ datastreams: [base64('OCTETS', text)] });
  const box = {
    relations: [
      [`${MODEL}hasModel`, 'cmodel:Container'],
      [HAS_MEMBER, 'part:1'],
      [HAS_MEMBER, 'part:2'],
    ],
  };
  await server.import(foxmlFolder({ 'part:box': box, 'part:1': page('a'), 'part:2': page('b') }), {
    source: 'parts',
  });
  await server.import(foxmlFolder({ 'part:1': page('changed') }), { source: 'parts', ...OPEN });
  ok(await admin.put('objects/part:box/rights', { access: 'restricted' }));
  expect([await members('part:box'), await textOf('part:1'), await statusOf('part:1')]).toEqual([
    ['part:1', 'part:2'],
    'changed',
    401,
  ]);
});

describe('the members of a book that is closed at its source', () => {
  const VIEW = { view: { roles: ['staff'] } };
  const DAMAGED = base64('TN', 'a').replace(
    '<foxml:binary',
    '<foxml:contentDigest TYPE="MD5" DIGEST="00"/>$&',
  );
  const bookOf = (name, pages, more) =>
    islandoraFolder({
      [`${name}:z`]: { model: 'bookCModel', ...more },
      ...Object.fromEntries(
        pages.map((page) => [
          `${name}:${page}`,
          { model: 'pageCModel', relations: pageOf(`${name}:z`, page), files: { OBJ: 'scan' } },
        ]),
      ),
    });
  const run = (name, pages, more, options) =>
    server.import(bookOf(name, pages, more), { source: 'books', ...options });

  test('do not come without it', async () => {
    await run('fails', [1]);
    const report = await run('fails', [1, 2], { policy: VIEW, datastreams: [DAMAGED] }, UPDATE);
    expect(report.of('fails:2')).toMatchObject({
      outcome: 'failed',
      reason: expect.stringMatching(/fails:z/),
    });
    expect(await admin.status('objects/fails:2')).toBe(404);
  });

  test('come after it', async () => {
    const { items } = await run('order', [1, 2, 3], { policy: VIEW });
    expect(items[0].source).toBe('order:z');
    expect(await members('order:z')).toEqual(['order:1', 'order:2', 'order:3']);
  });

  test('arrive closed while it is open here, and those that are open are named', async () => {
    await run('late', [1]);
    const report = await run('late', [1, 2], { policy: VIEW });
    expect([await statusOf('late:1'), await statusOf('late:2')]).toEqual([200, 404]);
    expect(report.of('late:1').warnings).toEqual([expect.stringMatching(/closed at its source: late:z/)]);
  });

  test('are hidden once it is deleted there', async () => {
    await run('gone', [1]);
    await run('gone', [1], { state: 'Deleted' }, UPDATE);
    expect(await visitor.status('objects/gone:1')).toBe(404);
  });
});

test('an edit that keeps open what the source has closed is named', async () => {
  const live = site({ 'kept:1': asset('first') });
  await live.run();
  ok(await admin.put('objects/kept:1/rights', { access: 'restricted', openFrom: '2001-01-01' }));
  live.change({ 'kept:1': { files: { OCTETS: 'second', ...readers('reader') } } });
  const { restricted, warnings } = (await live.run(UPDATE)).of('kept:1');
  expect([restricted, warnings.at(-1)]).toEqual([
    undefined,
    expect.stringMatching(/^Anyone can read it here/),
  ]);
});

test('a datastream that the source has purged fails the proof until an update', async () => {
  const folderWith = (...ids) => foxmlFolder({ 'purge:1': { datastreams: ids.map((id) => base64(id, id)) } });
  const options = { source: 'purges' };
  await server.import(folderWith('OCTETS', 'EXTRA'), options);
  const later = folderWith('OCTETS');
  expect((await proofOf(server, later, options)).differences).toMatchObject([
    { kind: 'undeclared', subject: 'EXTRA' },
  ]);
  await server.import(later, { ...options, ...UPDATE });
  await expectProved(server, later, options);
});

test("a DSpace item's files follow when they are swapped, closed and removed", async () => {
  const itemWith = (...files) => safFolder([{ handle: '1/7', fields: { 'dc.title': 'Letters' }, files }]);
  const [a, b] = ['a.txt', 'b.txt'].map((name) => ({ name, content: name }));
  const options = { source: 'dspace' };
  const first = await server.import(itemWith(a, b), options);
  const oldB = first.of('hdl:1/7/2/b.txt').pid;

  const swapped = itemWith({ ...b, permissions: "-r 'Staff'" }, a);
  await server.import(swapped, { ...options, ...UPDATE });
  expect(await statusOf(oldB)).toBe(404);
  await expectProved(server, swapped, options);

  const single = itemWith(a);
  const { pid, warnings } = (await server.import(single, { ...options, ...UPDATE })).of('hdl:1/7');
  expect([warnings, await textOf(pid)]).toEqual([undefined, 'a.txt']);
  await expectProved(server, single, options);
});

test('an update without the --octets of the first run is refused', async () => {
  const folder = foxmlFolder({ 'main:1': { datastreams: [base64('OBJ', 'the file')] } });
  await server.import(folder, { octets: ['OBJ'] });
  expect((await server.import(folder, UPDATE)).of('main:1').reason).toMatch(/--octets OBJ/);
  expect((await server.import(folder, { octets: ['OBJ'], ...UPDATE })).of('main:1').outcome).toBe(
    'unchanged',
  );
});

test('the report counts what has no meaning here, in a later run too', async () => {
  const mods = `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Mill</title></titleInfo>
    <name><namePart>Miller</namePart><role><roleTerm>author</roleTerm></role></name>
    <targetAudience>adult</targetAudience></mods>`;
  const relations = [
    [`${MODEL}hasModel`, 'local:MapModel'],
    ['http://example.org/terms#showsSheet', 'count:9'],
    [`${FEDORA}isMemberOfCollection`, 'count:all'],
  ];
  const folder = foxmlFolder({
    'count:1': { relations, datastreams: [inline('MODS', mods), base64('GEO', '1 2')] },
    'count:2': { relations, datastreams: [base64('OCTETS', 'a')] },
    'count:all': {},
  });
  for (const report of [await server.import(folder), await server.import(folder)])
    expect(report.uninterpreted).toEqual({
      predicates: [{ name: 'http://example.org/terms#showsSheet', objects: 2 }],
      models: [{ name: 'local:MapModel', objects: 2 }],
      datastreams: [{ name: 'GEO', objects: 1 }],
      fields: [{ name: 'MODS targetAudience', objects: 1 }],
    });
});

test('the archive is sound after all those updates', async () => {
  await server.stop();
  await server.expectSound();
});
