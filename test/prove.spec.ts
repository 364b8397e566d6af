import { existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ok } from './harness/client.js';
import {
  atomicStore,
  base64,
  DOMS,
  FEDORA,
  foxml,
  foxmlFolder,
  inline,
  phaidraStore,
} from './harness/fedora.js';
import { hash, temporaryFolder } from './harness/files.js';
import { InProcessServer } from './harness/in-process-server.js';
import { EMBARGO, inCollection, islandoraFolder, issueOf, pageOf, partOf } from './harness/islandora.js';
import { writeFiles } from './harness/moving.js';
import { expectProved, proofOf } from './harness/proofs.js';
import { startScrinium, until } from './harness/server.js';
import { flipByte, inventoryOf, objectFolder, removeStored, storedFile } from './harness/store.js';

const server = new InProcessServer();
const { admin } = server;
beforeAll(() => server.start());
afterAll(() => server.stop());

const STAFF = { users: ['eva'], roles: ['staff'] };
const IDENTIFIER = 'http://purl.org/dc/terms/identifier';
const DENY_ALL =
  '<Policy xmlns="urn:oasis:names:tc:xacml:1.0:policy" RuleCombiningAlgId="first-applicable"><Rule Effect="Deny"/></Policy>';
const dc = (elements) =>
  `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns="http://purl.org/dc/elements/1.1/">${elements}</oai_dc:dc>`;
const rights = (rules) =>
  `<rights xmlns="http://phaidra.univie.ac.at/XML/V1.0/rights"><allow>${rules}</allow></rights>`;
const MODS = `<mods xmlns="http://www.loc.gov/mods/v3">
  <titleInfo><nonSort>The </nonSort><title>mill</title><subTitle>a history</subTitle><partNumber>2</partNumber></titleInfo>
  <name><namePart type="given">Ida</namePart><namePart type="family">Pfeiffer</namePart></name>
  <subject><topic>Mills</topic></subject><subject><topic>Water</topic></subject>
  <originInfo><dateIssued>1850</dateIssued><publisher>Gerold</publisher></originInfo>
  <identifier type="doi">https://doi.org/10.5555/mill</identifier></mods>`;

