import { readdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openSource } from '@scrinium/exchange';
import { harvested } from './harness/aggregators.js';
import { folderOf, zipOf } from './harness/bags.js';
import { ok } from './harness/client.js';
import { aip, aipFiles, aipFolder, ANYONE, safFiles, safFolder, safItem } from './harness/dspace.js';
import { hash } from './harness/files.js';
import { InProcessServer } from './harness/in-process-server.js';
import { allOf, hits } from './harness/lists.js';

const server = new InProcessServer();
const { visitor, admin } = server;
beforeAll(() => server.start());

const fileNamed = (name, more = {}) => ({ name, content: `The text of ${name}`, ...more });
const item = (handle, title, more = {}) => ({
  handle,
  files: [fileNamed('text.txt')],
  ...more,
  fields: { 'dc.title': title, ...more.fields },
});
const pathIn = (report, id) => `objects/${report.of(id).pid}`;
const bodyOf = async (client, path) => ok(await client.get(path)).body;
const labelsIn = async (client, path) =>
  (await allOf(client, `${path}/members?limit=50`)).map(({ label }) => label);
const outcomesOf = ({ items }) =>
  Object.fromEntries(items.map(({ source, outcome, reason }) => [source, reason ?? outcome]));
const zipFile = async (files, name = 'export.zip') =>
  join(folderOf({ [name]: await zipOf(files, '') }), name);

