import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expectProblem, file, form, ok } from './harness/client.js';
import { filesIn } from './harness/files.js';
import { filePartHead, FORM_END, FORM_TYPE, openRequest } from './harness/raw-http.js';
import { suiteServer, TestServer, until } from './harness/server.js';
import { footprint } from './harness/store.js';

const MIB = 1024 * 1024;
const { server, visitor, ada, bob } = suiteServer({
  SCRINIUM_MAX_UPLOAD_SIZE: '1MiB',
  SCRINIUM_MAX_PARTS: '5',
  SCRINIUM_MAX_METADATA_SIZE: '2KiB',
  SCRINIUM_MAX_METADATA_DEPTH: '10',
  SCRINIUM_STALL_SECONDS: '2',
});
const staged = () => filesIn(join(server.data, 'staging'));
const startForm = (headers = {}) =>
  openRequest(ada, 'POST', 'objects', {
    'Content-Type': FORM_TYPE,
    ...headers,
  });
let path;
let before;

beforeAll(async () => ({ path } = await ada.deposit({ title: 'T' })));
beforeEach(() => (before = footprint(server)));

function openDescriptors() {
  const { pid } = server.process.child;
  if (process.platform === 'linux') return readdirSync(`/proc/${pid}/fd`).length;
  return execFileSync('lsof', ['-p', String(pid)], { encoding: 'utf8' }).split('\n').length;
}

test('50 uploads dropped halfway leave no object, no file and no open descriptor', async () => {
  const descriptors = openDescriptors();
  for (let round = 0; round < 50; round++) {
    const length = { 'Content-Length': 400_000 };
    const { outgoing } =
      round % 2 ? startForm(length) : openRequest(ada, 'PUT', `${path}/datastreams/A`, length);
    outgoing.write(filePartHead());
    outgoing.write(Buffer.alloc(200_000));
    // Some are dropped before the server has begun to read.
    if (round % 5) await until(() => staged().length > 0);
    outgoing.destroy();
    await until(() => staged().length === 0);
  }
  await until(() => openDescriptors() <= descriptors);
  expect(footprint(server)).toEqual(before);
  expect(server.process.output).not.toContain('failed');
});

test('downloads that are dropped leave no open descriptor', async () => {
  const object = await ada.deposit({ file: file(randomBytes(MIB)) });
  const descriptors = openDescriptors();
  for (let round = 0; round < 20; round++) {
    const outgoing = get(`${server.url}/api/v1/${object.path}/datastreams/OCTETS`, { agent: false }).on(
      'error',
      () => {},
    );
    await once(outgoing, round % 2 ? 'response' : 'finish');
    outgoing.destroy();
  }
  await until(() => openDescriptors() <= descriptors);
  expect(server.process.output).not.toContain('failed');
});

test('an upload that trickles for longer than the stall limit completes', async () => {
  const { outgoing, answer } = startForm();
  outgoing.write(filePartHead());
  for (let piece = 0; piece < 15; piece++, await sleep(300)) outgoing.write('x');
  outgoing.end(FORM_END);
  expect((await answer).body.datastreams[0].size).toBe(15);
});

test('an upload that stalls is ended', async () => {
  const { outgoing, answer } = startForm();
  outgoing.write(`${filePartHead()}and then silence`);
  expectProblem(await answer, 408, 'upload-stalled');
  expect(footprint(server)).toEqual(before);
});

