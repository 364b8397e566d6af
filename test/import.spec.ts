import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ok } from './harness/client.js';
import { base64, DOMS, FEDORA, foxml, foxmlFolder, inline, MODEL, phaidraStore } from './harness/fedora.js';
import { filesIn, hash } from './harness/files.js';
import { withServer } from './harness/in-process-server.js';
import { hits, membersOf } from './harness/lists.js';
import { reportOf, writeFiles } from './harness/moving.js';
import { decode, markedPicture, record, rightsXml } from './harness/samples.js';
import { TestServer } from './harness/server.js';
import { sourceOf } from './harness/sources.js';

const contentsOf = (folder) => filesIn(folder).map((name) => [name, hash(readFileSync(join(folder, name)))]);
const at = (pid) => ({ path: `objects/${pid}` });
const content = (pid, id = 'OCTETS') => `objects/${pid}/datastreams/${id}`;

describe('a PHAIDRA store', () => {
  const server = new TestServer();
  const { visitor, admin } = server;
  const HAS_MEMBER = 'http://pcdm.org/models#hasMember';
  let store, before, report, dry, again, jpeg;

  beforeAll(async () => {
    jpeg = await markedPicture().jpeg().toBuffer();
    const described = (title, more = {}) => ({ 'JSON-LD': JSON.stringify(record(title)), ...more });
    const picture = (title, more = {}) => ({
      model: 'Picture',
      files: described(title, { OCTETS: jpeg, ...more }),
    });
    const order = (...pids) =>
      `<co:collection_order xmlns:co="http://phaidra.univie.ac.at/XML/collection_order/V1.0">${pids
        .map((pid, index) => `<co:member pos="${[9, 10, 200][index]}">${pid}</co:member>`)
        .reverse()
        .join('')}</co:collection_order>`;
    store = phaidraStore({
      'o:7': [picture('First title'), { files: described('Water mill') }],
      'o:8': picture('Closed mill', { RIGHTS: rightsXml('<uwr:username>reader</uwr:username>') }),
      'o:9': picture('Later mill', {
        RIGHTS: rightsXml('<uwr:username expires="2099-05-01T00:00:00Z">ida</uwr:username>'),
      }),
      'o:10': { ...picture('Draft'), state: 'Inactive' },
      'o:11': picture('Recto'),
      'o:12': picture('Verso'),
      'o:13': picture('Legacy', { RIGHTS: rightsXml('<uwr:spl>12</uwr:spl>') }),
      'o:14': picture('Broken rights', { RIGHTS: '<uwr:rights' }),
      'o:20': {
        model: 'Collection',
        relations: ['o:7', 'o:8', 'o:9'].map((pid) => [`${FEDORA}hasCollectionMember`, pid]),
        files: described('Mills', { COLLECTIONORDER: order('o:9', 'o:7', 'o:8') }),
      },
      'o:21': {
        model: 'Container',
        relations: ['o:11', 'o:12'].map((pid) => [HAS_MEMBER, pid]),
        files: described('Postcard', { COLLECTIONORDER: order('o:12', 'o:11') }),
      },
      'o:500': [picture('Gone'), { deleted: true }],
    });
    before = contentsOf(store);
    dry = await reportOf(['import', store, '--dry-run'], server.settings);
    expect(filesIn(server.data)).toEqual([]);
    report = await reportOf(['import', store], server.settings);
    again = await reportOf(['import', store], server.settings);
    await server.start();
  });

  test('arrives once, as the dry run said, and is left as it was', async () => {
    const counts = { created: 11, failed: 0, restricted: 4 };
    expect([dry, report]).toMatchObject([{ summary: counts }, { code: 0, summary: counts }]);
    expect(again).toMatchObject({ code: 0, summary: { created: 0, unchanged: 11 } });
    expect(report.output).toMatch(/\[#+\] 11\/11, [\d.]+\/s, 0 s left/);
    expect(report.notes.join()).toMatch(/repository-wide XACML policies/);
    expect(contentsOf(store)).toEqual(before);
    await server.expectSound();
  });

  test('keeps model, owner, state, dates and history', async () => {
    expect((await visitor.get('objects/o:7')).body).toMatchObject({
      label: 'Water mill',
      model: 'Picture',
      owner: 'ida',
      version: 2,
      created: '2020-03-01T10:00:00.123Z',
      lastModified: '2021-03-01T10:00:00.123Z',
    });
    expect((await admin.get(`${content('o:7', 'JSON-LD')}?version=1`)).text).toBe(
      JSON.stringify(record('First title')),
    );
    expect((await visitor.get(content('o:7'))).bytes).toEqual(jpeg);
    expect([await visitor.status('objects/o:10'), await visitor.status('objects/o:500')]).toEqual([404, 410]);
    expect(await hits(visitor, 'water')).toEqual(['o:7']);
  });

  test('has previews, and members in their order', async () => {
    const preview = ok(await visitor.get('objects/o:7/disseminators/IMAGE_PRESENTATION?maxWidth=100'));
    expect(await decode(preview.bytes)).toMatchObject({ width: 100, height: 50 });
    expect(await membersOf(visitor, at('o:20'))).toEqual(['o:9', 'o:7', 'o:8']);
    expect(await membersOf(visitor, at('o:21'))).toEqual(['o:12', 'o:11']);
    expect(await hits(visitor, 'verso')).toEqual(['o:21']);
  });

  test('keeps closed what was closed', async () => {
    const reader = await server.addUser('reader');
    for (const pid of ['o:8', 'o:9', 'o:13', 'o:14']) {
      expect(report.of(pid).restricted).not.toHaveLength(0);
      expect(await visitor.status(content(pid))).toBe(401);
      expect(await visitor.status(`/iiif/3/${pid}/full/max/0/default.jpg`)).toBe(401);
      expect(await reader.status(content(pid))).toBe(pid === 'o:8' ? 200 : 403);
    }
    expect((await visitor.get('objects/o:9')).body.openFrom).toBe('2099-05-01T00:00:00Z');
  });

  test('mints above its highest PID, and its owner signs in only once enabled', async () => {
    expect((await admin.deposit({ title: 'New' })).pid).toBe('o:501');
    expect((await admin.get('users/ida')).body.disabled).toBe(true);
    expect(await server.as('ida').status('objects/o:10')).toBe(401);
    ok(await admin.patch('users/ida', { disabled: false }));
    ok(await admin.put('users/ida/password', { password: 'ida-password' }));
    expect(await server.as('ida').status('objects/o:10')).toBe(200);
  });

  test('is not imported beside a running server, but can be tried there', async () => {
    expect(await reportOf(['import', store], server.settings)).toMatchObject({ code: 2, items: [] });
    expect((await reportOf(['import', store, '--dry-run'], server.settings)).summary.unchanged).toBe(11);
  });
});

describe('Fedora 3 and DOMS objects', () => {
  const server = new TestServer();
  const { visitor, admin } = server;
  const big = randomBytes(24 * 1024 * 1024);
  const text = base64('TEXT', 'secret words', 'text/plain');
  let report;

  beforeAll(async () => {
    const folder = foxmlFolder({
      'doms:list': { relations: [[`${MODEL}hasModel`, 'doms:ContentModel_Collection']] },
      'doms:licence': { datastreams: [inline('LICENCE', '<terms>Reading room only</terms>')] },
      'doms:item': {
        relations: [
          [`${DOMS}isPartOfCollection`, 'doms:list'],
          [`${DOMS}hasLicense`, 'doms:licence'],
          [`${DOMS}isObjectType`, 'doms:ContentModel_DOMS'],
        ],
        datastreams: [text],
      },
      'doms:orphan': { relations: [[`${DOMS}hasRights`, 'doms:absent']], datastreams: [text] },
      'demo:list': { relations: [[`${FEDORA}hasMember`, 'demo:big']] },
      'demo:big': { datastreams: [base64('BIG', big)] },
      'demo:odd': {
        label: '',
        relations: [
          [`${MODEL}hasModel`, 'demo:Unheard'],
          [`${FEDORA}isMemberOfCollection`, 'demo:list'],
        ],
        datastreams: [text],
      },
      'demo:policy': { datastreams: [inline('POLICY', '<Policy/>'), text] },
      'demo:viewers': {
        relations: [['http://islandora.ca/ontology/relsext#isViewableByRole', 'x:y']],
        datastreams: [text],
      },
    });
    writeFiles({ 'empty.xml': '', 'error.xml': '<html xmlns="http://www.w3.org/1999/xhtml"/>' }, folder);
    writeFiles({ 'cut.xml': foxml('demo:cut', { datastreams: [text] }).slice(0, -90) }, folder);
    report = await reportOf(['import', folder], server.settings);
    await server.start();
  });

  test('a faulty file is reported and does not stop the rest', () => {
    expect(report).toMatchObject({ code: 1, summary: { created: 9, failed: 3 } });
    for (const name of ['empty.xml', 'error.xml']) expect(report.of(name).outcome).toBe('failed');
    expect(report.of('cut.xml').reason).toMatch(/cannot be read as XML: line \d+/);
  });

  test('base64 content arrives byte for byte', async () => {
    expect(hash((await visitor.get(content('demo:big', 'BIG'))).bytes)).toBe(hash(big));
  });

  test('membership and DOMS relations take their meaning', async () => {
    expect(await membersOf(visitor, at('demo:list'))).toEqual(['demo:big', 'demo:odd']);
    expect(await membersOf(visitor, at('doms:list'))).toEqual(['doms:item']);
    expect([report.of('doms:item').model, report.of('doms:licence').model]).toEqual(['DomsObject', 'Rights']);
  });

  test('what is missing is filled in, and an unknown model is kept as a relation', async () => {
    expect((await visitor.get('objects/demo:odd')).body).toMatchObject({ label: 'demo:odd', owner: 'admin' });
    expect((await visitor.get(content('demo:odd', 'RELS-EXT'))).text).toContain('info:fedora/demo:Unheard');
  });

  test('policies and licences close an object, until an admin opens it', async () => {
    for (const pid of ['doms:item', 'doms:orphan', 'demo:policy', 'demo:viewers']) {
      expect([pid, report.of(pid).restricted?.length > 0]).toEqual([pid, true]);
      expect(await visitor.status(content(pid, 'TEXT'))).toBe(401);
    }
    ok(await admin.put('objects/doms:licence/rights', { access: 'open' }));
    expect(await visitor.status(content('doms:item', 'TEXT'))).toBe(200);
  });
});

test('a PID or an account from elsewhere is refused unless a flag maps it', async () => {
  const server = await new TestServer().start();
  const ada = await server.addUser('ada');
  await ada.deposit({ title: 'Ours' });
  await server.stop();
  const folder = foxmlFolder({
    'o:1': {},
    'o:2': { ownerId: 'ada' },
    'o:3': { relations: [['http://purl.org/dc/terms/references', 'o:1']] },
  });
  const refused = await reportOf(['import', folder, '--dry-run'], server.settings);
  expect(refused.of('o:1')).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(/--map-pid/) });
  expect(refused.of('o:2')).toMatchObject({
    outcome: 'failed',
    reason: expect.stringMatching(/--map-owner/),
  });

  const flags = ['--map-pid', 'o:1=old:1', '--map-owner', 'ada=ada.old'];
  expect((await reportOf(['import', folder, ...flags], server.settings)).summary.created).toBe(3);
  const other = await reportOf(['import', foxmlFolder({ 'o:3': {} })], server.settings);
  expect(other.of('o:3').reason).toMatch(/exists here, from elsewhere/);
  await server.start();
  const facts = async (pid) => (await ada.get(`objects/${pid}`)).body;
  expect(await Promise.all(['o:1', 'old:1', 'o:2'].map(facts))).toMatchObject([
    { label: 'Ours' },
    { label: 'Label of o:1' },
    { owner: 'ada.old' },
  ]);
  expect((await ada.get(content('o:3', 'RELS-EXT'))).text).toContain('info:fedora/old:1');
});

