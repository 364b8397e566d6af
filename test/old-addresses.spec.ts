import { file, ok } from './harness/client.js';
import { base64, foxmlFolder } from './harness/fedora.js';
import { InProcessServer } from './harness/in-process-server.js';
import { sourceOf } from './harness/sources.js';

const server = new InProcessServer();
const { visitor, admin } = server;
const named = (filename, more = {}) => ({ content: `Bytes of ${filename}`, filename, ...more });
const pids = {};

/** The new address, or else the status. */
async function follow(path, client = visitor) {
  const { status, headers } = await client.get(path);
  return status === 301 ? headers.location : status;
}
const page = (id) => `/detail/${pids[id]}`;
const bytes = (id, datastream = 'OCTETS') => `/api/v1/objects/${pids[id]}/datastreams/${datastream}`;

beforeAll(async () => {
  await server.start();
  const datastreams = [base64('OBJ', 'A scan')];
  const islandora = foxmlFolder({
    'isl:kept': { datastreams },
    'isl:mapped': { datastreams },
    'isl:minted': {},
    'isl:a%2Fb': {},
    'isl:draft': { state: 'Inactive', datastreams },
    'isl:deleted': {},
  });
  const mapped = new Map([
    ['isl:mapped', 'old:7'],
    ['isl:minted', 'new'],
    ['isl:draft', 'old:secret'],
  ]);
  const dspace = sourceOf({
    'hdl:10.5/1': {
      files: { OCTETS: named('Über uns.txt'), LICENSE: named('license.txt', { state: 'Inactive' }) },
    },
    'hdl:10.5/2': {},
    'hdl:10.5/2/1/a%20b.txt': { files: { OCTETS: named('a b.txt') } },
    'hdl:10.5/2/2/twin.txt': { files: { OCTETS: named('twin.txt') } },
    'hdl:10.5/2/10/twin.txt': { files: { OCTETS: named('twin.txt') } },
    'hdl:10.5/2/4/hidden.txt': { state: 'Inactive', files: { OCTETS: named('hidden.txt') } },
    'hdl:10.5/20/1/other.txt': { files: { OCTETS: named('other.txt') } },
    'hdl:10.5/3': { files: { OCTETS: named('thesis.txt') } },
    'hdl:10.5/4': { state: 'Inactive', files: { OCTETS: named('draft.txt') } },
  });
  for (const { items } of [await server.import(islandora, { pids: mapped }), await server.import(dspace)])
    for (const { source, pid } of items) pids[source] = pid;
  ok(await admin.put(`objects/${pids['hdl:10.5/3']}/rights`, { access: 'restricted' }));
  ok(await admin.delete('objects/isl:deleted'));
});
afterAll(() => server.stop());

test.each([
  ['isl:kept', '/detail/isl:kept'],
  ['isl%3Akept/', '/detail/isl:kept'],
  ['isl%253Akept', '/detail/isl:kept'],
  ['isl%3Aa%252Fb', '/detail/isl:a%252Fb'],
  ['isl:mapped/pages?page=2', '/detail/old:7'],
  ['isl:mapped/manage/datastreams', '/detail/old:7'],
  ['isl:mapped/datastream/OBJ', '/api/v1/objects/old:7/datastreams/OBJ'],
  ['isl%3Amapped/datastream/OBJ/view', '/api/v1/objects/old:7/datastreams/OBJ'],
  ['isl:mapped/datastream/OBJ/view/scan.tif', '/api/v1/objects/old:7/datastreams/OBJ'],
  ['isl:mapped/datastream/OBJ/download/a%20scan.tif', '/api/v1/objects/old:7/datastreams/OBJ?download=true'],
  ['isl:deleted/datastream/OBJ/view', '/detail/isl:deleted'],
  ['isl:mapped/datastream/OBJ/version/1/view', 404],
  ['isl:mapped/datastream/NONE/view', 404],
  ['old:7', 404],
  ['hdl:10.5%2F1', 404],
  ['isl:%00', 404],
])('/islandora/object/%s leads to %s', async (rest, expected) => {
  expect(await follow(`/islandora/object/${rest}`)).toBe(expected);
});

