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
  database.write(async (manager) => {
    await manager.query('INSERT INTO note VALUES (?)', [text]);
    if (text === 'bad') throw new Error('Refused');
    return text;
  }, onVisible);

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