test('a stopped run finishes the objects that it is reading, and leaves those that wait to the next', () =>
  withServer(async (server) => {
    const ids = Array.from({ length: 100 }, (_, at) => `stop:${at}`);
    const source = sourceOf(Object.fromEntries(ids.map((id) => [id, { files: { OCTETS: id } }])));
    let release;
    const stopped = new Promise((resolve) => (release = resolve));
    // Only the second reading keeps content.
    const held = source.items().map(({ name, read }, at) => ({
      name,
      read: (keep) => (keep && at > 0 ? stopped.then(() => read(keep)) : read(keep)),
    }));
    const outcomes = [];
    const run = server.import({ ...source, items: () => held }, {}, ({ outcome }) => {
      outcomes.push(outcome);
      release();
      throw new Error('Stopped.');
    });
    await expect(run).rejects.toThrow('Stopped.');
    expect(new Set(outcomes)).toEqual(new Set(['created']));
    expect(outcomes.length).toBeLessThan(10);

    const { items } = await server.import(source);
    const count = (outcome) => items.filter((item) => item.outcome === outcome).length;
    expect([count('unchanged'), count('created')]).toEqual([outcomes.length, 100 - outcomes.length]);
  }));

test('a path that is no source is named, and starts no repository', async () => {
  const server = new TestServer();
  const { code, output } = await server.run(['import', writeFiles({ 'a.txt': 'a' })]);
  expect([code, filesIn(server.data)]).toEqual([2, []]);
  expect(output).toMatch(/holds no FOXML.*scrinium ingest/);
});
