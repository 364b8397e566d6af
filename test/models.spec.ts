import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ContentModels } from '@scrinium/repository';
import { expectProblem, file, form, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { markedPicture } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const MAP = `id: Map
extends: Picture
description: A map sheet from Köln.
datastreams:
  LEGEND:
    occurs: 2..3
    formats: [{ mimeType: text/* }]
relations:
  - { predicate: references, target: Collection, occurs: 0..1 }
`;
const PICTURE =
  'id: Picture\ndatastreams:\n  OCTETS: { formats: [{ mimeType: image/png }] }\ndisseminators: [IMAGE_PRESENTATION]\n';

const SCRINIUM_MODELS = folderWith({
  'map.yml': MAP,
  'Picture.yaml': PICTURE,
  '._map.yml': '\0',
  'notes.txt': '{',
});
const { server, visitor, admin, ada } = suiteServer({ SCRINIUM_MODELS });
const [png, jpeg] = [
  file(await markedPicture().png().toBuffer()),
  file(await markedPicture().jpeg().toBuffer()),
];
const LEGEND = [file('one'), file('two')];

test("the shipped models and the institution's are listed, with what they inherit", async () => {
  const ids = (await visitor.get('models')).body.items.map(({ id }) => id);
  const shipped = [
    'Picture',
    'Audio',
    'Video',
    'PDFDocument',
    'Asset',
    'Resource',
    'Collection',
    'Container',
    'Rights',
  ];
  expect(ids).toEqual(expect.arrayContaining([...shipped, 'DigitalObject', 'Map']));
  expect((await visitor.get('models/Map')).body).toMatchObject({
    extends: 'Picture',
    requiresTitle: true,
    datastreams: { OCTETS: { occurs: '1' }, LEGEND: { occurs: '2..3' } },
    disseminators: expect.arrayContaining(['IMAGE_PRESENTATION', 'THUMBNAIL']),
  });
  expectProblem(await visitor.get('models/Globe'), 404, 'not-found');
});

test("a model's rules hold, its own and its parent's", async () => {
  expect([(await ada.deposit({ file: png })).model, (await ada.deposit({ file: jpeg })).model]).toEqual([
    'Picture',
    'Asset',
  ]);
  const refused = await ada.post('objects', form({ model: 'Map', file: jpeg, LEGEND: png }));
  expectProblem(
    refused,
    422,
    'model-violation',
    /OCTETS was found to be image\/jpeg.*at least 2 LEGEND.*allows text\/\*/,
  );

  const { path } = await ada.deposit({
    model: 'cmodel:Map',
    file: png,
    LEGEND,
  });
  const refer = async (model) =>
    ada.post(`${path}/relations`, {
      predicate: 'references',
      object: (await ada.deposit({ title: 'T', model })).pid,
    });
  expectProblem(await refer('Container'), 422, 'invalid-relation', /model Collection/);
  ok(await refer('Collection'));
  expectProblem(await refer('Collection'), 422, 'model-violation', /at most 1 references/);
});

test('each model is an object, versioned when its file changes; its objects outlive the change', async () => {
  const { path } = await ada.deposit({ model: 'Map', file: png, LEGEND });
  expect((await visitor.get('objects/cmodel:Map/datastreams/MODEL')).text).toBe(MAP);
  expectProblem(await admin.delete('objects/cmodel:Map'), 403, 'forbidden', /YAML/);
  expect((await admin.get('objects?limit=1000')).text).not.toContain('cmodel:');

  writeFileSync(join(SCRINIUM_MODELS, 'map.yml'), MAP.replace('2..3', '3'));
  await server.restart();
  const versions = await Promise.all(
    ['Map', 'Audio'].map(async (id) => (await visitor.get(`objects/cmodel:${id}`)).body.version),
  );
  expect(versions).toEqual([2, 1]);
  ok(await ada.put(`${path}/rights`, { access: 'restricted' }));

  rmSync(join(SCRINIUM_MODELS, 'map.yml'));
  await server.restart();
  expect(ok(await ada.patch(path, { label: 'Still here' })).body.model).toBe('Map');
});

test('a faulty model file stops start-up with its name and line', async () => {
  await server.stop();
  writeFileSync(join(SCRINIUM_MODELS, 'bad.yaml'), MAP.replace('2..3', 'several'));
  expect(await server.run(['serve'])).toMatchObject({
    code: 2,
    output: expect.stringMatching(/bad\.yaml, line 6: .*occurs: must be a count/),
  });
});

test.each([
  ['id: A\ndatastreams:\n  X: [\n', /line [34]: /],
  ['id: A\nid: B\n', /line 2: .*unique/],
  ['id: A\n\ndatastream:\n  X: {}\n', /line 3: .*"datastream"/],
  ['id: A\ndatastreams:\n  X:\n    occurs: 3..2\n', /line 4: /],
  ['id: A\ndatastreams:\n  X:\n    occurs: *\n', /line 4: /],
  ['id: A\ndatastreams:\n  1X: {}\n', /line 3: .*not a datastream id/],
  [
    'id: A\ndatastreams:\n  X:\n    formats:\n      - mimeType: image/png\n      - mimeType: tiff\n',
    /line 6: .*media type/,
  ],
  ['id: A\ndisseminators:\n  - THUMBNAIL\n  - MAGIC\n', /line 4: /],
  ['id: A\nextends: Globe\n', /line 2: .*Globe/],
  ['id: A\nextends: A\n', /line 2: .*extend each other/],
  ['id: A\nmembers:\n  - models: [Globe]\n', /line 3: .*Globe/],
  ['description: No id.\n', /line 1: id/],
  ['', /line 1: /],
  [Buffer.from('id: A\ndescription: Köln\n', 'latin1'), /Save it as UTF-8/],
])('the fault in %j is found', async (text, message) => {
  const loading = ContentModels.load(folderWith({ 'a.yaml': text }));
  await expect(loading).rejects.toThrow(message);
  await expect(loading).rejects.toThrow('a.yaml');
});

test.each([
  ['a byte-order mark and CRLF', `\uFEFF${MAP.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${MAP}`, 'utf16le')],
  ['CR alone', MAP.replaceAll('\n', '\r')],
])('a file saved with %s reads the same', async (_how, text) => {
  const load = async (content) => (await ContentModels.load(folderWith({ 'a.yaml': content }))).named('Map');
  expect(await load(text)).toEqual(await load(MAP));
});
