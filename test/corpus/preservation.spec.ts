import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readBag } from '@scrinium/exchange';
import { identifyFile } from '@scrinium/media';
import { execFileSync } from 'node:child_process';
import { bagOf, download, submit } from '../harness/bags.js';
import { file, ok } from '../harness/client.js';
import { corpusPath, hash, temporaryFolder, unpackCorpus } from '../harness/files.js';
import { allOf } from '../harness/lists.js';
import { record, RESTRICTED } from '../harness/samples.js';
import { expectValidXml } from '../harness/schemas.js';
import { scrinium, TestServer } from '../harness/server.js';
import { flipByte, storedFile } from '../harness/store.js';

const models = temporaryFolder();
const server = new TestServer({ SCRINIUM_MODELS: models });
const { admin, visitor } = server;
beforeAll(async () => {
  for (const project of ['isee', 'polder']) {
    const result = await scrinium(['model', 'import', corpusPath(`schemas/pais/examples/${project}`)], {
      SCRINIUM_MODELS: models,
    });
    expect(result).toMatchObject({ code: 0 });
  }
  await server.start();
});

test("each bag of the conformance suite gets the suite's verdict, as a folder and as a submitted tar", async () => {
  const suite = join(unpackCorpus('bagit/bagit-conformance-suite.tar.gz'), 'bagit-conformance-suite');
  const bags = readdirSync(suite, { recursive: true }).filter((path) => path.split('/').length === 3);
  expect(bags).toHaveLength(46);
  for (const path of bags) {
    const [, verdict, name] = path.split('/');
    const { errors, warnings } = await readBag(join(suite, path), {
      limits: { bagBytes: 1e9, bagFiles: 1000 },
    });
    const tar = execFileSync('tar', ['-c', '-C', join(suite, path, '..'), name]);
    const { status } = await admin.post('bags', tar);
    expect({
      path,
      status,
      errors: verdict === 'invalid' ? errors.length > 0 : errors,
      warned: verdict !== 'warning' || warnings.length > 0,
    }).toEqual({
      path,
      status: verdict === 'invalid' ? 422 : 201,
      errors: verdict === 'invalid' || [],
      warned: true,
    });
  }
});

test('the ISEE and POLDER descriptors are models, and bags are checked against them', async () => {
  const model = async (id) => ok(await visitor.get(`models/${id}`)).body;
  expect(
    (await allOf(visitor, 'models?limit=100')).filter(({ pais }) => pais?.kind === 'transferObject'),
  ).toHaveLength(9);
  expect(await model('ISEE_Mag_Field_Data_TC1.Yearly_Group')).toMatchObject({
    extends: 'Container',
    members: [{ models: ['ISEE_Mag_Data_File'], occurs: '2..3' }],
  });
  expect(await model('ISEE_Mag_Data_File')).toMatchObject({
    datastreams: { OCTETS: { formats: [{ mimeType: 'text/plain' }], encodings: [{ name: 'gzip' }] } },
    relations: [{ target: 'NSSDC_Metadata_ISEE_Mag_Data_File' }],
  });
  expect((await model('P1L0data')).datastreams.OCTETS.formats).toBeUndefined();
  expect(await model('L0_data')).toMatchObject({ pais: { id: 'L0 data' }, relations: [{ target: 'L0XIF' }] });

  const days = (satellite, ...numbers) =>
    numbers.map((day) => [`${satellite}/1977/${day}.asc.gz`, gzipSync(`day ${day}`)]);
  const isee = (files) => submit(admin, bagOf(Object.fromEntries(files)), 'model=ISEE_Mag_Field_Data_TC1');
  expect(
    ok(await isee([...days('isee1', 295, 296), ...days('isee2', 295, 296, 297)])).body.objects,
  ).toHaveLength(10);
  expect(
    (await isee([...days('isee1', 295, 296, 297), ['isee1/1977/298.asc', 'plain']])).body.breaches,
  ).toEqual([
    expect.stringMatching(/298\.asc.*allows application\/gzip/),
    expect.stringMatching(/at most 3 ISEE_Mag_Data_File members, but has 4/),
    expect.stringMatching(/needs 2 .*Satellite_Group members, but has 1/),
  ]);
  ok(await submit(admin, bagOf({ 'cal/PER_01.dat': 'r', 'cal/PEG_01.dat': 'g' }), 'model=auxdata'));
  ok(await submit(admin, bagOf({ 'study.pdf': 'study' }), 'model=project_doc'));
});

test('every model is a valid descriptor', async () => {
  for (const { id } of await allOf(visitor, 'models?limit=100')) {
    const { text } = ok(await visitor.get(`models/${id}/descriptor`));
    expectValidXml(
      text,
      `pais/ccsds-pais-descriptor-${text.includes('<collectionDescriptor') ? 'collection' : 'transfer-object'}.xsd`,
    );
  }
});

test('PREMIS and PDS4 are valid, whatever the names hold', async () => {
  const awkward = '<Größe> & "测试"';
  const other = await admin.deposit({ title: 'Standard' });
  const object = await admin.deposit({
    metadata: record(awkward.repeat(30), { 'edm:rights': ['https://creativecommons.org/licenses/by/4.0/'] }),
    file: [
      file(readFileSync(corpusPath('media/tiff-lzw.tif')), `${awkward}.tif`),
      file('', '.测试'),
      file('x', 'a.b_'),
    ],
    rights: { ...RESTRICTED, allow: [{ user: 'bob' }] },
    relations: JSON.stringify([
      { predicate: 'references', object: other.pid },
      { predicate: 'identifier', object: awkward },
    ]),
  });
  ok(await admin.put(`${object.path}/datastreams/FAR?url=https://example.org/far`));
  ok(
    await admin.put(`${object.path}/oais`, {
      reference: { type: awkward, value: awkward },
      provenance: [{ custodian: awkward, from: '1900' }, { text: awkward }],
      context: { text: awkward },
      fixity: { datastream: 'OCTETS.3', checksum: `md5:${hash('x', 'md5')}` },
      accessRights: [{ text: awkward }, { url: 'https://example.org/terms' }],
      representation: { interpretedUsing: other.pid },
    }),
  );
  expectValidXml(ok(await admin.get(`${object.path}/oais/pds4`)).text, 'pds4/PDS4_PDS_1Q00.xsd');
  const packed = await download(admin, object, 'package=archival');
  expectValidXml(packed[`data/${object.pid.replace(':', '_')}/premis.xml`], 'premis/premis-v3-0.xsd');
  flipByte(storedFile(server, object.pid, 'datastreams/OCTETS'));
  ok(await admin.post(`${object.path}/fixity`));
  for (const client of [admin, visitor])
    for (const part of ['provenance', 'fixity'])
      for (const { path } of [object, other])
        expectValidXml(
          ok(await client.get(`${path}/oais/${part}?format=premis`)).text,
          'premis/premis-v3-0.xsd',
        );
});

test.each([
  ['tiff-g4.tif', 'fmt/353'],
  ['gif-animated.gif', 'fmt/4'],
  ['jpeg2000.jp2', 'x-fmt/392'],
  ['pdf-text.pdf', 'fmt/17'],
  ['pdf-a-1a.pdf', 'fmt/95'],
  ['bwf-24bit.wav', 'fmt/704'],
  ['audio.flac', 'fmt/279'],
  ['video.mkv', 'fmt/569'],
  ['web.wacz', 'fmt/1840'],
  ['video.mpg', undefined],
])('%s has the PRONOM id %s', async (name, id) => {
  expect((await identifyFile(corpusPath(`media/${name}`))).pronom).toBe(id);
});
