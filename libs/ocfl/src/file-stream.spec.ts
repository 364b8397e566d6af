import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { digestOf, digestOfStream, digestsOf } from './digest.js';
import { openFile, passingChunks, streamOf } from './file-stream.js';

const MIB = 1024 * 1024;
const folder = mkdtempSync(join(tmpdir(), 'scrinium-stream-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(size) {
  const [file, bytes] = [join(folder, String(size)), randomBytes(size)];
  writeFileSync(file, bytes);
  return { file, digest: digestOf(bytes), open: async () => (await openFile(file)).stream };
}

async function memoryBehind(chunks) {
  const found = new Set();
  for await (const chunk of chunks) found.add(chunk.buffer);
  return found;
}

test('files that are hashed one after another share buffers, and a download has its own', async () => {
  const { open } = fileOf(3 * MIB);
  const first = await memoryBehind(passingChunks(await open()));
  const second = await memoryBehind(passingChunks(await open()));
  const download = await memoryBehind((await open()).lend());
  expect([...second].map((memory) => first.has(memory))).toEqual([true, true]);
  expect([...download].map((memory) => first.has(memory))).toEqual([false, false]);
});

test('files of any size that are hashed side by side keep their bytes apart, also beside readers that give up', async () => {
  const files = [0, 1, 10_000, MIB - 1, MIB, MIB + 1, 2 * MIB, 5 * MIB + 7].map(fileOf);
  const giveUp = async () => {
    const chunks = passingChunks(await files.at(-1).open());
    await chunks.next();
    await chunks.return();
  };
  const hash = async ({ open }) => {
    await giveUp();
    return (await digestsOf(await open(), ['sha512'])).get('sha512');
  };
  for (let round = 0; round < 5; round++)
    expect(await Promise.all(files.map(hash))).toEqual(files.map(({ digest }) => digest));
});

test('downloads that are not read share a budget, slow no download that is, and give their share back', async () => {
  const { open, digest } = fileOf(20 * MIB);
  const stalled = [];
  let held = 0;
  for (let count = 0; count < 200; count++) {
    const chunks = (await open()).lend();
    const { value } = await chunks.next();
    // A download with a large buffer has a second one, which it is filling.
    held += value.buffer.byteLength * (value.length === MIB ? 2 : 1);
    stalled.push(chunks);
  }
  expect(held).toBeLessThanOrEqual(32 * MIB + 200 * 64 * 1024);

  const read = [];
  for await (const chunk of (await open()).lend()) read.push(Buffer.from(chunk));
  expect([read[0].length, read.at(-1).length]).toEqual([64 * 1024, MIB]);
  expect(digestOf(Buffer.concat(read))).toBe(digest);

  for (const chunks of stalled) await chunks.return();
  const next = (await open()).lend();
  expect((await next.next()).value.length).toBe(MIB);
  await next.return();
});

test.each([0, 1, 65_536, 65_537, MIB + 1])('a file of %i bytes is streamed whole', async (size) => {
  const { file, digest } = fileOf(size);
  expect(await digestOfStream(streamOf(file))).toBe(digest);
});

test('the stream of a missing file fails when it is read', async () => {
  await expect(streamOf(join(folder, 'none')).toArray()).rejects.toMatchObject({ code: 'ENOENT' });
});
