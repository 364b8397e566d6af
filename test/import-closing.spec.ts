import { ok } from './harness/client.js';
import { atomicStore, base64, DOMS, foxmlFolder, inline, MODEL, relsExt } from './harness/fedora.js';
import { InProcessServer } from './harness/in-process-server.js';
import { rightsXml } from './harness/samples.js';

const VIEWABLE = 'http://islandora.ca/ontology/relsext#isViewableByRole';
const BINARY_STATE = 'http://fedora.info/definitions/1/0/access/objState';

/** What a visitor gets for the file, and the container's triples, its further binaries and the file's own triples. */
const CASES = {
  'nothing closes it': [200, {}],
  'its RIGHTS hold no rule': [200, { beside: { RIGHTS: rightsXml('') } }],
  'the container names who may view it': [401, { container: [[VIEWABLE, '"staff"']] }],
  'the container is under a licence': [
    401,
    { container: [[`${DOMS}hasLicense`, '<info:fedora/demo:licence>']] },
  ],
  'a POLICY is beside it': [401, { beside: { POLICY: '<Policy/>' } }],
  'rightsMetadata is beside it': [401, { beside: { rightsMetadata: '<rights/>' } }],
  'RIGHTS are beside it': [401, { beside: { RIGHTS: rightsXml('<uwr:username>ida</uwr:username>') } }],
  'RIGHTS that cannot be read are beside it': [401, { beside: { RIGHTS: '<uwr:' } }],
  'RELS-EXT names who may view it': [
    401,
    { beside: { 'RELS-EXT': (pid) => relsExt(pid, [[VIEWABLE, 'staff:1']]) } },
  ],
  'RELS-INT names an embargo': [401, { beside: { 'RELS-INT': '<embargo-until >2999</embargo-until>' } }],
  'the file is not Active': [401, { own: [[BINARY_STATE, '"I"']] }],
  'the container is not Active': [404, { container: [[`${MODEL}state`, '"Inactive"']] }],
  'the container is deleted': [404, { container: [[`${MODEL}state`, '"Deleted"']] }],
};
const pidOf = (name) => `demo:${Object.keys(CASES).indexOf(name)}`;

const server = new InProcessServer();
const { visitor, admin } = server;
let store, report;
const octetsOf = (path) => `objects/${report.of(`info:fedora/${path}`).pid}/datastreams/OCTETS`;

beforeAll(async () => {
  const resources = Object.entries(CASES).flatMap(([name, [, { container, beside = {}, own }]]) => {
    const pid = pidOf(name);
    return [
      [pid, { triples: container }],
      [`${pid}/OBJ`, { content: 'the file', triples: own }],
      [`${pid}/AUDIT`, { content: '<trail/>' }],
      [`${pid}/folder`, {}],
      [`${pid}/folder/deep`, { content: 'the file' }],
      ...Object.entries(beside).map(([id, text]) => [
        `${pid}/${id}`,
        { content: text.call ? text(pid) : text },
      ]),
    ];
  });
  store = atomicStore(Object.fromEntries(resources));
  report = await (await server.start()).import(store);
});

test.each(Object.keys(CASES))('a binary outside an archival group, where %s', async (name) => {
  const [status, { own }] = CASES[name];
  const pid = pidOf(name);
  expect(await visitor.status(octetsOf(`${pid}/OBJ`))).toBe(status);
  expect(await visitor.status(octetsOf(`${pid}/folder/deep`))).toBe(own ? 200 : status);
  expect(await visitor.status(octetsOf(`${pid}/AUDIT`))).toBe(Math.max(status, 401));
  expect((await admin.get(octetsOf(`${pid}/OBJ`))).text).toBe('the file');
});

test('a later run names what is open here and closed at its source', async () => {
  const source = `info:fedora/${pidOf('a POLICY is beside it')}/OBJ`;
  ok(await admin.put(`objects/${report.of(source).pid}/rights`, { access: 'open' }));
  const { items } = await server.import(store);
  expect(items.filter(({ warnings }) => warnings)).toMatchObject([
    { source, outcome: 'unchanged', warnings: [expect.stringMatching(/closed at its source.*XACML/)] },
  ]);
});

test('the pages of a closed book are closed', async () => {
  const page = (book) => ({
    relations: [['http://islandora.ca/ontology/relsext#isPageOf', book]],
    datastreams: [base64('OBJ', 'the page')],
  });
  await server.import(
    foxmlFolder({
      'book:closed': { datastreams: [inline('POLICY', '<Policy/>')] },
      'book:open': {},
      'page:closed': page('book:closed'),
      'page:open': page('book:open'),
    }),
  );
  const statuses = ['closed', 'open'].map((name) => visitor.status(`objects/page:${name}/datastreams/OBJ`));
  expect(await Promise.all(statuses)).toEqual([401, 200]);
});
