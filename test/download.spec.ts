import { expectProblem, file } from './harness/client.js';
import { suiteServer } from './harness/server.js';
import { removeStored, storedFile, writeStored } from './harness/store.js';

const { server, visitor, ada } = suiteServer();
const bytes = Buffer.from(Array.from({ length: 100 }, (_, at) => at));
let url;
let etag;
let modified;

beforeAll(async () => {
  url = `${(await ada.deposit({ file: file(bytes) })).path}/datastreams/OCTETS`;
  ({ etag, 'last-modified': modified } = (await visitor.get(url)).headers);
});

test.each([
  ['-5', 95, 99],
  ['0-100', 0, 99],
  ['0-', 0, 99],
  ['0-0', 0, 0],
  ['99-', 99, 99],
  ['-500', 0, 99],
  ['10-19, 200-300', 10, 19],
  ['5-99999999999999999999', 5, 99],
])('the range %s gives bytes %i to %i', async (range, start, end) => {
  const answer = await visitor.get(url, { Range: `bytes=${range}` });
  expect([answer.status, answer.headers['content-range']]).toEqual([206, `bytes ${start}-${end}/100`]);
  expect(answer.bytes).toEqual(bytes.subarray(start, end + 1));
});

test.each(['100-', '200-300', '-0'])('the range %s is 416, with the size', async (range) => {
  const answer = await visitor.get(url, { Range: `bytes=${range}` });
  expectProblem(answer, 416, 'range-not-satisfiable');
  expect(answer.headers['content-range']).toBe('bytes */100');
});

test.each(['bytes=5-2', 'bytes=a-b', 'bytes=-', 'lines=1-2', 'bytes=0-1,5-6'])(
  '%s is ignored',
  async (range) => {
    expect(await visitor.get(url, { Range: range })).toMatchObject({
      status: 200,
      bytes,
    });
  },
);

test('a video answers the ranges that players ask first', async () => {
  const video = Buffer.concat([Buffer.from('\0\0\0\x10ftypisom\0\0\0\0', 'latin1'), Buffer.alloc(20_000)]);
  const { path } = await ada.deposit({ file: file(video) });
  for (const [range, length] of Object.entries({ '0-1': 2, '0-8192': 8193 })) {
    const answer = await visitor.get(`${path}/datastreams/OCTETS`, {
      Range: `bytes=${range}`,
    });
    expect([answer.status, answer.bytes.length, answer.headers['content-type']]).toEqual([
      206,
      length,
      'video/mp4',
    ]);
  }
});

test('HEAD has the headers of GET, and no body', async () => {
  const answer = await visitor.head(url, { Range: 'bytes=0-1' });
  expect(answer).toMatchObject({
    status: 200,
    text: '',
    headers: { etag, 'content-length': '100', 'accept-ranges': 'bytes' },
  });
});

test('conditions are weighed as RFC 9110 orders them', async () => {
  const past = 'Mon, 01 Jan 2001 00:00:00 GMT';
  const Range = 'bytes=0-1';
  for (const [headers, status] of [
    [{ 'If-None-Match': etag }, 304],
    [{ 'If-None-Match': `"other", W/${etag}` }, 304],
    [{ 'If-None-Match': '*', Range }, 304],
    [{ 'If-None-Match': '"other"', 'If-Modified-Since': modified }, 200],
    [{ 'If-Modified-Since': modified }, 304],
    [{ 'If-Modified-Since': past }, 200],
    [{ 'If-Modified-Since': '9999' }, 200],
    [{ 'If-Match': etag, 'If-Unmodified-Since': past }, 200],
    [{ 'If-Match': `W/${etag}` }, 412],
    [{ 'If-Match': '"other"', 'If-None-Match': etag }, 412],
    [{ 'If-Unmodified-Since': past }, 412],
    [{ 'If-Unmodified-Since': modified }, 200],
    [{ 'If-Range': etag, Range }, 206],
    [{ 'If-Range': modified, Range }, 206],
    [{ 'If-Range': '"other"', Range }, 200],
    [{ 'If-Range': `W/${etag}`, Range }, 200],
    [{ 'If-Range': past, Range }, 200],
  ]) {
    expect([headers, await visitor.status(url, headers)]).toEqual([headers, status]);
  }
});

test("an object's JSON is conditional too", async () => {
  const { headers } = await visitor.get('objects/o:1');
  expect(await visitor.status('objects/o:1', { 'If-None-Match': headers.etag })).toBe(304);
  expect(await ada.status('objects/o:1', { 'If-None-Match': headers.etag })).toBe(200);
});

test.each([
  '<html><script>alert(1)</script>',
  '<svg xmlns="http://www.w3.org/2000/svg"/>',
  '<?xml version="1.0"?><a/>',
  'text',
])('%s goes out sandboxed', async (content) => {
  const { headers } = await visitor.get(
    `${(await ada.deposit({ file: file(content) })).path}/datastreams/OCTETS`,
  );
  expect(headers['x-content-type-options']).toBe('nosniff');
  expect(headers['content-security-policy']).toMatch(/^sandbox; default-src 'none'/);
});

test.each([
  ['missing', removeStored],
  ['cut short', (path) => writeStored(path, 'who')],
])('a stored file that is %s is an error, never a short answer', async (_name, harm) => {
  const { pid, path } = await ada.deposit({ file: file('whole text') });
  harm(storedFile(server, pid, 'datastreams/OCTETS'));
  expectProblem(await visitor.get(`${path}/datastreams/OCTETS`), 500, 'damaged', `${pid}.*OCTETS`);
  expect((await visitor.head(`${path}/datastreams/OCTETS`)).status).toBe(500);
});
