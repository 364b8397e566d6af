import { harvested } from './harness/aggregators.js';
import { ok } from './harness/client.js';
import { disseminate } from './harness/derivatives.js';
import { phaidraStore } from './harness/fedora.js';
import { InProcessServer } from './harness/in-process-server.js';
import {
  EMBARGO,
  hocr,
  inCollection,
  ISLANDORA,
  islandoraFiles,
  islandoraFolder,
  issueOf,
  pageOf,
  partOf,
  xacml,
} from './harness/islandora.js';
import { hits, membersOf } from './harness/lists.js';
import { writeFiles } from './harness/moving.js';
import { printedPdf } from './harness/ocr.js';
import { boxAt, hitsInside } from './harness/reading.js';
import { markedPicture, wav } from './harness/samples.js';
import { TestServer, until } from './harness/server.js';

const server = new InProcessServer();
const { visitor, admin } = server;
const [ada, bob] = ['ada', 'bob'].map((name) => server.as(name));
const at = (pid) => ({ path: `objects/${pid}` });
const get = async (client, pid, rest = '') => ok(await client.get(`objects/${pid}${rest}`)).body;
/** For the object and for its OBJ. */
const statuses = (client, pid) =>
  Promise.all(['', '/datastreams/OBJ'].map((rest) => client.status(`objects/${pid}${rest}`)));

const OBJ = [await markedPicture().png().toBuffer(), 'image/png'];
const PDF = [await printedPdf(['the sluice', 'the millrace']), 'application/pdf'];
const STAFF = { roles: ['staff'] };
const END = '2990-01-01T00:00:00Z';
const picture = (more) => ({ model: 'sp_basic_image', files: { OBJ }, ...more });
const page = (book, number, files = {}) => ({
  model: 'pageCModel',
  relations: pageOf(book, number),
  files: { OBJ, ...files },
});
const issue = (number, date) => ({
  model: 'newspaperIssueCModel',
  relations: issueOf('paper:0', number, date),
  files: { PDF },
});

const SITE = {
  'islandora:root': { model: 'collectionCModel', files: { TN: OBJ } },
  'islandora:bookCModel': { model: 'fedora-system:ContentModel-3.0', label: 'Systemic' },
  'fedora-system:FedoraObject-3.0': { label: 'Systemic' },

  'book:0': {
    model: 'bookCModel',
    relations: [...inCollection('islandora:root'), [`${ISLANDORA}hasPageProgression`, 'rl']],
    files: { PDF, OCR: 'tidal barrage weir colophon' },
  },
  'book:1': page('book:0', 10, { OCR: 'tidal barrage', HOCR: hocr('tidal barrnge') }),
  'book:2': page('book:0', 9, { HOCR: hocr('the weir') }),
  'book:3': page('book:0', 1, { OCR: 'frontispiece' }),

  'paper:0': { model: 'newspaperCModel' },
  'paper:1': issue(undefined, '1914-08-01'),
  'paper:2': issue(undefined, '1914-07-28'),
  'paper:3': issue(1),
  'paper:4': { ...page('paper:3', 1), model: 'newspaperPageCModel' },

  'card:0': { model: 'compoundCModel', files: { OBJ } },
  'card:1': picture({ relations: [...partOf('card:0', 3), ...partOf('card:3', 1)] }),
  'card:2': picture({ relations: [...partOf('card:0', 1), ...partOf('card:3', 2)] }),
  'card:3': { model: 'compoundCModel', relations: partOf('card:0', 2) },
  'lone:0': { model: 'compoundCModel', files: { OBJ } },
  'lone:1': picture({}),
  'lone:2': picture({ relations: partOf('lone:1', 1) }),

  'text:1': { model: 'sp_pdf', files: { OBJ: PDF, FULL_TEXT: 'the sluice\fthe millrace erratum\f' } },
  'text:2': { model: 'ir:thesisCModel', files: { PDF, FULL_TEXT: 'the sluice, the millrace, addendum' } },
  'talk:1': {
    model: 'oralhistoriesCModel',
    files: { OBJ: [wav(), 'audio/wav'], MEDIATRACK: 'WEBVTT\n\n00:01.000 --> 00:02.000\n<v Ida>ferryman\n' },
  },

  'rule:managed': picture({ policy: { manage: STAFF } }),
  'rule:viewed': picture({ label: 'Confidential', policy: { view: STAFF } }),
  'rule:foreign': picture({ policy: xacml({ manage: STAFF }).replace('first-applicable', 'deny-overrides') }),
  'rule:both': picture({ policy: '<Policy/>', relations: [[`${ISLANDORA}isViewableByRole`, 'staff']] }),
  'rule:embargo': picture({
    policy: { files: { ids: ['OBJ'], ...STAFF } },
    fileRelations: { OBJ: [[EMBARGO, END]] },
  }),
  'rule:book': { model: 'bookCModel', policy: { view: STAFF } },
  'rule:page': page('rule:book', 1, { OCR: 'confidential' }),
  'rule:list': { model: 'collectionCModel', policy: { view: STAFF } },
  'rule:listed': picture({ relations: inCollection('rule:list') }),
};

