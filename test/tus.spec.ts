import { randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { expectProblem, form, ok } from './harness/client.js';
import { imageOf } from './harness/derivatives.js';
import { hash } from './harness/files.js';
import { markedPicture } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';
import { storedFilesIn, uploadsOf } from './harness/store.js';
import { begin, bytesOnDisk, patch, TUS } from './harness/tus.js';

const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_MAX_UPLOAD_SIZE: '5MB' });
const offsetOf = async (url) => Number(ok(await ada.head(url, TUS)).headers['upload-offset']);

async function whole(bytes, name) {
  const url = await begin(ada, bytes.length, name);
  ok(await patch(ada, url, 0, bytes));
  return url;
}

test('cut at 60%, restarted and continued, only the rest is sent and the digest matches', async () => {
  const bytes = randomBytes(1_000_000);
  const url = await begin(ada, bytes.length, 'Größe 测试.bin');
  const headers = {
    ...ada.headers,
    ...TUS,
    'Upload-Offset': 0,
    'Content-Length': bytes.length,
    'Content-Type': 'application/offset+octet-stream',
  };
  const cut = request(server.url + url, { method: 'PATCH', headers }).on('error', () => {});
  cut.write(bytes.subarray(0, 600_000));
  await until(() => bytesOnDisk(server, url) === 600_000);
  // The server has not noticed a loss yet: the new request takes over.
  expect(await offsetOf(url)).toBe(600_000);
  cut.destroy();
  await server.stop('SIGKILL');
  await server.start();
  ok(await patch(ada, url, await offsetOf(url), bytes.subarray(600_000)));
  const { datastreams } = await ada.deposit({ upload: url, checksum: `md5:${hash(bytes, 'md5')}` });
  expect(datastreams[0]).toMatchObject({ filename: 'Größe 测试.bin', digest: `sha512:${hash(bytes)}` });
  await server.expectSound();
});

test('a repeated chunk, a wrong offset, too many bytes and a wrong checksum are refused, and nothing is lost', async () => {
  const url = await begin(ada, 6, 'letter.txt');
  ok(await patch(ada, url, 0, 'abc'));
  for (const offset of [0, 4]) expectProblem(await patch(ada, url, offset, 'ab'), 409, 'conflict');
  expectProblem(await patch(ada, url, 3, 'defg'), 413, 'too-large');
  const other = await whole('whole', 'other.txt');
  expectProblem(
    await ada.post('objects', { upload: [other, url] }),
    409,
    'conflict',
    /letter\.txt.* 3 of its 6/,
  );
  ok(await patch(ada, url, 3, 'def'));
  expectProblem(
    await ada.post('objects', form({ upload: url, checksum: `md5:${hash('x', 'md5')}` })),
    422,
    'checksum-mismatch',
  );
  const { path } = await ada.deposit({ upload: [url, `NOTES=${other}`] });
  expect([
    (await ada.get(`${path}/datastreams/OCTETS`)).text,
    (await ada.get(`${path}/datastreams/NOTES`)).text,
  ]).toEqual(['abcdef', 'whole']);
  expectProblem(
    await ada.post('uploads', undefined, { ...TUS, 'Upload-Length': '6000000' }),
    413,
    'too-large',
  );
});

test("an upload is its uploader's alone, and tells its type and picture", async () => {
  const url = await whole(await markedPicture(1024, 512).tiff().toBuffer(), 'scan');
  expect((await ada.get('uploads')).body.items).toMatchObject([{ filename: 'scan', mimeType: 'image/tiff' }]);
  expect(await imageOf(ada.get(`${url}/thumbnail`))).toMatchObject({ width: 256, height: 128 });
  for (const client of [bob, admin]) {
    const answers = [
      client.head(url, TUS),
      client.get(`${url}/thumbnail`),
      client.delete(url),
      patch(client, url, 0, 'x'),
      client.post('objects', { upload: url }),
    ];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual(Array(5).fill(404));
    expect((await client.get('uploads')).body.total).toBe(0);
  }
  expect((await visitor.head(url, TUS)).status).toBe(401);
  expect((await visitor.send('OPTIONS', 'uploads')).headers['tus-extension']).toContain('expiration');
  ok(await ada.delete(url));
  expect(await ada.status(url)).toBe(404);
});