async function imported(source, options = {}) {
  const { items } = await server.import(source, options);
  expect(items.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
  return source;
}

/** The differences that fail a proof, each as one line. */
const failures = ({ differences }) =>
  differences
    .filter(({ kind }) => ['more-open', 'undeclared'].includes(kind))
    .map(({ kind, object, respect, message }) => `${kind} ${object} ${respect}: ${message}`);

const kindsOf = (proof, id) => [...new Set(proof.of(id).map(({ kind }) => kind))];

describe('an Islandora site', () => {
  const image = (more = {}) => ({ model: 'sp_basic_image', files: { OBJ: 'scan', TN: 'small' }, ...more });
  const page = (number) => ({
    model: 'pageCModel',
    relations: pageOf('site:book', number),
    files: { OBJ: `page ${number}` },
  });
  const source = islandoraFolder({
    'site:all': { model: 'collectionCModel' },
    'site:book': { model: 'bookCModel', relations: inCollection('site:all'), files: { MODS } },
    'site:p1': page(10),
    'site:p2': page(2),
    'site:p3': page(1),
    'site:set': { model: 'compoundCModel', policy: { view: STAFF } },
    'site:front': image({ relations: partOf('site:set', 2) }),
    'site:back': image({ relations: partOf('site:set', 1), policy: { view: STAFF } }),
    'site:paper': { model: 'newspaperCModel' },
    'site:late': { model: 'newspaperIssueCModel', relations: issueOf('site:paper', undefined, '1914-07-28') },
    'site:soon': { model: 'newspaperIssueCModel', relations: issueOf('site:paper', undefined, '1914-06-29') },
    'site:managed': image({ relations: inCollection('site:all'), policy: { manage: STAFF } }),
    'site:private': image({ policy: { view: STAFF } }),
    'site:master': image({ policy: { files: { ...STAFF, ids: ['OBJ'] } } }),
    'site:embargo': image({ relations: [[EMBARGO, '2999-01-01T00:00:00Z']] }),
    'site:foreign': image({ policy: DENY_ALL }),
    'site:handle': image({ relations: [[IDENTIFIER, 'hdl:123/4']] }),
    'site:gone': image(),
    'site:deleted': image(),
  });

  test('proves as it was imported, with what its import declared', async () => {
    const proof = await expectProved(server, await imported(source));
    const differing = Object.fromEntries(
      proof.differences.map(({ object }) => [object, kindsOf(proof, object)]),
    );
    expect(differing).toEqual({
      'site:foreign': ['description-public'],
      'site:front': ['declared'],
      'site:master': ['declared'],
    });
    expect(proof.of('site:master')[0].message).toMatch(/^A visitor cannot read .*TN here\. A visitor could/);
    expect(proof.totals).toMatchObject({
      objects: { total: 19, same: 16, declared: 2, 'description-public': 1 },
      compared: { members: 9, identifiers: 21 },
    });
  });

  test('is damaged in each respect, and the proof names each', async () => {
    flipByte(storedFile(server, 'site:p1', 'datastreams/OBJ'));
    ok(await admin.put('objects/site:p2/datastreams/OCTETS', Buffer.from('another page')));
    ok(await admin.put('objects/site:book/members', { members: ['site:p2', 'site:p3'] }));
    ok(await admin.delete('objects/site:all/members/site:managed'));
    ok(await admin.post('objects/site:all/members', { members: ['site:handle'] }));
    for (const pid of ['site:private', 'site:master', 'site:embargo', 'site:foreign'])
      ok(
        await admin.put(`objects/${pid}/rights`, { access: pid === 'site:private' ? 'restricted' : 'open' }),
      );
    ok(await admin.put('objects/site:paper/rights', { access: 'private' }));
    const changes = [{ op: 'remove', field: 'subject', where: 'Water' }];
    ok(await admin.patch('objects/site:book/fields', { changes }));
    ok(await admin.delete(`objects/site:handle/relations?predicate=identifier&object=hdl:123/4`));
    ok(await admin.delete('objects/site:gone?purge=true'));
    ok(await admin.delete('objects/site:deleted'));

    const proof = await proofOf(server, source);
    const denied = 'A visitor could not at the source: its XACML policy denies that.';
    expect(failures(proof)).toEqual([
      expect.stringMatching(
        /^more-open site:embargo access: A visitor can read OBJ, TN, OCTETS.* embargo until 2999/,
      ),
      `more-open site:foreign access: A visitor can see its description here. ${denied}`,
      expect.stringMatching(/^more-open site:foreign access: A visitor can read OBJ, TN, OCTETS/),
      `more-open site:master access: A visitor can read OBJ, OCTETS here. ${denied}`,
      `more-open site:private access: A visitor can see its description here. ${denied}`,
      'undeclared site:all members: site:managed is its member at the source, but not here.',
      'undeclared site:all members: site:handle is its member here, but not at the source.',
      'undeclared site:book description: The value "Water" of subject/topic in MODS is not here.',
      'undeclared site:book members: Its members are in another order: place 1 has site:p2 instead of site:p3; place 2 has site:p3 instead of site:p2.',
      'undeclared site:deleted object: It was deleted here.',
      'undeclared site:gone object: It is not here: it was never imported, or it was purged.',
      `undeclared site:handle description: The value "hdl:123/4" of ${IDENTIFIER} is not here.`,
      'undeclared site:handle identifiers: hdl:123/4 is none of its identifiers here.',
      expect.stringMatching(/^undeclared site:p1 bytes: The bytes of OBJ in version 1 here are damaged/),
      expect.stringMatching(/^undeclared site:p1 bytes: The bytes of OCTETS in version 1 here are damaged/),
      'undeclared site:p2 bytes: Its main file is another here, and is OBJ at the source.',
      'undeclared site:paper access: A visitor cannot see it here. A visitor could at the source.',
    ]);
    expect(proof.passed).toBe(false);
    for (const id of ['site:all', 'site:book', 'site:private'])
      expect(proof.of(id)[0].edited).toMatchObject({ by: 'admin', time: expect.stringMatching(/^20/) });
    expect(proof.of('site:p1')[0].edited).toBeUndefined();
  });
});

test("PHAIDRA's versions, order, records and RIGHTS prove, and damage to an old version is named", async () => {
  const order = `<collection_order><member pos="2">o:702</member><member pos="1">o:703</member></collection_order>`;
  const record = JSON.stringify({
    'dce:title': [{ 'bf:mainTitle': [{ '@value': 'Mill' }] }],
    'local:note': ['Wet'],
  });
  const members = ['o:702', 'o:703'].map((pid) => [`${FEDORA}hasCollectionMember`, pid]);
  const source = await imported(
    phaidraStore({
      'o:701': { model: 'Collection', relations: members, files: { COLLECTIONORDER: order } },
      'o:702': [
        { model: 'Asset', files: { OCTETS: 'first', 'JSON-LD': record } },
        { files: { OCTETS: 'second' } },
      ],
      'o:703': { model: 'Asset', files: { OCTETS: 'closed', RIGHTS: rights('<username>ida</username>') } },
      'o:704': {
        files: { OCTETS: 'past', RIGHTS: rights('<username expires="2001-01-01T00:00:00Z">ida</username>') },
      },
      'o:705': { state: 'Inactive', files: { OCTETS: 'draft' } },
      'o:706': {
        model: 'Container',
        relations: [['http://pcdm.org/models#hasMember', 'o:707']],
        files: { RIGHTS: rights('<gruppe>1</gruppe>') },
      },
      'o:707': { files: { OCTETS: 'inside' } },
      'o:708': [{ files: { OCTETS: 'was here' } }, { deleted: true }],
    }),
  );
  expect((await expectProved(server, source)).differences).toEqual([]);

  const [first] = inventoryOf(server, 'o:702').manifest[hash('first')];
  flipByte(join(objectFolder(server, 'o:702'), first));
  removeStored(storedFile(server, 'o:704', 'datastreams/OCTETS'));
  ok(await admin.put('objects/o:701/members', { members: ['o:702'] }));
  ok(await admin.put('objects/o:702/datastreams/JSON-LD', Buffer.from(record.replace('Wet', 'Dry'))));
  ok(await admin.patch('objects/o:705', { state: 'Active' }));
  ok(await admin.put('objects/o:706/rights', { access: 'open' }));
  expect(failures(await proofOf(server, source))).toEqual(
    [
      /^more-open o:705 access: A visitor can see .* it is Inactive/,
      /^more-open o:705 access: A visitor can read OCTETS/,
      /^more-open o:707 access: A visitor can read OCTETS .* it is in o:706, where it has RIGHTS/,
      /^undeclared o:701 members: Its members are in another order/,
      /^undeclared o:702 bytes: The bytes of OCTETS in version 1 here are damaged/,
      /^undeclared o:702 bytes: JSON-LD is served with other bytes than the source's latest/,
      /^undeclared o:702 description: The value "Wet" of local:note in JSON-LD is not here/,
      /^undeclared o:704 bytes: The bytes of OCTETS in version 1 here are missing from storage/,
      /^undeclared o:706 .*RIGHTS/,
    ].map((line) => expect.stringMatching(line)),
  );
});

test('a Fedora 6 container closes what it holds, and its triples are its description', async () => {
  const title = ['http://purl.org/dc/terms/title', '"Thesis"@en'];
  const source = atomicStore({
    thesis: { triples: [title, ['http://example.org/grade', '"A"']] },
    'thesis/RIGHTS': { content: rights('<username>ida</username>') },
    'thesis/file': { content: 'secret' },
  });
  const report = await server.import(source);
  await expectProved(server, source);
  const pidOf = (path) => report.of(`info:fedora/${path}`).pid;
  ok(await admin.put(`objects/${pidOf('thesis/file')}/rights`, { access: 'open' }));
  ok(
    await admin.patch(`objects/${pidOf('thesis')}/fields`, {
      changes: [{ op: 'set', field: 'title', value: 'Other' }],
    }),
  );
  expect(failures(await proofOf(server, source))).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^more-open info:fedora\/thesis\/file access: .* OCTETS .* it has RIGHTS/),
      expect.stringMatching(/^undeclared info:fedora\/thesis description: The value "Thesis" of .*title/),
    ]),
  );
});