describe('a site in AIPs', () => {
  const STAFF = { group: 'Staff' };
  const THESIS = item('9/10', [{ text: 'Water mills', language: 'en_US' }], {
    parent: '9/2',
    mapped: ['9/3'],
    submitter: 'zzsubmitter@example.org',
    fields: {
      'dc.title.alternative': { text: 'Wassermühlen', language: 'de' },
      'dc.contributor.author': [
        { text: 'Miller, A.', authority: '0000-0002-1825-0097' },
        'Wang, Y.',
        'Wang, Y.',
      ],
      'dc.creator': 'Wang, Y.',
      'dc.contributor.advisor': { text: 'Baker, B.', authority: '0000-0002-1825-0098' },
      'dc.description': 'With 12 plates',
      'dc.description.abstract': 'How wheels turn',
      'dc.description.provenance': 'Submitted by zzstaff@example.org',
      'dc.description.sponsorship': 'Mill Fund',
      'dc.date.accessioned': '2019-06-01T08:00:00Z',
      'dc.date.issued': '2019-05',
      'dc.date.submitted': '2019-02-31',
      'dc.identifier.uri': 'http://hdl.handle.net/9/10',
      'dc.identifier.doi': 'https://doi.org/10.5555/mill',
      'dc.identifier.isbn': '3-16-148410-X',
      'dc.language.iso': 'en',
      'dc.subject': 'hydropower',
      'dc.type': 'Thesis',
      'local.note': 'zzinternal',
    },
    files: [
      fileNamed('thesis.txt', { description: 'Full text' }),
      { name: 'license.txt', bundle: 'LICENSE', content: 'License granted by zzgranter' },
      {
        name: 'license_url',
        bundle: 'CC-LICENSE',
        content: 'http://creativecommons.org/licenses/by-nc/3.0/\n',
      },
      { name: 'zzreview.txt', bundle: 'ADMIN', content: 'zzverdict', description: 'zzlabel' },
      { name: 'thesis.txt.jpg', bundle: 'THUMBNAIL', content: 'zzpicture' },
    ],
  });
  /** What a visitor gets for the object and for its file, and the item. */
  const CLOSING = {
    embargo: [
      200,
      401,
      { files: [fileNamed('a.txt', { policies: [{ ...ANYONE, start: '2999-01-01' }, STAFF] })] },
    ],
    'ended embargo': [
      200,
      200,
      { files: [fileNamed('a.txt', { policies: [{ ...ANYONE, start: '2001-01-01' }] })] },
    ],
    'group of everybody': [200, 200, { files: [fileNamed('a.txt', { policies: [{ group: 'All' }] })] }],
    'closed bundle': [200, 401, { bundlePolicies: { ORIGINAL: [{ person: 'reader@example.org' }] } }],
    'strange policy': [
      200,
      401,
      { files: [fileNamed('a.txt', { policies: [ANYONE, { group: 'X', contextClass: 'OTHER' }] })] },
    ],
    'hidden item': [404, 404, { policies: [STAFF, { ...ANYONE, action: 'WRITE' }] }],
    'no policies': [404, 404, { policies: null }],
    withdrawn: [404, 404, { withdrawn: true }],
  };
  const handleOf = (name) => `9/${100 + Object.keys(CLOSING).indexOf(name)}`;
  const SITE = [
    {
      type: 'SITE',
      handle: '9/0',
      children: [['COMMUNITY', '9/1']],
      groups: {
        All: { groups: ['Anonymous'], people: ['other@example.org'] },
        Staff: { people: ['member@example.org'] },
        Unused: { people: ['other@example.org'] },
      },
    },
    {
      type: 'COMMUNITY',
      handle: '9/1',
      parent: '9/0',
      children: [
        ['COLLECTION', '9/3'],
        ['COLLECTION', '9/2'],
      ],
      fields: { 'dc.title': 'Faculty', 'dc.description': '<p>Work &amp; play</p><script>alert(1)</script>' },
    },
    {
      type: 'COLLECTION',
      handle: '9/2',
      parent: '9/1',
      children: [
        ['ITEM', '9/11'],
        ['ITEM', '9/404'],
        ['ITEM', '9/10'],
      ],
      fields: { 'dc.title': 'Theses', 'dc.provenance': 'zzorigin' },
    },
    { type: 'COLLECTION', handle: '9/3', parent: '9/1', fields: { 'dc.title': 'Highlights' } },
    THESIS,
    item('9/11', 'Survey', {
      parent: '9/2',
      files: [
        fileNamed('z.txt', { sequence: 7, description: 'Report' }),
        fileNamed('data & more.txt', { sequence: 2, policies: [STAFF] }),
        fileNamed('a.txt', { sequence: 3, primary: true }),
      ],
    }),
    item('9/12', 'zzhidden', {
      parent: '9/3',
      policies: [STAFF],
      files: [fileNamed('zzone.txt'), fileNamed('zztwo.txt')],
    }),
    ...Object.entries(CLOSING).map(([name, [, , more]]) => item(handleOf(name), name, more)),
  ];
  let folder, report;
  const pathOf = (handle) => pathIn(report, `hdl:${handle}`);
  beforeAll(async () => {
    folder = await aipFolder(SITE);
    report = await server.import(folder);
  });

  test('communities and collections list their members in order, mapped items too', async () => {
    expect(report.items.filter(({ outcome }) => outcome !== 'created')).toEqual([]);
    expect(await labelsIn(visitor, pathOf('9/1'))).toEqual(['Highlights', 'Theses']);
    expect(await labelsIn(visitor, pathOf('9/2'))).toEqual(['Survey', 'Water mills']);
    expect(await labelsIn(visitor, pathOf('9/3'))).toEqual(['Water mills']);
    expect((await bodyOf(visitor, `${pathOf('9/1')}/fields`)).description).toEqual([{ text: 'Work & play' }]);
    expect(report.notes).toContainEqual(expect.stringMatching(/not in the source.*: hdl:9\/404\./));
  });

  test('an item has its values in the fields, also one that a form would refuse', async () => {
    expect(await bodyOf(visitor, `${pathOf('9/10')}/fields`)).toMatchObject({
      title: [
        { text: 'Water mills', language: 'eng-US' },
        { text: 'Wassermühlen', language: 'deu' },
      ],
      agent: [
        { role: 'aut', family: 'Miller', given: 'A.', orcid: '0000-0002-1825-0097' },
        { role: 'aut', family: 'Wang' },
        { role: 'aut', family: 'Wang' },
        { role: 'advisor', family: 'Baker' },
      ],
      description: [{ text: 'How wheels turn' }, { text: 'With 12 plates' }],
      issued: [{ text: '2019-05' }],
      submitted: [{ text: '2019-02-31' }],
      language: [{ text: 'eng' }],
      keyword: [{ text: 'hydropower' }],
      funder: [{ text: 'Mill Fund' }],
      licence: [{ text: 'https://creativecommons.org/licenses/by-nc/3.0/' }],
    });
    expect(report.of('hdl:9/10').warnings).toEqual(
      [/dc\.contributor\.advisor.*ORCID/, /dc\.date\.submitted.*2019-02-31/].map((one) =>
        expect.stringMatching(one),
      ),
    );
    expect(await bodyOf(visitor, pathOf('9/10'))).toMatchObject({ created: '2019-06-01T08:00:00.000Z' });
    expect((await visitor.get(`${pathOf('9/10')}/metadata/qdc`)).text).toMatch(
      /alternative[^>]*>Wassermühlen</,
    );
    expect((await visitor.get(`${pathOf('9/10')}/metadata/bibtex`)).text).toMatch(
      /thesis\{.*Miller, A\..*2019/s,
    );
    expect(report.uninterpreted).toMatchObject({
      fields: ['dc.description.provenance', 'dc.provenance', 'local.note'].map((name) => ({
        name,
        objects: 1,
      })),
      datastreams: ['BUNDLE-ADMIN', 'BUNDLE-THUMBNAIL'].map((name) => ({ name, objects: 1 })),
    });
  });

  test('a handle is listed once, is not registered here, and is not given to a file', async () => {
    const identifiersOf = async (id) => (await bodyOf(admin, `${pathIn(report, id)}/identifiers`)).items;
    const identifiers = await identifiersOf('hdl:9/10');
    expect(identifiers.map(({ value }) => value)).toEqual(['9/10', '10.5555/mill', '3-16-148410-X']);
    expect(identifiers.filter(({ state }) => state)).toEqual([]);
    expect(await identifiersOf('hdl:9/11/7/z.txt')).toEqual([]);
  });

  test('files come in their order, with their names, descriptions, checksums and rights', async () => {
    const { datastreams } = await bodyOf(visitor, pathOf('9/10'));
    expect(datastreams.find(({ id }) => id === 'OCTETS')).toMatchObject({
      filename: 'thesis.txt',
      label: 'Full text',
    });
    expect((await admin.get(`${pathOf('9/10')}/oais`)).text).toContain(
      `md5:${hash('The text of thesis.txt', 'md5')}`,
    );
    expect(report.of('hdl:9/11').model).toBe('Container');
    expect(await labelsIn(visitor, pathOf('9/11'))).toEqual(['z.txt', 'data & more.txt', 'a.txt']);
    expect((await bodyOf(visitor, `${pathOf('9/11/7/z.txt')}/fields`)).description).toEqual([
      { text: 'Report' },
    ]);
    expect((await visitor.get(`${pathOf('9/11/3/a.txt')}/datastreams/OCTETS`)).text).toBe(
      'The text of a.txt',
    );
    expect(await visitor.status(`${pathOf('9/11/2/data%20%26%20more.txt')}/datastreams/OCTETS`)).toBe(401);
    expect(await visitor.status(pathOf('9/12/1/zzone.txt'))).toBe(404);
  });

  test.each(Object.keys(CLOSING))('a visitor gets no more than in DSpace: %s', async (name) => {
    const path = pathOf(handleOf(name));
    expect([await visitor.status(path), await visitor.status(`${path}/datastreams/OCTETS`)]).toEqual(
      CLOSING[name].slice(0, 2),
    );
    expect(await admin.status(`${path}/datastreams/OCTETS`)).toBe(200);
  });

  test('rights name the same readers and the end of an embargo, and a withdrawn item is not Active', async () => {
    const rightsOf = (name) => bodyOf(admin, `${pathOf(handleOf(name))}/rights`);
    expect(await rightsOf('embargo')).toEqual({
      access: 'restricted',
      openFrom: '2999-01-01T00:00:00Z',
      allow: [STAFF],
    });
    expect(await rightsOf('hidden item')).toEqual({ access: 'private', allow: [STAFF] });
    expect(await rightsOf('closed bundle')).toEqual({
      access: 'restricted',
      allow: [{ user: 'reader@example.org' }],
    });
    expect((await bodyOf(admin, pathOf(handleOf('withdrawn')))).state).toBe('Inactive');
  });

  test('a group that may read comes with its members, and gains one only when that is allowed', async () => {
    expect(report.items.filter(({ pid }) => !pid)).toMatchObject([
      { source: expect.stringMatching(/Staff$/) },
    ]);
    const membersAfter = async (options) => {
      const site = { type: 'SITE', handle: '9/0', groups: { Staff: { people: ['new@example.org'] } } };
      const changed = await aipFolder([site, SITE.find(({ handle }) => handle === handleOf('embargo'))]);
      await server.import(changed, { source: folder, ...options });
      return (await bodyOf(admin, 'groups/Staff')).members;
    };
    expect(await membersAfter({})).toEqual(['member@example.org']);
    expect(await membersAfter({ update: true })).toEqual([]);
    expect(await membersAfter({ update: true, mayOpen: true })).toEqual(['new@example.org']);
  });

  test('provenance, submitters and other bundles are kept, and reach no visitor', async () => {
    const path = pathOf('9/10');
    const kept = {
      'SOURCE-mets.xml': aip(THESIS)['mets.xml'],
      'BUNDLE-ADMIN': 'zzverdict',
      'BUNDLE-LICENSE': 'License granted by zzgranter',
    };
    for (const [id, text] of Object.entries(kept)) {
      expect((await admin.get(`${path}/datastreams/${id}`)).text).toBe(text);
      expect(await visitor.status(`${path}/datastreams/${id}`)).toBe(401);
    }
    const formats = ['json-ld', 'dc', 'qdc', 'datacite', 'openaire', 'edm', 'mods', 'schema.org', 'csl'];
    const routes = [
      '',
      '/datastreams',
      '/fields',
      '/oais',
      '/relations',
      '/description',
      '/zip',
      '/bag',
      '/disseminators/TEXT_PRESENTATION',
    ];
    const answers = [];
    for (const handle of ['9/10', '9/2', '9/3']) {
      const { pid } = report.of(`hdl:${handle}`);
      const paths = [...routes, ...formats.map((format) => `/metadata/${format}`)].map(
        (route) => `objects/${pid}${route}`,
      );
      for (const one of [...paths, `/${pid}`, `/fedora/objects/${pid}/export?context=archive`])
        answers.push((await visitor.get(one)).text);
    }
    for (const prefix of ['oai_dc', 'oai_openaire', 'mods'])
      answers.push(...(await harvested(visitor, prefix)).values());
    expect(answers.join()).toContain('The text of thesis.txt');
    expect(
      answers
        .join()
        .match(/zz(submitter|staff|internal|granter|review|verdict|label|picture|origin|hidden)/g),
    ).toBeNull();
    expect(await hits(visitor, 'hydropower')).toHaveLength(1);
    for (const word of ['zzstaff', 'zzinternal', 'zzreview', 'zzlabel', 'zzhidden', 'zzone'])
      expect(await hits(visitor, word)).toEqual([]);
  });

  test('the same objects are read from unpacked AIPs and from a ZIP of AIPs, which leaves nothing behind', async () => {
    const { fields } = server.useCases.models.named('DigitalObject');
    const unpacked = () => readdirSync(tmpdir()).filter((name) => name.startsWith('scrinium-dspace-'));
    let removed;
    const objectsIn = async (path) => {
      const source = await openSource(path);
      const objects = [];
      for await (const one of source.items())
        objects.push(await one.read(async (bytes) => hash(await buffer(bytes)), fields));
      const open = unpacked();
      await source.close();
      removed = open.filter((name) => !unpacked().includes(name));
      return objects.sort((a, b) => a.id.localeCompare(b.id));
    };
    const expected = await objectsIn(folder);
    expect(expected).toHaveLength(report.items.filter(({ pid }) => pid).length);
    expect(await objectsIn(await aipFolder(SITE, { unpacked: true }))).toEqual(expected);
    expect(await objectsIn(await zipFile(await aipFiles(SITE)))).toEqual(expected);
    expect(removed).not.toEqual([]);
  });
});

describe('Simple Archive Format', () => {
  test('items in nested folders come with their collections, permissions and embargoes', async () => {
    const inner = await zipOf(safItem(item('8/99', 'Inside a file')), '');
    const report = await server.import(
      safFolder({
        '0/1': item('8/1', 'Letters', {
          collections: ['8/50', '8/51'],
          files: [
            fileNamed('b.txt', { permissions: "-r 'Staff'" }),
            fileNamed('scans/a.txt', { registered: true }),
            { name: 'more.zip', content: inner },
            fileNamed('license.txt', { bundle: 'LICENSE' }),
          ],
        }),
        'item 2': item(undefined, 'Diary', {
          collections: ['8/50'],
          fields: { 'local.embargo.lift': '2999-01-01' },
        }),
        item_3: item(undefined, 'Gone', {
          fields: { 'dc.description.provenance': 'Item withdrawn by Staff (s@example.org)' },
        }),
      }),
    );
    expect(report.of('hdl:8/99')).toBeUndefined();
    expect(await labelsIn(visitor, pathIn(report, 'hdl:8/1'))).toEqual(['b.txt', 'a.txt', 'more.zip']);
    expect(await labelsIn(visitor, pathIn(report, 'hdl:8/50'))).toEqual(['Diary', 'Letters']);
    expect(await labelsIn(visitor, pathIn(report, 'hdl:8/51'))).toEqual(['Letters']);
    const statusOf = (id) => visitor.status(`${pathIn(report, id)}/datastreams/OCTETS`);
    const ids = ['hdl:8/1/1/b.txt', 'hdl:8/1/2/a.txt', 'file:item%202', 'file:item_3'];
    expect(await Promise.all(ids.map(statusOf))).toEqual([401, 200, 401, 404]);
    expect(report.of('file:item_3').pid).toMatch(/^o:\d+$/);
    expect(report.notes).toContainEqual(expect.stringMatching(/carry no policies/));
  });

  test('files that were typed on Windows are read, and a mistyped attribute publishes nothing', async () => {
    const record =
      '<dublin_core><dcvalue element="title">Mühle</dcvalue><dcvalue element="description" qualifer="provenance">By staff</dcvalue></dublin_core>';
    const report = await server.import(
      folderOf({
        'typed/dublin_core.xml': Buffer.from(`\uFEFF${record}`, 'utf16le'),
        'typed/contents':
          '\uFEFFScans\\Mühle\u00A01.txt  description:Front\u00A0permissions:-r Typists \r\n\r\n',
        ['typed/scans/Mühle 1.txt'.normalize('NFD')]: 'text',
      }),
    );
    const path = pathIn(report, 'file:typed');
    expect(await bodyOf(visitor, `${path}/fields`)).toMatchObject({
      title: [{ text: 'Mühle' }],
      description: [],
    });
    expect(await bodyOf(admin, `${path}/rights`)).toEqual({
      access: 'restricted',
      allow: [{ group: 'Typists' }],
    });
    expect(report.uninterpreted.fields).toEqual([{ name: 'dc.description[qualifer]', objects: 1 }]);
  });

  test('one item is the same object as in the folder above it', async () => {
    const folder = safFolder({ first: item(undefined, 'First'), second: item(undefined, 'Second') });
    expect(outcomesOf(await server.import(join(folder, 'first')))).toEqual({ 'file:first': 'created' });
    expect(outcomesOf(await server.import(folder))).toEqual({
      'file:first': 'unchanged',
      'file:second': 'created',
    });
  });
});

test('an update writes nothing for the same export, and brings an edit, an embargo and a further file', async () => {
  const update = async (items) =>
    outcomesOf(await server.import(safFolder(items), { source: 'live', update: true }));
  const before = [item('6/1', 'Weir'), item('6/2', 'Dam'), item('6/3', 'Pond')];
  const report = await server.import(safFolder(before), { source: 'live' });
  expect(Object.values(await update(before))).toEqual(['unchanged', 'unchanged', 'unchanged']);
  await update([
    item('6/1', 'Weirs'),
    item('6/2', 'Dam', { fields: { 'dc.embargo.lift': '2999' } }),
    item('6/3', 'Pond', { files: [fileNamed('text.txt'), fileNamed('more.txt')] }),
  ]);
  expect((await bodyOf(visitor, pathIn(report, 'hdl:6/1'))).label).toBe('Weirs');
  expect(await visitor.status(`${pathIn(report, 'hdl:6/2')}/datastreams/OCTETS`)).toBe(401);
  expect(await labelsIn(visitor, pathIn(report, 'hdl:6/3'))).toEqual(['text.txt', 'more.txt']);
});

test('a SIP that is described in MODS alone keeps its provenance notes private', async () => {
  const mods =
    '<mods><titleInfo><title>Sluices</title></titleInfo><note>Bound</note><note type="provenance">By staff</note></mods>';
  const report = await server.import(
    await zipFile({
      'mets.xml': `<mets PROFILE="DSpace METS SIP Profile 1.0"><dmdSec ID="d"><mdWrap><xmlData>${mods}</xmlData></mdWrap></dmdSec><structMap><div DMDID="d"/></structMap></mets>`,
    }),
  );
  const path = pathIn(report, 'file:export.zip');
  expect((await bodyOf(visitor, path)).label).toBe('Sluices');
  expect((await bodyOf(visitor, `${path}/fields`)).description).toEqual([{ text: 'Bound' }]);
});

test('each damaged item is reported with its cause, and the others come in', async () => {
  const outside = join(folderOf({ 'secret.txt': 'secret' }), 'secret.txt');
  const plain = item(undefined, 'Damaged');
  const stored = await zipOf(safItem(plain), '', { 'text.txt': { compress: false } });
  const mets = aip(item('7/4', 'Lost rights'))['mets.xml'];
  const folder = folderOf({
    ...safFiles({
      sound: plain,
      xml: plain,
      absent: plain,
      climbs: plain,
      link: plain,
      unlisted: plain,
      handle: plain,
    }),
    'xml/dublin_core.xml': '<dublin_core><dcvalue element="title">A & B</dcvalue></dublin_core>',
    'absent/contents': 'text.txt\nother.txt',
    'climbs/contents': '../sound/text.txt',
    'link/contents': 'link.txt',
    'handle/handle': 'seven',
    'recordless/contents': '',
    'listless/dublin_core.xml': '<dublin_core/>',
    'listless/contents.txt': '',
    'unlisted/stray.txt': '',
    'flipped.zip': Buffer.from(stored.toString('latin1').replace('The text', 'The test'), 'latin1'),
    'ITEM@7-1.zip': stored.subarray(0, 100),
    ...(await aipFiles([
      item('7/2', 'Changed', { files: [fileNamed('a.txt', { checksum: hash('other', 'md5') })] }),
    ])),
    'ITEM@7-3/mets.xml': mets.slice(0, 500),
    'ITEM@7-4/mets.xml': mets.replace('<amdSec ID="amd_bitstream', '<amdSec ID="lost'),
    'deep.zip': await zipOf({ 'a.zip': await zipOf({ 'b.zip': stored }, '') }, ''),
    'readme.txt': '',
  });
  symlinkSync(outside, join(folder, 'link/link.txt'));
  const report = await server.import(folder);
  const causes = {
    'file:sound': /^created$/,
    'file:unlisted': /^created$/,
    xml: /dublin_core\.xml cannot be read as XML: line 1/,
    absent: /other\.txt.*--ignore-missing/,
    climbs: /outside its folder/,
    link: /link that leads out/,
    handle: /"seven", which is no handle/,
    recordless: /no dublin_core\.xml/,
    listless: /no file named "contents".*contents\.txt/,
    'file:flipped.zip': /flipped\.zip\/text\.txt cannot be unpacked.*checksum/,
    'ITEM@7-1.zip': /ZIP ITEM@7-1\.zip cannot be read/,
    'hdl:7/2': /md5 checksum/,
    'ITEM@7-3': /mets\.xml cannot be read as XML/,
    'ITEM@7-4': /names the section/,
    'deep.zip/a.zip/b.zip': /inside 2 others/,
  };
  expect(outcomesOf(report)).toEqual(
    Object.fromEntries(Object.entries(causes).map(([name, cause]) => [name, expect.stringMatching(cause)])),
  );
  expect(report.of('file:unlisted').warnings).toEqual([expect.stringMatching(/left out: stray\.txt/)]);
  expect(report.notes).toContainEqual(expect.stringMatching(/passed over: readme\.txt\./));
});

test("another system's METS or ZIP is not taken for DSpace's", async () => {
  const files = { 'book/mets.xml': '<mets PROFILE="DFG"/>', 'scans.zip': await zipOf({ 'a.txt': 'a' }) };
  await expect(openSource(folderOf(files))).rejects.toThrow(/no DSpace export/);
  await expect(openSource(join(folderOf({ 'a.zip': 'PK' }), 'a.zip'))).rejects.toThrow(
    /ZIP a\.zip cannot be read/,
  );
});
