import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bagOf, folderOf, submit } from './harness/bags.js';
import { expectProblem, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { markedPicture } from './harness/samples.js';
import { scrinium, TestServer } from './harness/server.js';

const occurs = (name, min, max) =>
  `<${name}><minOccurrence>${min}</minOccurrence>${max ? `<maxOccurrence>${max}</maxOccurrence>` : '<maxUnknown/>'}</${name}>`;
const type = (id, min, max, more = '') =>
  `<dataObjectType><dataObjectTypeID>${id}</dataObjectTypeID>${occurs('dataObjectTypeOccurrence', min, max)}${more}</dataObjectType>`;
const format = (mimeType) => `<dataObjectTypeFormat><mimeType>${mimeType}</mimeType></dataObjectTypeFormat>`;
const group = (id, structure, inside) =>
  `<groupType><groupTypeID>${id}</groupTypeID><groupTypeStructureName>${structure}</groupTypeStructureName>${inside}</groupType>`;
const descriptor = (id, groups) =>
  `<transferObjectTypeDescriptor><identification><descriptorID>${id}</descriptorID></identification>${groups}</transferObjectTypeDescriptor>`;
const association = (target) =>
  `<dataObjectTypeAssociation><targetID>${target}</targetID><relationDescription><relationType>read with</relationType></relationDescription></dataObjectTypeAssociation>`;

const SURVEY = descriptor(
  'field survey',
  group(
    'Site',
    'Directory',
    occurs('groupTypeOccurrence', 1, 2) +
      type('Site photo', 1, 0, format('image/png')) +
      type(
        'Readings',
        0,
        1,
        `${format('text/csv')}<dataObjectTypeEncoded><encodingName>gzip</encodingName></dataObjectTypeEncoded>${association('Key')}${association('Log')}`,
      ) +
      type('Scan', 0, 1, occurs('dataObjectTypeFileOccurrence', 2, 3) + format('text/plain')),
  ) + group('Papers', 'set', type('Key', 1, 1, format('binary')) + type('Log', 1, 1)),
);

const models = temporaryFolder();
const server = new TestServer({ SCRINIUM_MODELS: models });
const { admin } = server;
const importing = (files, ...more) =>
  scrinium(['model', 'import', folderOf(files), ...more], { SCRINIUM_MODELS: models });
let png;
beforeAll(async () => {
  png = await markedPicture(8, 8).png().toBuffer();
  expect(await importing({ 'survey.xml': SURVEY })).toMatchObject({ code: 0 });
  await server.start();
});

test('a bag that fits a descriptor becomes its groups and Data Objects', async () => {
  const payload = {
    'north/1.png': png,
    'north/r.gz': gzipSync('1,2'),
    'north/scan/a': 'a',
    'north/scan/b': 'b',
    'the-key.bin': '\0',
    'diary.txt': 'x',
  };
  const { objects } = ok(
    await submit(
      admin,
      bagOf(payload, { 'types.txt': '\uFEFFLog  data\\diary.txt\r\n' }),
      'model=field_survey',
    ),
  ).body;
  expect(objects.map(({ model, label, files }) => [model, label, files.length])).toEqual([
    ['field_survey', 'bag', 0],
    ['field_survey.Site', 'north', 0],
    ['field_survey.Papers', 'Papers', 0],
    ['Site_photo', '1.png', 1],
    ['Readings', 'r.gz', 1],
    ['Scan', 'scan', 2],
    ['Log', 'diary.txt', 1],
    ['Key', 'the-key.bin', 1],
  ]);
  const associate = (target) =>
    admin.post(`objects/${objects[4].pid}/relations`, {
      predicate: 'info:scrinium/pais#read_with',
      object: target.pid,
    });
  ok(await associate(objects[6]));
  expectProblem(await associate(objects[3]), 422, 'invalid-relation', /Key or Log/);
});

test('every breach is listed, and no type is guessed', async () => {
  const payload = {
    'a/1.png': png,
    'a/scan/only': 'x',
    'b/readings.txt': '\0',
    'c/1.png': png,
    'one.txt': '1',
    'key.txt': 'k',
  };
  const answer = await submit(
    admin,
    bagOf(payload, { 'types.txt': 'Site photo data/none.png' }),
    'model=field_survey',
  );
  expectProblem(answer, 422, 'model-violation');
  expect(answer.body.breaches).toEqual([
    '"data/none.png" is given a type, but is not in the payload',
    '"data/a/scan", as Scan: it needs at least 2 OCTETS datastreams, but has 1',
    '"data/b/readings.txt", as Readings: OCTETS was found to be application/octet-stream, but the model allows application/gzip',
    '"data/b", as field_survey.Site: it needs at least 1 Site_photo member, but has 0',
    '"data/one.txt" could be Key or Log; put the type in its name, or in types.txt',
    '"data", as field_survey.Papers: it needs 1 Log member, but has 0',
    '"data", as field_survey: it allows at most 2 field_survey.Site members, but has 3',
  ]);
});

test('Data Object Type ids are unique across the project, and group ids only in their descriptor', async () => {
  const before = readdirSync(models);
  const other = (id) => ({ 'other.xml': descriptor('other', group('Site', 'set', type(id, 1, 1))) });
  expect(await importing(other('Key'))).toMatchObject({
    code: 2,
    output: expect.stringMatching(/"Key" is used in the model Key and again in .*other\.xml/),
  });
  expect(await importing({ 'bad.xml': descriptor('bad', group('G', 'set', type('T', 3, 2))) })).toMatchObject(
    { code: 2, output: expect.stringMatching(/bad\.xml.*"T"/) },
  );
  expect((await importing({ 'survey.xml': SURVEY })).code).toBe(0);
  expect(readdirSync(models)).toEqual(before);
  expect((await importing(other('Key'), '--project', 'second')).output).toContain('second.Key\t');
  expect((await importing(other('Picture'))).output).toMatch(/^Picture-\w{8}\t/m);
});

test('an exported descriptor imports as the same models', async () => {
  const file = join(temporaryFolder(), 'survey.xml');
  expect((await server.run(['model', 'export', 'field_survey', file])).code).toBe(0);
  const again = { SCRINIUM_MODELS: temporaryFolder() };
  expect((await scrinium(['model', 'import', file], again)).code).toBe(0);
  expect((await scrinium(['model', 'export', 'field_survey'], again)).stdout).toBe(
    (await admin.get('models/field_survey/descriptor')).text,
  );
});
