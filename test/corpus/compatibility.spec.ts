import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { file, form, ok } from '../harness/client.js';
import { corpusPath, PROJECT } from '../harness/files.js';
import { reportOf, writeFiles } from '../harness/moving.js';
import { wrapped } from '../harness/phaidra.js';
import { markedPicture, wav } from '../harness/samples.js';
import { expectValidXml } from '../harness/schemas.js';
import { passwordOf, suiteServer, TestServer } from '../harness/server.js';

const { server, visitor, ada } = suiteServer();
const jpeg = await markedPicture().jpeg().toBuffer();
const corpusJson = (path) => JSON.parse(readFileSync(corpusPath(`phaidra/${path}`), 'utf8'));

describe.each(['text', 'file'])("PHAIDRA's request bodies, as a %s part", (part) => {
  test.each([
    ['picture', 'picture', { file: jpeg }, 'Picture'],
    ['api-calls-image', 'picture', { file: jpeg }, 'Picture'],
    ['audio-member', 'audio', { file: wav() }, 'Audio'],
    ['container-empty', 'container', {}, 'Container'],
    ['api-calls-container', 'container', {}, 'Container'],
    ['container-with-members', 'container', { member_foo: wav(), member_bar: wav(0.2) }, 'Container'],
  ])('%s.json', async (name, kind, files, cmodel) => {
    const text = readFileSync(corpusPath(`phaidra/jsonld/${name}.json`), 'utf8');
    const parts = Object.fromEntries(Object.entries(files).map(([key, bytes]) => [key, file(bytes)]));
    const { pid } = ok(
      await ada.post(
        `/api/${kind}/create`,
        form({ metadata: part === 'text' ? text : file(text), ...parts }),
      ),
    ).body;
    const { container, ...rest } = JSON.parse(text).metadata['json-ld'];
    const recordOf = async (one) => (await visitor.get(`/api/object/${one}/jsonld`)).body;
    const { info } = (await visitor.get(`/api/object/${pid}/info`)).body;
    expect([info.cmodel, await recordOf(pid)]).toEqual([cmodel, container ?? rest]);
    expect(await Promise.all((info.hasmember ?? []).map(recordOf))).toEqual(
      container ? Object.values(rest) : [],
    );
  });
});

test.each([
  ['uwmetadata', 'uwmetadata/minimal.json', /Title/],
  ['uwmetadata', 'uwmetadata/article.json', /10\.1038\/srep15021/],
  ['mods', 'mods/map-1931.json', /AC04090285/],
])('the %s tree of %s describes an object, and can be read and sent again', async (key, path, fact) => {
  const { pid } = ok(
    await ada.post(
      '/api/picture/create',
      form({
        metadata: file(wrapped(corpusJson(path).metadata ?? { [key]: corpusJson(path) })),
        file: file(jpeg),
      }),
    ),
  ).body;
  const { info } = (await visitor.get(`/api/object/${pid}/info`)).body;
  expect([info.dc_title, info.dc_identifier].join()).toMatch(fact);
  ok(await ada.post(`/api/object/${pid}/metadata`, form({ metadata: file(wrapped(info.metadata)) })));
  expect((await visitor.get(`/api/object/${pid}/metadata`)).body.metadata).toEqual(info.metadata);
});

test("Catmandu's client ingests, finds, reads, changes and exports an object", async () => {
  const files = [
    corpusPath('fedora3/exports/example2-foxml.xml'),
    join(writeFiles({ 'a.jpg': jpeg }), 'a.jpg'),
  ];
  const script = join(PROJECT, 'test/corpus/catmandu.pl');
  const { stdout } = await promisify(execFile)('perl', [
    script,
    `${server.url}/fedora`,
    'ada',
    passwordOf('ada'),
    ...files,
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    version: '3.8.1',
    next: [expect.stringMatching(/^o:\d+$/)],
    pid: 'example:2',
    found: ['Changed by Catmandu'],
    profile: { objOwnerId: 'ada', objState: 'A' },
    datastreams: ['AUDIT', 'DC', 'NOTE', 'PICTURE', 'RELS-EXT'],
    picture: { dsState: 'I', dsMIME: 'image/jpeg', dsSize: String(jpeg.length) },
    note: '<note>two</note>',
    history: ['NOTE.1', 'NOTE.0'],
    services: ['scrinium:disseminators', 'fedora-system:3'],
    names: 1,
    export: { pid: 'example:2', objectProperties: { label: 'Changed by Catmandu' } },
    purged: [expect.any(String), expect.any(String)],
    remains: 0,
  });
});

test('exported FOXML is valid in each context, and what was imported goes out and in again unchanged', async () => {
  const [first, second] = [new TestServer(), new TestServer()];
  const pids = ['example:1', 'example:2', 'example:3'];
  const exports = async ({ admin }, route) =>
    Promise.all(pids.map(async (pid) => ok(await admin.get(`/fedora/objects/${pid}/${route}`)).text));
  await reportOf(['import', corpusPath('fedora3/exports')], first.settings);
  const exported = await exports(await first.start(), 'export?context=archive');
  await reportOf(
    [
      'import',
      writeFiles(Object.fromEntries(exported.map((text, at) => [`${at}.xml`, text]))),
      '--map-owner',
      'admin=admin',
    ],
    second.settings,
  );
  expect(await exports(await second.start(), 'export?context=archive')).toEqual(exported);

  const { pid, path } = await first.admin.deposit({ file: [file('1'), file('2')] });
  for (const text of ['3', '4']) ok(await first.admin.put(`${path}/datastreams/OCTETS`, Buffer.from(text)));
  pids.push(
    pid,
    (await first.admin.deposit({ title: 'List', model: 'Collection', members: JSON.stringify(pids) })).pid,
  );
  for (const route of ['export', 'export?context=archive', 'objectXML'])
    for (const text of await exports(first, route)) expectValidXml(text, 'foxml/foxml1-1.xsd');
});
