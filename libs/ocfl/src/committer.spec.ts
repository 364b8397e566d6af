import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { contentOf } from './commit-steps.js';
import { Committer } from './committer.js';
import { DiskStorage } from './disk-storage.js';
import { idsOf, Journal } from './journal.js';

const folder = mkdtempSync(join(tmpdir(), 'scrinium-committer-'));
afterAll(() => rmSync(folder, { recursive: true }));

const info = { created: '2020-01-01T00:00:00Z', message: 'Made', user: { name: 'admin', address: 'info:a' } };
const versionOf = (id) => ({ id, previous: undefined, files: new Map([['file', contentOf(id)]]), info });

test('a write that cannot be finished blocks no other of its group, also after a restart', async () => {
  const [root, scratch, entries] = ['root', 'scratch', 'journal'].map((name) => join(folder, name));
  for (const one of [root, scratch, entries]) mkdirSync(one);
  const journal = new Journal(entries);
  const indexed = [];
  let stuck = ['b'];
  const start = () =>
    new Committer(new DiskStorage(root, scratch), journal, async (ids) => {
      if (ids.some((id) => stuck.includes(id))) throw new Error('It cannot be read.');
      indexed.push(...ids);
    });
  const open = async () => (await journal.entries()).map(({ intent }) => idsOf(intent)).sort();

  const first = start();
  const results = await Promise.allSettled(['a', 'b', 'c'].map((id) => first.commit([versionOf(id)])));
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, 'index-behind', undefined]);
  expect([indexed, first.unfinishedIds(), await open()]).toEqual([['a', 'c'], ['b'], [['b']]]);

  // As a crash leaves a group that has not begun.
  await journal.record({
    versions: ['d', 'e'].map((id, write) => ({ id, write, version: 1, inventoryDigest: '' })),
  });
  stuck = ['d'];
  const [second, problems] = [start(), []];
  await second.recover((problem) => problems.push(problem));
  expect([problems, indexed.sort(), await open()]).toEqual([
    [expect.stringMatching(/write to d could not/)],
    ['a', 'b', 'c', 'e'],
    [['d']],
  ]);
});
