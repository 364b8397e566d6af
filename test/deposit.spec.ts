import { join } from 'node:path';
import { expectProblem, file, form, ok } from './harness/client.js';
import { filesIn, hash } from './harness/files.js';
import { markedPicture, record, RESTRICTED, rightsXml, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import {
  footprint,
  inventoryOf,
  objectFolder,
  readStored,
  storedFile,
  storedFilesIn,
} from './harness/store.js';

const { server, visitor, ada, bob } = suiteServer();
const jpeg = await markedPicture().jpeg().toBuffer();

test('a file alone is enough', async () => {
  const answer = await ada.post('objects', form({ file: file(jpeg, 'mill.jpg') }));
  expect(answer.status).toBe(201);
  expect(answer.headers.location).toBe(`${server.url}/api/v1/objects/o:1`);
  expect(answer.body).toMatchObject({
    pid: 'o:1',
    label: 'mill.jpg',
    model: 'Picture',
    state: 'Active',
    version: 1,
  });
  expect(answer.body).toMatchObject({
    owner: 'ada',
    createdBy: 'ada',
    lastModifiedBy: 'ada',
  });
  expect(answer.body.datastreams[0]).toMatchObject({
    id: 'OCTETS',
    mimeType: 'image/jpeg',
    size: jpeg.length,
    filename: 'mill.jpg',
    digest: `sha512:${hash(jpeg)}`,
  });
  expect((await visitor.get('objects/o%3A1/datastreams/OCTETS')).bytes).toEqual(jpeg);
  expect((await visitor.get('objects/o:1/datastreams/JSON-LD')).text).toContain('mill.jpg');
  expect(inventoryOf(server, 'o:1').id).toBe('info:fedora/o:1');
});

test.each([
  ['a JPEG', jpeg, 'Picture', 'image/jpeg'],
  ['a WAV', wav(), 'Audio', 'audio/wav'],
  ['an MP4', Buffer.from('\0\0\0\x18ftypisom\0\0\0\0isommp42\0\0\0\x08free', 'latin1'), 'Video', 'video/mp4'],
  ['a PDF', '%PDF-1.4\n1 0 obj\n', 'PDFDocument', 'application/pdf'],
  ['text that starts like a bitmap', 'BMW made motorcycles, too.', 'Asset', 'text/plain'],
  ['UTF-16 text', Buffer.from('\uFEFFGröße', 'utf16le'), 'Asset', 'text/plain'],
  ['HTML', '<!DOCTYPE html><p>Hello', 'Asset', 'text/html'],
  [
    'SVG',
    '<?xml version="1.0"?><!-- <a> --><svg xmlns="http://www.w3.org/2000/svg"/>',
    'Asset',
    'image/svg+xml',
  ],
  ['JSON', '{"a": 1}', 'Asset', 'application/json'],
  ['unknown bytes', Buffer.from([7, 0, 1, 2, 3, 9]), 'Asset', 'application/octet-stream'],
  ['an empty file', '', 'Asset', 'application/octet-stream'],
])('%s is known by its bytes, not by its name or claimed type', async (_name, bytes, model, mimeType) => {
  const object = await ada.deposit({
    file: file(bytes, 'lie.png', 'image/png'),
  });
  expect([object.model, object.datastreams[0].mimeType]).toEqual([model, mimeType]);
  expect((await visitor.get(`${object.path}/datastreams/OCTETS`)).bytes).toEqual(Buffer.from(bytes));
});

test.each([65_535, 65_536, 65_537, 200_000])(
  '%d bytes, held in memory or streamed, arrive whole',
  async (size) => {
    const bytes = Buffer.alloc(size, 'Sphinx of black quartz. ');
    const { path, datastreams } = await ada.deposit({ file: file(bytes) });
    expect(datastreams.find(({ id }) => id === 'OCTETS')).toMatchObject({ size, mimeType: 'text/plain' });
    expect((await ada.get(`${path}/datastreams/OCTETS`)).bytes.equals(bytes)).toBe(true);
  },
);

test('fields can come before or after the file, as text or as files', async () => {
  const metadata = record('Mill', { 'my:own': ['kept'] });
  const fields = {
    state: 'Inactive',
    model: 'Asset',
    rights: RESTRICTED,
    checksum: `md5:${hash(jpeg, 'md5')}`,
  };
  for (const parts of [
    { ...fields, metadata, file: file(jpeg) },
    {
      file: file(jpeg),
      metadata: file(JSON.stringify({ metadata: { 'json-ld': metadata } }), 'm.json'),
      ...fields,
    },
  ]) {
    const object = await ada.deposit(parts);
    expect(object).toMatchObject({
      label: 'Mill',
      model: 'Asset',
      state: 'Inactive',
      access: 'restricted',
    });
    expect((await ada.get(`${object.path}/datastreams/JSON-LD`)).body).toMatchObject(metadata);
  }
});

test('further files become OCTETS.2 and named datastreams, and equal bytes are stored once', async () => {
  const object = await ada.deposit({
    file: [file('one'), file('two'), file('one')],
    NOTES: file('one'),
    notes: file('3'),
  });
  expect(object.model).toBe('Asset');
  expect(object.datastreams.map(({ id }) => id)).toEqual([
    'OCTETS',
    'OCTETS.2',
    'OCTETS.3',
    'NOTES',
    'notes',
    'JSON-LD',
  ]);
  expect((await visitor.get(`${object.path}/datastreams/OCTETS.2`)).text).toBe('two');
  expect((await visitor.get(`${object.path}/datastreams/notes`)).text).toBe('3');
  ok(await ada.put(`${object.path}/datastreams/COPY`, 'one'));
  expect(
    storedFilesIn(objectFolder(server, object.pid)).filter((path) => path.includes(hash('one'))),
  ).toHaveLength(1);
});

test('a record is stored as it was written, however it is wrapped', async () => {
  const written = '{ "n": 12345678901234567890, "f": 1e999, "d": 1.10 }';
  for (const answer of [
    await ada.post('objects', `{"metadata": ${written}}`, {
      'Content-Type': 'application/json',
    }),
    await ada.post('objects', form({ metadata: `{"metadata": {"json-ld": ${written}}}` })),
  ]) {
    expect((await ada.get(`objects/${answer.body.pid}/datastreams/JSON-LD?version=1`)).text).toBe(written);
  }
});

test('objects without a file are made from JSON', async () => {
  const link = ok(
    await ada.post('objects', {
      title: 'Atlas',
      link: 'https://example.org/ätlas',
    }),
  ).body;
  expect(link.model).toBe('Resource');
  const answer = await visitor.get(`objects/${link.pid}/datastreams/LINK`);
  expect([answer.status, answer.headers.location]).toEqual([302, 'https://example.org/%C3%A4tlas']);
  for (const model of ['Collection', 'Container', 'Rights']) {
    expect(ok(await ada.post('objects', { title: 'T', model })).body.model).toBe(model);
  }
  const untitled = ok(await ada.post('objects', { metadata: { 'edm:rights': ['x'] } })).body;
  expect(untitled.label).toBe(untitled.pid);
});

test('an Inactive object may be incomplete, but cannot be activated so', async () => {
  const { path } = await ada.deposit({ model: 'Picture', state: 'Inactive' });
  expectProblem(await ada.patch(path, { state: 'Active' }), 422, 'model-violation', /OCTETS.*title/);
  ok(await ada.put(`${path}/datastreams/OCTETS`, jpeg));
  expect(ok(await ada.patch(path, { state: 'Active', label: 'Mill' })).body.state).toBe('Active');
  expectProblem(await ada.delete(`${path}/datastreams/OCTETS`), 422, 'model-violation', /needs 1 OCTETS/);
});

test.each(['md5', 'sha1', 'sha256', 'sha512'])('a right %s checksum is accepted', async (algorithm) => {
  const checksum = `${algorithm}:${hash(jpeg, algorithm).toUpperCase()}`;
  expect((await ada.post('objects', form({ file: file(jpeg), checksum }))).status).toBe(201);
});

describe('bad input is named and leaves nothing behind', () => {
  const picture = file(jpeg);
  test.each([
    [
      { file: picture, checksum: `sha256:${hash('other', 'sha256')}` },
      422,
      'checksum-mismatch',
      hash(jpeg, 'sha256'),
    ],
    [{ file: picture, checksum: 'crc32:1234' }, 400, 'invalid-request', /crc32/],
    [
      { title: 'T', checksum: `md5:${hash('', 'md5')}` },
      400,
      'invalid-request',
      /one checksum for each file/,
    ],
    [{ file: picture, model: 'Painting' }, 422, 'unknown-model', /Painting.*Picture/],
    [
      { file: file(wav(), 'a.jpg'), model: 'Picture' },
      422,
      'model-violation',
      /audio\/wav.*image\/tiff, image\/jpeg/,
    ],
    [{ file: [picture, picture], model: 'Picture' }, 422, 'model-violation', /at most 1 OCTETS/],
    [{ file: picture, model: 'Resource', link: 'https://example.org' }, 422, 'model-violation', /no OCTETS/],
    [{ model: 'Collection' }, 422, 'model-violation', /title/],
    [{ file: picture, metadata: '{"dce:title": ' }, 400, 'malformed-json', /JSON-LD/],
    [{ file: picture, metadata: '[1]' }, 422, 'invalid-datastream', /JSON object/],
    [
      { file: picture, metadata: { metadata: { 'json-ld': {}, rights: {} } } },
      422,
      'invalid-datastream',
      /rights/,
    ],
    [{ file: picture, rights: 'closed' }, 400, 'malformed-json', /rights/],
    [{ file: picture, rights: { access: 'closed' } }, 400, 'invalid-request', /rights\.access/],
    [
      { file: picture, rights: RESTRICTED, RIGHTS: file(rightsXml('')) },
      400,
      'invalid-request',
      /RIGHTS twice/,
    ],
    [
      {
        file: picture,
        rights: { access: 'open' },
        RIGHTS: file(rightsXml('')),
      },
      400,
      'invalid-request',
      /RIGHTS twice/,
    ],
    [{ file: picture, RIGHTS: file('<rights><allow>') }, 400, 'malformed-xml', /RIGHTS.*line 1/],
    [
      {
        file: picture,
        DC: file('<!DOCTYPE dc [<!ENTITY e SYSTEM "x">]><dc>&e;</dc>'),
      },
      400,
      'malformed-xml',
      /entity/,
    ],
    [{ file: picture, state: 'Deleted' }, 400, 'invalid-request', /state/],
    [{ file: picture, rigths: RESTRICTED }, 400, 'invalid-request', /rigths/],
    [{ file: picture, title: ['A', 'B'] }, 400, 'invalid-request', /more than once/],
    [{ file: picture, title: 'bell\u0007' }, 400, 'invalid-request', /control character/],
    [{ file: picture, '../up': picture }, 400, 'invalid-request', /not a datastream id/],
    [{ file: 'mill.jpg' }, 400, 'invalid-request', /file=@/],
    [{ title: 'T', link: 'javascript:alert(1)' }, 422, 'invalid-datastream', /http or https/],
  ])('case %#', async (fields, status, code, detail) => {
    const before = footprint(server);
    expectProblem(await ada.post('objects', form(fields)), status, code, detail);
    expect(footprint(server)).toEqual(before);
  });

  const part = 'Content-Disposition: form-data; name=';
  test.each([
    ['application/json', '{"title": ', 400, 'malformed-json'],
    ['application/json', '{"titel": "T"}', 400, 'invalid-request'],
    ['image/jpeg', jpeg, 415, 'unsupported-media-type'],
    ['multipart/form-data', 'no boundary', 400, 'invalid-request'],
    [
      'multipart/form-data; boundary=b',
      `--b\r\n${part}"file"; filename="a"\r\n\r\ncut short`,
      400,
      'invalid-request',
    ],
    ['multipart/form-data; boundary=b', '--b\r\nnonsense\r\n\r\n--b--', 400, 'invalid-request'],
    [
      'multipart/form-data; boundary=b',
      Buffer.from(`--b\r\n${part}"title"\r\n\r\nGröße\r\n--b--`, 'latin1'),
      400,
      'invalid-request',
    ],
    [
      'multipart/form-data; boundary=b',
      `--b\r\n${part}"title"\r\n\r\nT\r\n--b\r\n${part}"file"\r\nContent-Type: application/octet-stream\r\n\r\nbytes\r\n--b--`,
      400,
      'invalid-request',
    ],
  ])('a body of %s, case %#', async (type, body, status, code) => {
    const before = footprint(server);
    expectProblem(await ada.post('objects', body, { 'Content-Type': type }), status, code);
    expect(footprint(server)).toEqual(before);
  });

  test('refusals use up no PID', async () => {
    const number = async () => Number((await ada.deposit({ title: 'T' })).pid.slice(2));
    const first = await number();
    await ada.post('objects', { title: 'T', model: 'Picture' });
    expect(await number()).toBe(first + 1);
  });
});

test('Idempotency-Key gives one object, however often and whenever it is sent', async () => {
  const send = (client, text) =>
    client.post('objects', form({ file: file(text) }), {
      'Idempotency-Key': 'k1',
    });
  const answers = await Promise.all([1, 2, 3, 4].map(() => send(ada, 'same')));
  expect(new Set(answers.map((answer) => `${answer.status} ${answer.body.pid}`)).size).toBe(1);
  const { pid } = answers[0].body;
  expectProblem(await send(ada, 'different'), 422, 'idempotency-key-reused');
  expect(ok(await send(bob, 'same')).body.pid).not.toBe(pid);

  await server.stop();
  await server.run(['reindex']);
  await server.start();
  expect((await send(ada, 'same')).body.pid).toBe(pid);
  expect(filesIn(join(server.data, 'staging'))).toEqual([]);
});

describe('file names', () => {
  test.each([
    ['Größe 测试.txt', 'Gro_e __.txt'],
    ['Müller, "final".pdf', 'Muller, _final_.pdf'],
    ['100%25 a\r\nSet-Cookie: x=1;.txt', '100_25 a__Set-Cookie: x=1;.txt'],
  ])('%j is the same in the API, in storage and in the download', async (name, fallback) => {
    const { pid, path, datastreams } = await ada.deposit({
      file: file('text', name),
    });
    expect(datastreams[0].filename).toBe(name);
    expect(JSON.parse(readStored(storedFile(server, pid, 'object.json'))).datastreams[0].filename).toBe(name);
    const { headers } = await visitor.get(`${path}/datastreams/OCTETS?download`);
    const [, ascii, encoded] = /^attachment; filename="([^"]*)"; filename\*=UTF-8''(\S+)$/.exec(
      headers['content-disposition'],
    );
    expect([ascii, decodeURIComponent(encoded)]).toEqual([fallback, name]);
    expect(headers['set-cookie']).toBeUndefined();
  });

  test('a name is never a path', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    ok(await ada.put(`${path}/datastreams/A?filename=../../escape.txt`, 'text'));
    expect(filesIn(server.data).filter((name) => name.includes('escape'))).toEqual([]);
    expect((await ada.get(`${path}/datastreams/A`)).headers['content-disposition']).toBe(
      'inline; filename=".._.._escape.txt"',
    );
  });
});

test('the store is valid OCFL after all this', () => server.expectSound());