describe('limits', () => {
  const nested = (depth) => '{"a":'.repeat(depth) + '1' + '}'.repeat(depth);
  const padded = (size) => `{"a":"${'x'.repeat(size - 8)}"}`;

  test('are met exactly', async () => {
    await ada.deposit({
      file: file(Buffer.alloc(MIB)),
      metadata: padded(2048),
      title: 'T',
      state: 'Active',
      model: 'Asset',
    });
    ok(await ada.put(`${path}/datastreams/A`, Buffer.alloc(MIB)));
    ok(await ada.put(`${path}/datastreams/JSON-LD`, nested(10)));
  });

  test.each([
    ['a file', () => ada.post('objects', form({ file: file(Buffer.alloc(MIB + 1)) })), /1048576 bytes/],
    ['a raw body', () => ada.put(`${path}/datastreams/B`, Buffer.alloc(MIB + 1)), /1048576 bytes/],
    ['the parts', () => ada.post('objects', form({ file: Array(6).fill(file('x')) })), /5 parts/],
    ['a field', () => ada.post('objects', form({ metadata: padded(2049) })), /2048 bytes/],
    [
      'a field sent as a file',
      () => ada.post('objects', form({ metadata: file(padded(2049)) })),
      /2048 bytes/,
    ],
    [
      'all the fields',
      () => ada.post('objects', form({ checksum: Array(3).fill(padded(2000)) })),
      /2048 bytes/,
    ],
    ['a JSON body', () => ada.post('objects', { title: 'x'.repeat(2048) }), /2048 bytes/],
    ['a known datastream', () => ada.put(`${path}/datastreams/JSON-LD`, padded(2049)), /2048 bytes/],
    ['the depth of JSON', () => ada.put(`${path}/datastreams/JSON-LD`, nested(11)), /10 levels/],
    [
      'the depth of XML',
      () => ada.put(`${path}/datastreams/DC`, '<dc>'.repeat(11) + '</dc>'.repeat(11)),
      /10 levels/,
    ],
  ])('are enforced on %s', async (_name, send, detail) => {
    expectProblem(await send(), 413, 'too-large', detail);
    expect(footprint(server)).toEqual(before);
  });

  test.each([
    ['a declared size', { 'Content-Length': 1e12 }, ''],
    ['an undeclared size', {}, filePartHead() + 'x'.repeat(2 * MIB)],
    ['the parts', {}, `${filePartHead()}x\r\n`.repeat(8)],
    ['metadata', {}, filePartHead('JSON-LD') + ' '.repeat(5000)],
  ])('refuse %s while the body is still coming', async (_name, headers, start) => {
    const { outgoing, answer } = startForm(headers);
    outgoing.write(start);
    expectProblem(await answer, 413, 'too-large');
    expect(footprint(server)).toEqual(before);
  });
});

test('a client that asks first is told to go on only if it may', async () => {
  for (const [client, status] of [
    [visitor, 401],
    [bob, 403],
    [ada, 201],
  ]) {
    const { outgoing, answer } = openRequest(client, 'PUT', `${path}/datastreams/C`, {
      Expect: '100-continue',
      'Content-Length': 4,
    });
    let asked = false;
    outgoing.on('continue', () => (asked = Boolean(outgoing.end('text'))));
    expect([(await answer).status, asked]).toEqual([status, status === 201]);
  }
});

test('2 GiB go in and come out with the server under 300 MB', async () => {
  const roomy = await new TestServer().start();
  const block = randomBytes(MIB);
  const sent = createHash('sha256');
  const { outgoing, answer } = openRequest(roomy.admin, 'POST', 'objects', {
    'Content-Type': FORM_TYPE,
  });
  outgoing.write(filePartHead());
  for (let count = 0; count < 2048; count++) {
    const piece = Buffer.concat([Buffer.from([0, 0, count >> 8, count & 255]), block], MIB);
    sent.update(piece);
    if (!outgoing.write(piece)) await once(outgoing, 'drain');
  }
  outgoing.end(FORM_END);
  expect((await answer).body.datastreams[0].size).toBe(2048 * MIB);

  const [response] = await once(get(`${roomy.url}/api/v1/objects/o:1/datastreams/OCTETS`), 'response');
  const received = createHash('sha256');
  for await (const chunk of response) received.update(chunk);
  expect(received.digest('hex')).toBe(sent.digest('hex'));
  expect(await roomy.instrument('peakMemory')).toBeLessThan(300_000_000);
});
