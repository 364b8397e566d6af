import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Sqlite } from './sqlite.js';

let folder, database;
beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'scrinium-test-'));
  database = await Sqlite.open(join(folder, 'test.sqlite'), { entities: [], migrations: [] });
  await database.write((manager) => manager.query('CREATE TABLE note (text)'));
});
afterEach(async () => {
  await database.close();
  rmSync(folder, { recursive: true });
});

const notes = async () => (await database.read.query('SELECT text FROM note')).map(({ text }) => text);
const write = (text, onVisible) =>
  database.write(
    async (manager) => {
      await manager.query('INSERT INTO note VALUES (?)', [text]);
      if (text === 'bad') throw new Error('Refused');
      return text;
    },
    { onVisible },
  );

test('of writes that share a transaction, one that fails takes no other along', async () => {
  const outcomes = await Promise.allSettled(['first', 'bad', 'last'].map((text) => write(text)));
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual(['first', 'Refused', 'last']);
  expect(await notes()).toEqual(['first', 'last']);
});

test('a write that fails alone leaves nothing', async () => {
  await expect(write('bad')).rejects.toThrow('Refused');
  await write('next');
  expect(await notes()).toEqual(['next']);
});

test('a writer is told as soon as reads can see its write', async () => {
  let seen;
  await write('first', () => (seen = notes()));
  expect(await seen).toEqual(['first']);
});

test('copies of removed rows are cleared from the unused part of pages, beside other writes', async () => {
  const change = (query) => database.write((manager) => manager.query(query));
  // Rows of uneven size that grow make SQLite pack its pages anew.
  await change(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 9000)
    INSERT INTO note SELECT replace(hex(zeroblob(i * 7919 % 90)), '00', iif(i % 2, 'secret', 'stable')) FROM n`);
  for (const step of [7, 5, 3]) await change(`UPDATE note SET text = text || text WHERE rowid % ${step} = 0`);
  await change(`DELETE FROM note WHERE rowid % 2`);
  await change(`INSERT INTO note VALUES (replace(hex(zeroblob(1000000)), '00', 'stable'))`);
  const kept = await notes();
  await database.forgetOldRows();
  // In another process, as closing the file here would drop SQLite's locks.
  const hasSecret = () =>
    execFileSync('cat', [join(folder, 'test.sqlite')], { maxBuffer: 1e8 }).includes('secret');
  expect(hasSecret()).toBe(true);

  const rewrite = `UPDATE note SET text = upper(text) WHERE rowid % 4 = 0`;
  await Promise.all([database.clearUnusedSpace(new AbortController().signal), change(rewrite)]);
  await change(`UPDATE note SET text = lower(text)`);
  await database.forgetOldRows();
  expect([hasSecret(), await notes()]).toEqual([false, kept]);
  expect(await database.read.query('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
});
