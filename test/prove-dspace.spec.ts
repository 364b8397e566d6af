import { folderOf } from './harness/bags.js';
import { ok } from './harness/client.js';
import { aipFolder, ANYONE, safFolder } from './harness/dspace.js';
import { InProcessServer } from './harness/in-process-server.js';
import { addMembers } from './harness/lists.js';
import { expectProved, proofOf } from './harness/proofs.js';
import { record } from './harness/samples.js';

const server = new InProcessServer();
const { admin } = server;
beforeAll(() => server.start());
afterAll(() => server.stop());

const PROVENANCE = 'Submitted by staff@example.org';
const fileNamed = (name, more = {}) => ({ name, content: `The text of ${name}`, ...more });
const item = (handle, more = {}) => ({
  handle,
  files: [fileNamed('text.txt')],
  ...more,
  fields: { 'dc.title': `Item ${handle}`, ...more.fields },
});

/** The differences that fail a proof, as `kind respect: message` by object. */
async function failuresIn(folder) {
  const { differences, passed } = await proofOf(server, folder);
  const failures = {};
  for (const { object, kind, respect, message } of differences)
    if (['more-open', 'undeclared'].includes(kind))
      (failures[object] ??= []).push(`${kind} ${respect}: ${message}`);
  expect(passed).toBe(Object.keys(failures).length === 0);
  return failures;
}
const like = (...patterns) => patterns.map((one) => expect.stringMatching(one));

describe('AIPs', () => {
  const EMBARGO = [{ ...ANYONE, start: '2999-01-01' }];
  const holder = (type, handle, parent, children, more) => ({
    type,
    ...item(handle, { files: [], ...more }),
    parent,
    children,
  });
  const SITE = [
    holder('SITE', '9/0', undefined, [['COMMUNITY', '9/1']], { groups: { All: { groups: ['Anonymous'] } } }),
    holder('COMMUNITY', '9/1', '9/0', [['COLLECTION', '9/2']], {
      fields: { 'dc.description': '<p>Work &amp; play</p>' },
      files: [fileNamed('logo.txt', { bundle: 'LOGO' })],
    }),
    holder(
      'COLLECTION',
      '9/2',
      '9/1',
      ['9/11', '9/10', '9/12'].map((handle) => ['ITEM', handle]),
    ),
    item('9/10', {
      parent: '9/2',
      submitter: 'staff@example.org',
      fields: {
        'dc.contributor.author': 'Miller, A.',
        'dc.description.provenance': PROVENANCE,
        'dc.language.iso': 'en',
        'local.note': 'Ours',
      },
      files: [fileNamed('Über 100% & more.txt'), fileNamed('license.txt', { bundle: 'LICENSE' })],
    }),
    item('9/11', {
      parent: '9/2',
      files: [
        fileNamed('z.txt', { sequence: 7, description: 'Report' }),
        fileNamed('a.txt', { sequence: 2 }),
      ],
    }),
    item('9/12', { parent: '9/2', files: [fileNamed('thesis.txt', { policies: EMBARGO })] }),
    item('9/13', { policies: [{ group: 'Staff' }, { ...ANYONE, action: 'WRITE' }], mapped: ['9/2'] }),
    item('9/14', { withdrawn: true }),
    item('9/15', { files: [fileNamed('all.txt', { policies: [{ group: 'All' }] })] }),
    item('9/16', { files: [fileNamed('ended.txt', { policies: [{ ...ANYONE, start: '2001-01-01' }] })] }),
  ];
  let folder, report;
  const objectOf = (id) => ({
    pid: report.of(`hdl:${id}`).pid,
    path: `objects/${report.of(`hdl:${id}`).pid}`,
  });
  beforeAll(async () => {
    folder = await aipFolder(SITE);
    report = await server.import(folder);
  });

  test('a site proves, and what its import declared is listed', async () => {
    const proof = await expectProved(server, folder);
    expect(proof.totals.objects.total).toBe(report.items.length);
    expect(
      proof
        .of('hdl:9/10')
        .map(({ subject }) => subject)
        .sort(),
    ).toEqual(['BUNDLE-LICENSE', 'dc.language.iso', 'local.note']);
    for (const handle of ['9/2', '9/11', '9/11/7/z.txt', '9/12', '9/15', '9/16'])
      expect(proof.of(`hdl:${handle}`)).toEqual([]);
  });

  test('the proof names each damage, and nothing else', async () => {
    const [thesis, list, first, second] = ['9/10', '9/11', '9/11/7/z.txt', '9/11/2/a.txt'].map(objectOf);
    const described = record('Item 9/10', {
      'bf:note': [{ '@type': 'bf:Note', 'skos:prefLabel': [{ '@value': PROVENANCE }] }],
    });
    ok(await admin.put(`${thesis.path}/datastreams/JSON-LD`, described));
    ok(await admin.put(`${first.path}/datastreams/OCTETS`, 'The text of a.txt'));
    ok(await admin.put(`${second.path}/datastreams/OCTETS`, 'The text of z.txt'));
    ok(await addMembers(admin, list, [second], { position: 1 }));
    ok(await admin.put(`${objectOf('9/12').path}/rights`, { access: 'open' }));
    ok(await admin.delete(`${objectOf('9/2').path}/members/${objectOf('9/13').pid}`));
    ok(await admin.patch(objectOf('9/14').path, { state: 'Active' }));
    ok(await admin.patch(`${objectOf('9/15').path}/datastreams/SOURCE-mets.xml`, { state: 'Active' }));
    ok(await admin.put(`${objectOf('9/16').path}/rights`, { access: 'restricted' }));

    const swapped = expect.arrayContaining(like(/^undeclared bytes: OCTETS is served with other bytes/));
    expect(await failuresIn(folder)).toEqual({
      'hdl:9/2': like(/^undeclared members: hdl:9\/13 is its member at the source, but not here/),
      'hdl:9/10': like(/^more-open description: .*Submitted by/, /^undeclared description: .*"Miller, A\."/),
      'hdl:9/11': like(/^undeclared members: .*another order/),
      'hdl:9/11/7/z.txt': swapped,
      'hdl:9/11/2/a.txt': swapped,
      'hdl:9/12': like(/^more-open access: .*can read OCTETS.*embargo until 2999-01-01/),
      'hdl:9/14': like(/^more-open access: .*can see.*withdrawn/, /^more-open access: .*can read OCTETS/),
      'hdl:9/15': like(/^more-open access: .*can read mets\.xml/),
      'hdl:9/16': like(/^undeclared access: .*cannot read OCTETS/),
    });
  });

  test('an item that a collection lists is missed, even if its package is lost too', async () => {
    const partial = await aipFolder([holder('COLLECTION', '8/1', undefined, [['ITEM', '8/2']])]);
    await server.import(partial);
    expect(await failuresIn(partial)).toEqual({ 'hdl:8/1': like(/hdl:8\/2 is its member at the source/) });
  });
});

