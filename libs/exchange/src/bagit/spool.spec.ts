import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Spool, SPOOL_MEMORY_BYTES } from './spool.js';

test.each([
  [1000, false],
  [SPOOL_MEMORY_BYTES * 2.5, true],
])('%d bytes come back in order; on the disk: %s', async (size, usesDisk) => {
  const path = join(tmpdir(), `scrinium-spool-${process.pid}`);
  const lines = Array.from({ length: 20 }, (_, at) => `ä${at}\n`.padStart(size / 20));
  const spool = new Spool(path);
  for (const line of lines) await spool.append(line);
  expect([existsSync(path), spool.size]).toEqual([usesDisk, Buffer.byteLength(lines.join(''))]);
  expect((await text(spool.read())) === lines.join('')).toBe(true);
  await spool.remove();
  expect(existsSync(path)).toBe(false);
});
