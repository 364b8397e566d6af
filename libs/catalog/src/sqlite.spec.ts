import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Sqlite } from './sqlite.js';

test('of writes that share a transaction, one that fails takes no other along', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'scrinium-test-'));
  const database = await Sqlite.open(join(folder, 'test.sqlite'), { entities: [], migrations: [] });
  await database.write((manager) => manager.query('CREATE TABLE note (text)'));
  const write = (text) =>
    database.write(async (manager) => {
      await manager.query('INSERT INTO note VALUES (?)', [text]);
      if (text === 'bad') throw new Error('Refused');
      return text;
    });
  const outcomes = await Promise.allSettled(['first', 'bad', 'last'].map(write));
  const rows = await database.read.query('SELECT text FROM note');
  await database.close();
  rmSync(folder, { recursive: true });
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual(['first', 'Refused', 'last']);
  expect(rows).toEqual([{ text: 'first' }, { text: 'last' }]);
});
