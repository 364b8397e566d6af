import { bagOf, submit } from '../harness/bags.js';
import { file, form, ok } from '../harness/client.js';
import { prepared } from '../harness/derivatives.js';
import { filePartHead, FORM_TYPE, openRequest } from '../harness/raw-http.js';
import { markedPicture } from '../harness/samples.js';
import { suiteServer } from '../harness/server.js';
import { TUS } from '../harness/tus.js';

const [KIB, MIB, GIB] = [1024, 1024 ** 2, 1024 ** 3];

// Limits whose defaults would take minutes to reach are lowered. The others are as the manual states them.
const { server, visitor, ada, bob } = suiteServer({
  NODE_OPTIONS: '--max-old-space-size=200',
  SCRINIUM_MAX_BAG_SIZE: '100kB',
  SCRINIUM_MAX_BAG_FILES: '20',
  SCRINIUM_MAX_PIXELS: '10000',
  SCRINIUM_SPARQL_ROWS: '5',
});

let path, pid;
beforeAll(
  async () =>
    ({ path, pid } = await ada.deposit({ file: file(await markedPicture(100, 100).png().toBuffer()) })),
);

const repeat = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const nested = (depth, open, close) => open.repeat(depth) + close.repeat(depth);
const jsonOf = (bytes) => `{"a":"${'a'.repeat(bytes - 8)}"}`;
const putting = (id, bytes) => ada.put(`${path}/datastreams/${id}`, bytes);
const sparql = (query) => visitor.post('/sparql', query, { 'Content-Type': 'application/sparql-query' });
let stated = 0;
const state = (part, count) =>
  ada.put(
    `${path}/oais/${part}`,
    repeat(count, () => ({ text: `Why ${stated++}` })),
  );
const sizeOf = (files) => Object.values(files).reduce((sum, bytes) => sum + bytes.length, 0);

/** Each makes a request with a value. At the limit it succeeds, and one more is refused. */
const LIMITS = [
  ['metadata size', 4 * MIB, 413, (size) => putting('JSON-LD-PRIVATE', jsonOf(size))],
  ['JSON depth', 64, 413, (depth) => putting('JSON-LD-PRIVATE', nested(depth, '[', ']'))],
  ['XML depth', 64, 413, (depth) => putting('AUDIT', nested(depth, '<a>', '</a>'))],
  ['label', 2000, 400, (length) => ada.patch(path, { label: 'a'.repeat(length) })],
  ['file name', 1024, 400, (length) => putting(`NAMED?filename=${'a'.repeat(length)}`, 'text')],
  ['datastream id', 64, 400, (length) => putting('a'.repeat(length), 'text')],
  ['PID', 64, 400, (length) => ada.post(`/fedora/objects/p:${'a'.repeat(length - 2)}`)],
  ['page of a list', 1000, 400, (limit) => visitor.get(`objects?limit=${limit}`)],
  ['thumbnail', 1024, 400, (size) => visitor.get(`${path}/disseminators/THUMBNAIL?size=${size}`)],
  ['image side', 8192, 400, (side) => visitor.get(`/iiif/3/${pid}/full/^${side},1/0/default.jpg`)],
  ['Fedora PIDs', 1000, 400, (count) => ada.post(`/fedora/objects/nextPID?numPIDs=${count}`)],
  ['SPARQL query', 64 * KIB, 413, (size) => sparql('ASK {}'.padEnd(size))],
  ['SPARQL rows', 5, 422, (rows) => sparql(`SELECT * { VALUES ?a { ${repeat(rows, String).join(' ')} } }`)],
  [
    'relations',
    1000,
    413,
    (count) =>
      ada.post('objects', {
        title: 'Related',
        relations: repeat(count, (at) => ({ predicate: 'identifier', object: `id${at}` })),
      }),
  ],
  ['statements in a request', 1000, 400, (count) => state('context', count)],
  [
    'statements',
    5000,
    413,
    (count) =>
      count === 5000
        ? Promise.all([1, 2, 3, 4].map(() => state('provenance', 1000))).then(([one]) => one)
        : state('context', 1),
  ],
  [
    'files in a bag',
    20,
    413,
    (count) => submit(ada, bagOf(Object.fromEntries(repeat(count - 2, (at) => [`${at}.txt`, 'text'])))),
  ],
  [
    'bytes in a bag',
    100_000,
    413,
    (size) => submit(ada, bagOf({ a: 'a'.repeat(size - sizeOf(bagOf({ a: '' }))) })),
  ],
];

test.each(LIMITS)('the limit on %s, %d, holds exactly', async (_name, limit, status, request) => {
  ok(await request(limit));
  const refusal = await request(limit + 1);
  expect([refusal.status, refusal.text]).toEqual([status, expect.stringMatching(/\w+ \w+ \w+/)]);
});

test.each([
  ['an upload', 100 * GIB, 'PUT', () => `${path}/datastreams/LARGE`, {}],
  ['a form', 100 * GIB + 64 * KIB, 'POST', () => 'objects', { 'Content-Type': FORM_TYPE }],
  ['a JSON body', 4 * MIB, 'POST', () => 'objects', { 'Content-Type': 'application/json' }],
  ['a sheet', 32 * MIB, 'POST', () => 'sheets/check?batch=large', {}],
])('%s of one byte too many is refused before any is sent', async (_name, limit, method, pathOf, headers) => {
  const { answer } = openRequest(ada, method, pathOf(), { ...headers, 'Content-Length': limit + 1 });
  expect((await answer).body).toMatchObject({ status: 413, code: 'too-large' });
});

test('so is a resumable upload', async () => {
  expect((await ada.post('uploads', undefined, { ...TUS, 'Upload-Length': 100 * GIB + 1 })).status).toBe(413);
});

test('a form is refused at its part 5001, before it ends', async () => {
  const { outgoing, answer } = openRequest(ada, 'POST', 'objects', { 'Content-Type': FORM_TYPE });
  outgoing.write(`${filePartHead()}a\r\n`.repeat(5001) + filePartHead());
  expect((await answer).body).toMatchObject({ status: 413, detail: expect.stringContaining('5000 parts') });
});

test('a picture of four pixels too many is kept, without a preview', async () => {
  const bytes = await markedPicture(2, 5002).png().toBuffer();
  const { derivatives } = await prepared(ada, await ada.deposit({ file: file(bytes) }));
  expect(derivatives).toEqual({ state: 'failed', reason: expect.stringMatching(/10,?000/) });
});

test("a caller's 17th event stream is refused", async () => {
  const closing = new AbortController();
  const open = () =>
    fetch(`${server.url}/api/v1/events`, {
      headers: { Accept: 'text/event-stream' },
      signal: closing.signal,
    });
  const streams = [];
  for (let count = 0; count < 17; count++) streams.push(await open());
  closing.abort();
  expect(streams.slice(-2).map(({ status }) => status)).toEqual([200, 503]);
});

test('the 11th failed sign-in is refused, and the server has stayed small and sound', async () => {
  const statuses = [];
  for (let count = 0; count < 11; count++)
    statuses.push(await server.as('bob', `guess ${count}`).status('session'));
  expect([statuses.slice(-2), await bob.status('session')]).toEqual([[401, 429], 429]);
  expect(await server.instrument('peakMemory')).toBeLessThan(500_000_000);
  ok(await ada.post('objects', form({ file: file('still taken') })));
  await server.expectSound();
});