test('what an import does knowingly is declared, by its reason', async () => {
  const stream = (id, group, reference) =>
    `<foxml:datastream ID="${id}" CONTROL_GROUP="${group}"><foxml:datastreamVersion ID="${id}.0"><foxml:contentLocation REF="${reference}"/></foxml:datastreamVersion></foxml:datastream>`;
  const source = foxmlFolder({
    'know:record': { datastreams: [base64('MODS', '<mods>'), inline('DC', dc('<title>Mill</title>'))] },
    'know:missing': { datastreams: [stream('OBJ', 'M', 'know:missing+OBJ+OBJ.0')] },
    'know:address': {
      datastreams: [stream('OBJ', 'E', 'file:///scan.tif'), stream('WEB', 'R', 'https://example.org/')],
    },
    'know:label': { label: 'long '.repeat(1000) },
    'know:file': { datastreams: [base64('OCTETS', 'no holder')] },
    'know:member': { relations: [[`${FEDORA}isMemberOf`, 'know:file']] },
    'know:rights': { datastreams: [inline('RIGHTS', rights('<username>admin</username>'))] },
    'know:mapped': { relations: [['http://example.org/cites', 'know:file']] },
    'know:citing': { relations: [['http://example.org/cites', 'know:mapped']] },
    'know:licence': { datastreams: [base64('TERMS', 'terms')] },
    'know:licensed': {
      relations: [[`${DOMS}hasLicense`, 'know:licence']],
      datastreams: [base64('OBJ', 'film')],
    },
  });
  const options = { ignoreMissing: true, pids: new Map([['know:mapped', 'other:1']]), source: 'known' };
  const proof = await expectProved(server, await imported(source, options), options);
  expect(
    proof.differences.map(({ object, respect, subject }) => `${object} ${respect} ${subject}`).sort(),
  ).toEqual([
    'know:address access OBJ',
    'know:address bytes OBJ',
    'know:file members know:member',
    'know:label description label',
    'know:licence access TERMS',
    'know:licensed access OBJ',
    'know:mapped identifiers know:mapped',
    'know:mapped identifiers know:mapped',
    'know:missing bytes OBJ.0',
    'know:record access MODS',
    'know:record bytes MODS',
    'know:rights access RIGHTS',
  ]);

  // Whether its licence let visitors in is unknown, and no declaration covers that they now are.
  ok(await admin.put('objects/know:licence/rights', { access: 'open' }));
  expect(failures(await proofOf(server, source, options))).toEqual([
    expect.stringMatching(
      /^more-open know:licensed access: .* is unknown: it is under the licence know:licence/,
    ),
  ]);
  const unnamed = await proofOf(server, source);
  expect([unnamed.totals.objects.undeclared, unnamed.notes[0]]).toEqual([
    11,
    expect.stringMatching(/--source/),
  ]);
});

