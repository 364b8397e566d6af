import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { serialize } from 'node:v8';
import { CacheSweep } from './cache-sweep.js';

const BLOCK = 4096;
const root = mkdtempSync(join(tmpdir(), 'scrinium-sweep-'));
afterAll(() => rmSync(root, { recursive: true }));

/** A cache of one-block files, each given with its age in hours. */
function cacheOf(ages, inUse = []) {
  const folder = mkdtempSync(join(root, 'cache-'));
  const inner = join(folder, 'ab', 'abcd');
  mkdirSync(inner, { recursive: true });
  for (const [name, hours] of Object.entries(ages)) {
    const time = new Date(Date.now() - hours * 3_600_000);
    writeFileSync(join(inner, name), 'x');
    utimesSync(join(inner, name), time, time);
  }
  const sweep = new CacheSweep(folder, (file) => inUse.includes(basename(file)));
  return { sweep, left: () => readdirSync(inner).sort() };
}

const ofOneAge = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`file-${at}`, 5]));

test('the least recently used files go first, facts last, and those in use never', async () => {
  const ages = { new: 0, day: 24, week: 170, 'facts.json': 900, open: 900, 'a.part': 900 };
  const { sweep, left } = cacheOf(ages, ['open', 'a.part']);
  expect(await sweep.measure()).toBe(5 * BLOCK);
  expect(await sweep.free(2 * BLOCK)).toBe(2 * BLOCK);
  expect(left()).toEqual(['a.part', 'facts.json', 'new', 'open']);
  expect(await sweep.free(100 * BLOCK)).toBe(2 * BLOCK);
  expect(left()).toEqual(['a.part', 'open']);
});

test('of files of one age, only as many go as are needed', async () => {
  const { sweep, left } = cacheOf({ ...ofOneAge(20), old: 50 });
  await sweep.measure();
  await sweep.free(6 * BLOCK);
  expect([left().length, left().includes('old')]).toEqual([15, false]);
});

test('a sweep keeps no more of many files than of one', async () => {
  const kept = async (count) => {
    const { sweep } = cacheOf(ofOneAge(count));
    expect(await sweep.measure()).toBe(count * BLOCK);
    return serialize(Object.values(sweep).filter((value) => typeof value !== 'function')).length;
  };
  expect(await kept(300)).toBe(await kept(1));
});