test('X-HTTP-Method-Override takes the place of the method, for uploads alone', async () => {
  const url = await begin(ada, 6, 'letter.txt');
  const as = (method) => ({ ...TUS, 'X-HTTP-Method-Override': method });
  const chunk = { ...as('PATCH'), 'Upload-Offset': 0, 'Content-Type': 'application/offset+octet-stream' };
  expect((await ada.post(url, 'abc', chunk)).status).toBe(204);
  expect((await ada.post(url, undefined, as('HEAD'))).headers['upload-offset']).toBe('3');
  expectProblem(await ada.post(url, undefined, as('BREW')), 400, 'invalid-request', /Override/);
  expectProblem(await bob.post(url, undefined, as('DELETE')), 404, 'not-found');
  expectProblem(await visitor.send('OPTIONS', 'uploads', undefined, as('POST')), 401, 'unauthenticated');
  const fromElsewhere = { ...as('DELETE'), Origin: 'https://other.example', 'Sec-Fetch-Site': 'cross-site' };
  expectProblem(await ada.get(url, fromElsewhere), 403, 'cross-site-request');
  expect((await ada.post(url, undefined, as('DELETE'))).status).toBe(204);
  expect(await ada.status(url)).toBe(404);

  const { path } = await ada.deposit({ title: 'Kept' });
  ok(await ada.get(path, as('DELETE')));
  expect((await ada.get(path)).body.version).toBe(1);
});

test('another version of the protocol gets 412, with the one that is spoken', async () => {
  const url = await begin(ada, 6, 'letter.txt');
  const older = { 'Tus-Resumable': '0.2.2' };
  for (const answer of [
    await ada.post('uploads', undefined, { ...older, 'Upload-Length': 6 }),
    await ada.head(url, older),
    await ada.patch(url, 'abc', { ...older, 'Upload-Offset': 0 }),
    await ada.delete(url, older),
  ])
    expect([answer.status, answer.headers['tus-version']]).toEqual([412, '1.0.0']);
  expect(await offsetOf(url)).toBe(0);
  ok(await ada.delete(url));
});

test('a chunk of another type, or of none, gets 415', async () => {
  const url = await begin(ada, 6, 'letter.txt');
  for (const type of [{ 'Content-Type': 'application/octet-stream' }, {}]) {
    const answer = await ada.patch(url, Buffer.from('abc'), { ...TUS, 'Upload-Offset': 0, ...type });
    expectProblem(answer, 415, 'unsupported-media-type', /offset\+octet-stream/);
  }
  expect(await offsetOf(url)).toBe(0);
  ok(await ada.delete(url));
});

test('an upload is used once, but its deposit can be repeated', async () => {
  const deposit = (upload, key) => ada.post('objects', { upload }, { 'Idempotency-Key': key });
  const url = await whole('first', 'a.txt');
  const { pid } = ok(await deposit(url, 'one')).body;
  expect(ok(await deposit(url, 'one')).body.pid).toBe(pid);
  expectProblem(await deposit(url, 'two'), 410, 'gone', pid);
  const path = `objects/${pid}/datastreams/OCTETS`;
  ok(await ada.put(`${path}?upload=${await whole('second', 'b.txt')}`));
  expect((await ada.get(path)).text).toBe('second');
});

test('an abandoned upload expires, and leaves nothing', async () => {
  const url = await begin(ada, 6, 'late');
  await server.instrument('moveClock', 8 * 86_400_000);
  expect((await ada.head(url, TUS)).status).toBe(404);
  expect((await ada.get('uploads')).body.total).toBe(0);
  expect(storedFilesIn(uploadsOf(server))).toEqual([]);
});

test('a preview or a second deposit that meets a deposit gets no server error', async () => {
  const url = await whole(await markedPicture(3000, 2000).jpeg().toBuffer(), 'scan');
  const deposit = () => ada.post('objects', { upload: url });
  const answers = await Promise.all([ada.get(`${url}/thumbnail`), deposit(), deposit()]);
  expect(answers.map(({ status }) => status).filter((status) => ![200, 201, 410].includes(status))).toEqual(
    [],
  );
});
