import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { filesUnder } from './folders.js';

const folder = mkdtempSync(join(tmpdir(), 'scrinium-folders-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('links are followed, a broken one is given, and a pipe, which would block its reader, is not', async () => {
  mkdirSync(join(folder, '.volume'));
  writeFileSync(join(folder, '.volume/a'), '');
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  for (const [name, target] of Object.entries({ linked: '.volume', broken: 'none', piped: 'pipe' }))
    symlinkSync(target, join(folder, name));
  const found = [];
  for await (const file of filesUnder(folder)) found.push(relative(folder, file));
  expect(found.sort()).toEqual(['broken', 'linked/a']);
});