test('what the source has gained, lost, changed or damaged since is named, as text', async () => {
  const object = (text) => ({ label: '&lt;script&gt;', datastreams: [base64('OBJ', text)] });
  const source = await imported(
    foxmlFolder({ 'live:1': object('one'), 'live:2': {}, 'live:3': {}, 'live:4': {} }),
  );
  rmSync(join(source, 'live_2.xml'));
  const files = {
    'live_1.xml': foxml('live:1', object('two')),
    'live_3.xml': foxml('live:3').slice(0, -20),
    'live_4_again.xml': foxml('live:4'),
    'live_5.xml': foxml('live:5'),
  };
  const proof = await proofOf(server, writeFiles(files, source));
  expect(failures(proof)).toEqual(
    [
      /live:1 bytes: No version here has the bytes of OBJ.0/,
      /live:2 object: It came from this source, where it no longer is/,
      /live:3 object: It came from this source, where it no longer is or cannot be read/,
      /live:5 object: It is not here/,
      /live_3.xml object: It cannot be read at the source/,
      /live_4_again.xml object: .* It holds live:4, as live_4.xml does/,
    ].map((line) => expect.stringMatching(line)),
  );
  expect(proof.html).toContain('&#60;script&#62;');
  expect(proof.html).not.toMatch(/<script|\bsrc=|href="[^#]/);
  const sections = [...proof.html.matchAll(/<section id="([\w-]+)"/g)].map(([, id]) => id);
  expect(sections).toEqual([
    'totals',
    'more-open',
    'undeclared',
    'description-public',
    'declared',
    'signature',
  ]);
});

test('an update proves, with the edit that it left alone', async () => {
  const object = (text) => ({ datastreams: [base64('OBJ', text)] });
  const source = await imported(foxmlFolder({ 'later:1': object('one'), 'later:2': object('one') }));
  ok(await admin.put('objects/later:2/datastreams/OBJ', Buffer.from('ours')));
  writeFiles(
    { 'later_1.xml': foxml('later:1', object('two')), 'later_2.xml': foxml('later:2', object('two')) },
    source,
  );
  const { differences } = await expectProved(server, await imported(source, { update: true }));
  expect(differences).toMatchObject([
    {
      object: 'later:2',
      reason: expect.stringMatching(/changed both here and at its source/),
      edited: { by: 'admin' },
    },
  ]);
});

test('a stopped proof goes on, and compares again what has changed on either side', async () => {
  const object = (text) => ({ datastreams: [base64('OBJ', text)] });
  const source = await imported(
    foxmlFolder(Object.fromEntries([1, 2, 3, 4].map((n) => [`stop:${n}`, object('one')]))),
  );
  const folder = temporaryFolder();
  const report = join(folder, 'proof.html');
  let done = 0;
  const item = () => {
    if (++done === 4) throw new Error('Stopped');
  };
  await expect(proofOf(server, source, { report, observer: { item } })).rejects.toThrow('Stopped');
  expect(readdirSync(folder)).toEqual(['proof.checkpoint']);

  writeFiles({ 'stop_1.xml': foxml('stop:1', object('two')) }, source);
  ok(await admin.put('objects/stop:2/datastreams/OBJ', Buffer.from('three')));
  writeFileSync(join(folder, 'proof.checkpoint'), '{"key":"cut', { flag: 'a' });
  const proof = await proofOf(server, source, { report });
  expect([proof.resumed.objects, proof.differences.map(({ object }) => object)]).toEqual([
    2,
    ['stop:1', 'stop:2'],
  ]);
  expect([proof.totals.compared.versions, readdirSync(folder)]).toEqual([4, ['proof.html', 'proof.json']]);
});

test('a report is never written into the source', async () => {
  const source = foxmlFolder({ 'inside:1': {} });
  const link = join(temporaryFolder(), 'link');
  symlinkSync(source, link);
  for (const folder of [source, link])
    await expect(proofOf(server, source, { report: join(folder, 'proof.html') })).rejects.toThrow(
      /inside the source/,
    );
  expect(readdirSync(source)).toEqual(['inside_1.xml']);
});

test('the command proves beside the server, stops, goes on, and tells by its exit code', async () => {
  const count = 100;
  const objects = Array.from({ length: count }, (_, at) => [
    `run:${at}`,
    { datastreams: [base64('OBJ', `${at}`)] },
  ]);
  const source = await imported(foxmlFolder(Object.fromEntries(objects)));
  const [report, json, checkpoint] = ['html', 'json', 'checkpoint'].map((end) =>
    join(server.data, `run.${end}`),
  );
  const args = ['prove', source, '--report', report];

  const stopped = startScrinium(args, server.settings);
  await until(() => existsSync(checkpoint) && statSync(checkpoint).size > 1, 90_000);
  stopped.child.kill('SIGINT');
  expect([await stopped.exited, existsSync(report), existsSync(json)]).toEqual([130, false, false]);

  const { code, output } = await server.run(args);
  expect([code, output]).toEqual([
    0,
    expect.stringMatching(/compared before it was stopped\.\nPassed\. .* The same: 100/),
  ]);
  expect(output).toContain(`${count}/${count}`);
  expect([report, json].map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);

  ok(await admin.delete('objects/run:7/datastreams/OBJ'));
  const failed = await server.run([...args, '--json']);
  expect([failed.code, failed.stdout]).toEqual([1, readFileSync(json, 'utf8')]);
  expect(JSON.parse(failed.stdout)).toMatchObject({
    passed: false,
    resumed: { objects: 0 },
    differences: [{ object: 'run:7' }],
  });
  expect((await server.run(['prove', join(source, 'nothing')])).code).toBe(2);
});
