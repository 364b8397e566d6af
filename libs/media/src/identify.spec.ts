import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { identifyFile } from './identify.js';

const folder = mkdtempSync(join(tmpdir(), 'scrinium-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function typeOf(parts) {
  const file = join(folder, 'file');
  writeFileSync(file, Buffer.concat(parts));
  return (await identifyFile(file)).mimeType;
}

const hex = (text) => Buffer.from(text, 'hex');
const zeros = (length) => Buffer.alloc(length);
const noise = (length, seed = '') => createHash('shake256', { outputLength: length }).update(seed).digest();
const frames = (header, length, count = 40) =>
  Buffer.concat(
    Array.from({ length: count }, (_, at) => [
      hex(header),
      noise(length - header.length / 2, `${at}`),
    ]).flat(),
  );

const MP3 = frames('fffb9000', 417);
const packets = (prefix, length) =>
  Buffer.concat([...'0123456789abcdef'].map((counter) => frames(`${prefix}4701001${counter}`, length, 1)));
const TRANSPORT = packets('', 188);
const PROGRAM = frames('000001ba4400040004010189c3f8000001e007ec', 2048);
const VIDEO = Buffer.concat([
  hex('000001b30a007813ffffe018000001b80008004000000100000ffff800000101'),
  noise(900),
]);
const ID3 = Buffer.concat([Buffer.from('ID3'), hex('03000000000100'), zeros(128)]);

test.each([
  ['video after zeros', 'video/mpeg', [zeros(64), VIDEO]],
  ['a program stream after the empty sectors of a Video CD', 'video/mpeg', [zeros(30 * 2324), PROGRAM]],
  ['a program stream cut inside a packet', 'video/mpeg', [PROGRAM.subarray(700)]],
  ['a transport stream after zeros', 'video/mp2t', [zeros(1000), TRANSPORT]],
  ['a transport stream cut inside a packet', 'video/mp2t', [TRANSPORT.subarray(50)]],
  ['a Blu-ray stream after zeros', 'video/mp2t', [zeros(1000), packets('01020304', 192)]],
  ['an MP3 after zeros', 'audio/mpeg', [zeros(417), MP3]],
  ['an MP3 after spaces', 'audio/mpeg', [Buffer.alloc(5000, ' '), MP3]],
  ['an MP3 with zeros after its tag', 'audio/mpeg', [ID3, zeros(2000), MP3, Buffer.from('TAG'), zeros(125)]],
  ['an MP3 cut inside a frame', 'audio/mpeg', [MP3.subarray(100)]],
  ['an MP3 of 22 kHz after zeros', 'audio/mpeg', [zeros(100), frames('fff38000', 208)]],
  ['an MP2 after zeros', 'audio/mpeg', [zeros(100), frames('fffda400', 576)]],
  ['AAC after zeros', 'audio/aac', [zeros(100), frames('fff15080201ffc', 256)]],
  ['an MP3 after the most padding', 'audio/mpeg', [zeros(512 * 1024), MP3]],
])('%s is %s', async (_name, mimeType, parts) => {
  expect(await typeOf(parts)).toBe(mimeType);
});

test.each([
  ['zeros alone', [zeros(70_000)]],
  ['noise after zeros', [zeros(64), noise(600_000)]],
  ['a lone sequence header', [zeros(64), VIDEO.subarray(0, 12), noise(5000)]],
  ['three frames', [zeros(64), MP3.subarray(0, 3 * 417)]],
  ['a file that holds an MP3 further in', [zeros(64), noise(5000), MP3]],
  ['a file that holds an MP3 and other things', [zeros(64), MP3, noise(5000)]],
  ['a file that holds a video further in', [zeros(64), noise(100), VIDEO]],
  ['a run of the sync byte', [zeros(64), Buffer.alloc(9000, 0x47)]],
  ['a grey picture without a header', [zeros(64), Buffer.alloc(9000, hex('47474737'))]],
  ['an MP3 after too much padding', [zeros(513 * 1024), MP3]],
])('%s is no recording', async (_name, parts) => {
  expect(await typeOf(parts)).toBe('application/octet-stream');
});