test.each([
  ['/islandora/object/isl:minted', () => page('isl:minted')],
  ['/handle/10.5/1', () => page('hdl:10.5/1')],
  ['/xmlui/handle/10.5/2/browse?type=title', () => page('hdl:10.5/2')],
  ['/jspui/handle/10.5/1;jsessionid=0A1B?mode=full', () => page('hdl:10.5/1')],
  ['/bitstream/handle/10.5/1/%C3%9Cber%20uns.txt?sequence=1&isAllowed=y', () => bytes('hdl:10.5/1')],
  ['/jspui/bitstream/10.5/1/3/U%CC%88ber+uns.txt', () => bytes('hdl:10.5/1')],
  ['/xmlui/bitstream/handle/10.5/2/a%20b.txt?sequence=2', () => bytes('hdl:10.5/2/1/a%20b.txt')],
  ['/html/10.5/2/a%20b.txt', () => bytes('hdl:10.5/2/1/a%20b.txt')],
  ['/bitstream/handle/10.5/2/twin.txt', () => bytes('hdl:10.5/2/2/twin.txt')],
  ['/bitstream/handle/10.5/2/twin.txt?sequence=10', () => bytes('hdl:10.5/2/10/twin.txt')],
  ['/bitstream/10.5/2/10/twin.txt', () => bytes('hdl:10.5/2/10/twin.txt')],
  ['/bitstream/10.5/2/1/other.txt', () => 404],
  ['/bitstream/10.5/2/1/win.txt', () => 404],
  ['/handle/10.5/%00', () => 404],
  ['/handle/10.5', () => 404],
])('%s leads to what it meant', async (path, expected) => {
  expect(await follow(path)).toBe(expected());
});

test.each([
  ['/islandora/object/isl:draft', '/islandora/object/isl:none'],
  ['/islandora/object/isl:draft/datastream/OBJ/view', '/islandora/object/isl:none/datastream/OBJ/view'],
  ['/handle/10.5/4', '/handle/10.5/5'],
  ['/bitstream/10.5/4/1/draft.txt', '/bitstream/10.5/5/1/draft.txt'],
  ['/bitstream/10.5/2/4/hidden.txt', '/bitstream/10.5/2/4/absent.txt'],
  ['/bitstream/10.5/1/2/license.txt', '/bitstream/10.5/1/2/absence.txt'],
])('%s is to a visitor what %s is, and an admin is sent on', async (hidden, unknown) => {
  const answer = async (path) => {
    const { status, headers, body } = await visitor.get(path);
    return [status, headers.location, body];
  };
  expect(await answer(hidden)).toEqual(await answer(unknown));
  expect(await follow(hidden)).toBe(404);
  ok(await admin.get(await follow(hidden, admin)));
});

test('a restricted item does not tell the name of its file, and refuses at the new address', async () => {
  const target = await follow('/bitstream/10.5/3/1/thesis.txt');
  expect([target, await follow('/bitstream/10.5/3/1/guess.txt')]).toEqual([bytes('hdl:10.5/3'), target]);
  expect((await visitor.get(target)).status).toBe(401);
  expect((await admin.get(target)).text).toBe('Bytes of thesis.txt');
});

test('an identifier or a PID that a depositor chose takes over no address', async () => {
  const ada = await server.addUser('ada');
  const claims = ['hdl:10.5/1', 'hdl:10.5/9', 'isl:none'];
  const relations = claims.map((object) => ({ predicate: 'identifier', object, literal: true }));
  await ada.deposit({ file: file('Mine'), relations: JSON.stringify(relations) });
  expect(await follow('/handle/10.5/1')).toBe(page('hdl:10.5/1'));
  expect([await follow('/handle/10.5/9'), await follow('/islandora/object/isl:none')]).toEqual([404, 404]);
});

test('of two sources with one id, the object that kept it comes first', async () => {
  const older = sourceOf({ 'isl:kept': { time: '2001-01-01T00:00:00.000Z' } }, 'another site');
  expect((await server.import(older, { newPids: true })).items[0].outcome).toBe('created');
  expect(await follow('/islandora/object/isl:kept')).toBe('/detail/isl:kept');
});

test('an update brings the handle of an object that came without it', async () => {
  await server.import(sourceOf({ 'ph:7': {} }));
  expect(await follow('/handle/11353/10.7')).toBe(404);
  await server.import(sourceOf({ 'ph:7': { interpretation: { handles: ['11353/10.7'] } } }), {
    update: true,
  });
  expect(await follow('/handle/11353/10.7')).toBe('/detail/ph:7');
});

test('addresses outlast an edit and a rebuild', async () => {
  ok(await admin.patch('objects/old:7', { label: 'Edited' }));
  expect(await follow('/islandora/object/isl:mapped')).toBe('/detail/old:7');
  await server.stop();
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect(await follow('/islandora/object/isl:mapped')).toBe('/detail/old:7');
  expect(await follow('/bitstream/10.5/2/1/a%20b.txt')).toBe(bytes('hdl:10.5/2/1/a%20b.txt'));
});