test('Simple Archive Format proves, until an embargo or a permission is lifted, or another source takes a handle', async () => {
  const folder = safFolder([
    item('7/1', { collections: ['7/100'], fields: { 'local.embargo.lift': '2999-01-01' } }),
    item('7/2', { collections: ['7/100'], files: [fileNamed('a.txt', { permissions: "-r 'Staff'" })] }),
    item('7/3', { fields: { 'local.embargo.terms': '6 months' } }),
    item('7/4', { fields: { 'local.embargo.lift': '2001-01-01', 'dc.date.accessioned': '2020-01-01' } }),
    item(undefined, {
      files: [fileNamed('b.txt'), fileNamed('a.txt'), fileNamed('a.txt.txt', { bundle: 'TEXT' })],
    }),
  ]);
  const report = await server.import(folder);
  const { notes, totals } = await expectProved(server, folder);
  expect([totals.objects.total, notes]).toEqual([8, expect.arrayContaining(like(/without their policies/))]);

  for (const handle of ['7/1', '7/2', '7/3'])
    ok(await admin.put(`objects/${report.of(`hdl:${handle}`).pid}/rights`, { access: 'open' }));
  await server.import(safFolder([item('7/4', { fields: { 'dc.date.accessioned': '2010-01-01' } })]));
  expect(await failuresIn(folder)).toEqual({
    'hdl:7/1': like(/^more-open access: .*embargo until 2999-01-01/),
    'hdl:7/2': like(/^more-open access: .*-r 'Staff'/),
    'hdl:7/3': like(/^more-open access: .*unknown.*6 months/),
    'hdl:7/4': like(
      /address \/handle\/7\/4 does not/,
      /\/bitstream\/handle\/7\/4\/text\.txt/,
      /\/bitstream\/7\/4\/1\/text\.txt/,
    ),
  });
});

test('an item that was typed by hand proves', async () => {
  const folder = folderOf({
    'typed/dublin_core.xml':
      '<dublin_core><dcvalue element="title">Mill</dcvalue><dcvalue element="description" qualifer="provenance">By staff</dcvalue></dublin_core>',
    'typed/contents': 'Scans\\Mill.TXT  description:Front\u00A0permissions:-r Staff \r\n',
    'typed/scans/mill.txt': 'text',
  });
  await server.import(folder);
  const { differences } = await expectProved(server, folder);
  expect(differences.map(({ subject }) => subject)).toEqual(['dc.description[qualifer]']);
});
