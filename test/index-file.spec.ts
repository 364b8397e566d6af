import { join } from 'node:path';
import { jest } from '@jest/globals';
import Database from 'better-sqlite3';
import { file, ok } from './harness/client.js';
import { PROJECT, temporaryFolder } from './harness/files.js';
import { InProcessServer } from './harness/in-process-server.js';
import { hits } from './harness/lists.js';
import { suiteServer, until } from './harness/server.js';
import { everythingKept } from './harness/store.js';

const { server, visitor, admin, ada } = suiteServer({ SCRINIUM_AUDIT_DAYS: '0' });
const textOf = (word, count = 3000) => file(`${word} filler `.repeat(count), 'text.txt');
const indexed = (word) => until(async () => (await hits(admin, word)).length === 1);
const tasksOf = async (kind) => ok(await admin.get(`tasks?kind=${kind}`)).body.items;
const filesWith = (word) =>
  everythingKept(server).flatMap(([name, text]) => (text.includes(word) ? [name] : []));

test("no face's search runs on the server's own thread", async () => {
  const { pid } = await ada.deposit({ title: 'Threaded mills' });
  expect(await hits(visitor, 'threaded mill*')).toEqual([pid]);
  const select = ok(await visitor.get('/api/search/select?q=threaded&facet=true&facet.query=mills')).body;
  expect([select.response.numFound, select.facet_counts.facet_queries]).toEqual([1, { mills: 1 }]);
  expect(await server.instrument('textQueries')).toBe(0);
});

test('the relations that point to an object are a long read, in the name of whoever waits', async () => {
  const own = await new InProcessServer().start();
  const target = await own.admin.deposit({ title: 'Target' });
  const { pid, path } = await own.admin.deposit({ title: 'Pointer' });
  ok(await own.admin.post(`${path}/relations`, { predicate: 'references', object: target.pid }));
  const run = jest.spyOn(own.useCases.textIndexer.catalog.database.longReads, 'run');
  const { items } = ok(await own.admin.get(`${target.path}/relations?direction=inbound`)).body;
  expect(items.map(({ subject }) => subject)).toEqual([pid]);
  expect(run.mock.calls.map(([, , client]) => client.name)).toEqual(['admin', 'admin']);
  await own.stop();
});

test('an endless query in a thread ends at its deadline, and frees the thread', async () => {
  // The built files, as a thread cannot load TypeScript.
  const { Sqlite } = await import(join(PROJECT, 'dist/libs/catalog/src/sqlite.js'));
  const { STOP_POINT } = await import(join(PROJECT, 'dist/libs/catalog/src/sql.js'));
  const { INDEX_SCHEMA } = await import(join(PROJECT, 'dist/libs/catalog/src/index-db/catalog.js'));
  const database = await Sqlite.open(join(temporaryFolder(), 'index.sqlite'), INDEX_SCHEMA, 2);
  const endless = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE ${STOP_POINT}) SELECT COUNT(*) FROM n`;
  const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => database.longReads.run(endless)));
  expect(outcomes.map(({ reason }) => reason.code)).toEqual(Array(4).fill('query-limit'));
  expect(await database.longReads.run('SELECT 1 AS one')).toEqual([{ one: 1 }]);
  await database.close();
});

test('a replaced text is hidden by the write, which leaves its removal to a task of several steps', async () => {
  const own = await new InProcessServer().start();
  const { textIndexer } = own.useCases;
  const { database } = textIndexer.catalog;
  const passages = async () =>
    (await database.read.query('SELECT id FROM passage WHERE position > 0')).length;
  const { pid, path } = await own.admin.deposit({ title: 'Letters', file: textOf('earlier', 8000) });
  await textIndexer.index(pid);
  const before = await passages();
  expect([await hits(own.admin, 'earlier'), before > 25]).toEqual([[pid], true]);

  ok(await own.admin.put(`${path}/datastreams/OCTETS`, 'later', { 'Content-Type': 'text/plain' }));
  expect([await hits(own.admin, 'earlier'), await passages()]).toEqual([[], before]);
  const write = database.write.bind(database);
  const left = [];
  database.write = (...args) => write(...args).finally(async () => left.push(await passages()));
  await textIndexer.index(pid);
  expect(left.slice(0, 2)).toEqual([before - 10, before - 20]);
  expect([await hits(own.admin, 'later'), await passages()]).toEqual([[pid], 1]);
  await own.stop();
});

test('a purge erases the words of earlier texts too, and keeps those of other objects', async () => {
  const other = await ada.deposit({ title: 'Other', file: textOf('bystander') });
  const { path } = await ada.deposit({ title: 'Diary', file: textOf('qqfirstsecret') });
  await indexed('qqfirstsecret');
  ok(await ada.put(`${path}/datastreams/OCTETS`, 'zzsecondsecret', { 'Content-Type': 'text/plain' }));
  await indexed('zzsecondsecret');
  ok(await admin.delete(`${path}?purge=true`));
  await until(async () => (await tasksOf('erase')).length === 0);
  // The index leaves out the start that a word shares with the one before it.
  expect([filesWith('firstsecret'), filesWith('secondsecret')]).toEqual([[], []]);
  expect(await hits(visitor, 'bystander')).toEqual([other.pid]);
});

test('a purge erases who asked for the object', async () => {
  const { path } = await ada.deposit({ title: 'Wanted', rights: { access: 'restricted' } });
  ok(await ada.patch(path, { accessRequests: true }));
  ok(await visitor.post(`${path}/access-requests`, { email: 'inquirer@example.org', reason: 'Study' }));
  expect(filesWith('inquirer')).not.toEqual([]);
  ok(await admin.delete(`${path}?purge=true`));
  await until(async () => (await tasksOf('erase')).length === 0);
  expect(filesWith('inquirer')).toEqual([]);
});

test('a purge does not wait for another reader of the index, and is tried again until the words are gone', async () => {
  const { pid, path } = await ada.deposit({ title: 'xxlingering' });
  const reader = new Database(join(server.data, 'index.sqlite'), { readonly: true });
  reader.exec('BEGIN; SELECT COUNT(*) FROM object');
  ok(await admin.delete(`${path}?purge=true`));
  await until(async () => (await tasksOf('erase'))[0]?.attempts > 0);
  expect(await tasksOf('erase')).toMatchObject([{ key: pid, error: expect.stringContaining('reader') }]);
  reader.close();
  await until(async () => (await tasksOf('erase')).length === 0);
  expect(filesWith('lingering')).toEqual([]);
});

test('a text that meets a full disk is indexed when there is room again', async () => {
  const logged = [];
  const own = await new InProcessServer().start((message) => logged.push(message));
  const { pid } = await own.admin.deposit({ title: 'Late', file: textOf('patience') });
  const { content } = own.useCases.textIndexer.catalog;
  const fill = content.fill.bind(content);
  let attempts = 0;
  content.fill = (...args) =>
    attempts++ === 0
      ? Promise.reject(Object.assign(new Error('The disk is full'), { code: 'SQLITE_FULL' }))
      : fill(...args);
  await own.repository.startBackground(true);
  await until(async () => (await hits(own.admin, 'patience')).includes(pid));
  expect([attempts, logged]).toEqual([2, [expect.stringContaining('The disk is full')]]);
  await own.stop();
});