let report;
beforeAll(async () => {
  await server.start();
  for (const name of ['ada', 'bob']) await server.addUser(name);
  report = await server.import(islandoraFolder(SITE));
  ok(await admin.post('groups', { name: 'staff', members: ['ada'] }));
});

test('every object arrives with its model, and every datastream under its own id', async () => {
  expect(report.items.filter(({ outcome }) => outcome !== 'created')).toEqual([]);
  const models = {
    Collection: ['islandora:root', 'paper:0'],
    Book: ['book:0', 'paper:3'],
    Page: ['book:1', 'paper:4'],
    Container: ['card:0', 'card:3'],
    Picture: ['card:1', 'lone:0', 'lone:1'],
    PDFDocument: ['paper:1', 'text:1', 'text:2'],
    Audio: ['talk:1'],
  };
  for (const [model, pids] of Object.entries(models))
    for (const pid of pids) expect([pid, report.of(pid).model]).toEqual([pid, model]);
  for (const [pid, { files = {} }] of Object.entries(SITE))
    for (const [id, file] of Object.entries(files))
      expect(ok(await admin.get(`objects/${pid}/datastreams/${id}`)).bytes).toEqual(
        Buffer.from([file].flat()[0]),
      );
});

test.each([
  ['book:0', ['book:3', 'book:2', 'book:1']],
  ['paper:0', ['paper:3', 'paper:2', 'paper:1']],
  ['card:0', ['card:2', 'card:3', 'card:1']],
  ['card:3', ['card:1', 'card:2']],
])('the members of %s are in their order', async (pid, members) => {
  expect(await membersOf(visitor, at(pid))).toEqual(members);
});

test('only a child whose parent can have no members is warned of', () => {
  const warned = report.items.filter(({ warnings }) => warnings);
  expect(warned).toMatchObject([{ source: 'lone:2', warnings: [expect.stringContaining('lone:1')] }]);
});

const [OPEN, RESTRICTED, HIDDEN] = [
  [200, 200],
  [200, 401],
  [404, 404],
];

test.each([
  ['rule:managed', OPEN, OPEN],
  ['rule:viewed', HIDDEN, OPEN],
  ['rule:foreign', RESTRICTED, [200, 403]],
  ['rule:both', HIDDEN, HIDDEN],
  ['rule:embargo', RESTRICTED, OPEN],
  ['rule:page', HIDDEN, OPEN],
  ['rule:listed', OPEN, OPEN],
])('%s gives a visitor %j, and staff %j', async (pid, forVisitor, forStaff) => {
  expect([await statuses(visitor, pid), await statuses(ada, pid)]).toEqual([forVisitor, forStaff]);
  expect((await statuses(bob, pid))[1] === 200).toBe(forVisitor === OPEN);
});

test('an embargo keeps its date, and a foreign policy is reported with its difference', async () => {
  expect(await get(admin, 'rule:embargo', '/rights')).toMatchObject({ access: 'restricted', openFrom: END });
  expect(report.of('rule:foreign').restricted).toEqual([expect.stringMatching(/XACML.*deny-overrides/)]);
});

test('system objects and private ones are in no search and no harvest', async () => {
  expect([await hits(visitor, 'systemic'), await hits(visitor, 'confidential')]).toEqual([[], []]);
  expect(await hits(admin, 'systemic')).toHaveLength(2);
  const pids = [...(await harvested(visitor, 'oai_dc')).keys()];
  expect(pids).toContain('book:0');
  expect(pids.filter((pid) => /CModel|^fedora-system|^rule:(viewed|book|page|list)$/.test(pid))).toEqual([]);
  expect(await visitor.status('objects/islandora:root')).toBe(200);
});

test('an edit through any face leaves an understood policy as it was', async () => {
  for (const pid of ['rule:managed', 'rule:viewed']) {
    ok(await admin.patch(`objects/${pid}`, { label: 'Renamed' }));
    ok(
      await admin.post(
        `/fedora/objects/${pid}/datastreams/NOTE?controlGroup=M&mimeType=text/plain`,
        'a note',
      ),
    );
  }
  expect([await statuses(visitor, 'rule:managed'), await statuses(visitor, 'rule:viewed')]).toEqual([
    OPEN,
    HIDDEN,
  ]);
});

