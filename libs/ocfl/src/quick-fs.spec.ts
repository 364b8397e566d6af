import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { quickFs } from './quick-fs.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'scrinium-quick-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

test('a large file is never read on the event loop, even with the budget unspent', async () => {
  const file = join(folder, 'large');
  const bytes = Buffer.alloc(1_000_000, 'x');
  fs.writeFileSync(file, bytes);
  const readSync = jest.spyOn(fs, 'readSync');
  for (let turn = 0; turn < 3; turn++) {
    await sleep(40);
    expect((await quickFs.read(file)).equals(bytes)).toBe(true);
  }
  expect(readSync).not.toHaveBeenCalled();
  readSync.mockRestore();
});