test('a new POLICY from a Fedora client closes an object whose old one was understood', async () => {
  await server.import(islandoraFolder({ 'later:1': picture({ ownerId: '', policy: { manage: STAFF } }) }));
  ok(await admin.put('/fedora/objects/later:1/datastreams/POLICY?mimeType=text/xml', xacml({ view: STAFF })));
  expect(await statuses(visitor, 'later:1')).toEqual(RESTRICTED);
});

test('a managed POLICY is read from its own file in a store', async () => {
  const POLICY = `<foxml:datastream ID="POLICY" STATE="A" CONTROL_GROUP="M">
    <foxml:datastreamVersion ID="POLICY.0" MIMETYPE="text/xml" CREATED="2012-01-01T00:00:00.000Z">
    <foxml:contentLocation TYPE="INTERNAL_ID" REF="store:1+POLICY+POLICY.0"/></foxml:datastreamVersion></foxml:datastream>`;
  const folder = writeFiles({ 'datastreams/store_1+POLICY+POLICY.0': xacml({ view: STAFF }) });
  await server.import(
    islandoraFolder({ 'store:1': picture({ ownerId: '', datastreams: [POLICY] }) }, folder),
    { groupNames: new Map([['staff', 'staff']]) },
  );
  expect([await statuses(visitor, 'store:1'), await statuses(ada, 'store:1')]).toEqual([HIDDEN, OPEN]);
});

test('a site that was migrated to Fedora 6 is recognised too', async () => {
  const objects = {
    'six:0': { model: 'bookCModel', policy: { manage: STAFF } },
    'six:1': page('six:0', 2),
    'six:2': page('six:0', 1),
    'six:3': picture({ policy: { view: STAFF } }),
  };
  const filesOf = (pid) =>
    Object.entries(islandoraFiles(pid, objects[pid])).map(([id, [bytes]]) => [id, bytes]);
  await server.import(
    phaidraStore(
      Object.fromEntries(
        Object.keys(objects).map((pid) => [pid, { files: Object.fromEntries(filesOf(pid)) }]),
      ),
    ),
  );
  expect(await membersOf(visitor, at('six:0'))).toEqual(['six:2', 'six:1']);
  expect([await statuses(visitor, 'six:1'), await statuses(visitor, 'six:3')]).toEqual([OPEN, HIDDEN]);
});

// Decoders run only beside a server that has a process of its own.
describe('once its text is read', () => {
  const reading = new TestServer(server.settings);
  const { visitor } = reading;
  beforeAll(async () => {
    await server.stop();
    await server.expectSound();
    await reading.start();
    const words = {
      barrnge: 'book:0',
      frontispiece: 'book:0',
      colophon: 'book:0',
      'the weir': 'book:0',
      erratum: 'text:1',
      addendum: 'text:2',
      ferryman: 'talk:1',
    };
    for (const [word, pid] of Object.entries(words))
      await until(async () => (await hits(visitor, `"${word}"`)).includes(pid));
  });

  test('a Book has its direction, and an issue without pages is read as its PDF', async () => {
    expect(await get(visitor, 'book:0', '/pages')).toMatchObject({ total: 3, direction: 'right-to-left' });
    expect(await get(visitor, 'paper:1', '/pages')).toMatchObject({ total: 2, direction: 'left-to-right' });
  });

  test.each([
    ['book:0', 'tidal', { page: 3, datastream: 'HOCR', boxes: [boxAt(1)] }],
    ['book:0', 'weir', { page: 2, boxes: [boxAt(2)] }],
    ['book:0', 'frontispiece', { page: 1, boxes: [] }],
    ['book:0', '"barrage"', { page: 3, datastream: 'OCR' }],
    ['book:0', 'colophon', { pid: 'book:0' }],
    ['text:1', 'millrace', { page: 2, boxes: [expect.anything()] }],
    ['text:1', 'erratum', { page: 2 }],
    ['text:2', 'millrace', { page: 2, boxes: [expect.anything()] }],
    ['text:2', 'addendum', { datastream: 'FULLTEXT' }],
    ['talk:1', 'ferryman', { start: 1, end: 2 }],
  ])('in %s, %s is found once', async (pid, word, hit) => {
    expect(await hitsInside(visitor, at(pid), word)).toMatchObject([hit]);
  });

  test('a page gives the boxes of its HOCR, and its corrected OCR as its text', async () => {
    expect((await get(visitor, 'book:0', '/pages/3/text')).words).toHaveLength(2);
    expect(ok(await disseminate(visitor, at('book:1'), 'TEXT_PRESENTATION')).text.trim()).toBe(
      'tidal barrage',
    );
  });
});
