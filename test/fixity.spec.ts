import { join } from 'node:path';
import { expectProblem, file, ok } from './harness/client.js';
import { depositMany } from './harness/lists.js';
import { markedPicture } from './harness/samples.js';
import { suiteServer, TestServer, until } from './harness/server.js';
import {
  auditAll,
  flipByte,
  loseIndex,
  objectFolder,
  readStored,
  removeStored,
  storedFile,
  storedFilesIn,
  writeStored,
} from './harness/store.js';

const { server, visitor, admin, ada, bob } = suiteServer();

const check = async ({ path }) => ok(await ada.post(`${path}/fixity`)).body;
const eventsOf = async ({ pid }) => (await ada.get(`events?pid=${pid}`)).body.items;

test("a check goes to the object's log and the events, and makes no version", async () => {
  const object = await ada.deposit({ file: file('sound') });
  expect(await check(object)).toMatchObject({ pid: object.pid, outcome: 'passed', faults: [] });
  const logs = join(objectFolder(server, object.pid), 'logs');
  expect(JSON.parse(readStored(join(logs, storedFilesIn(logs)[0])))).toMatchObject({
    type: 'fixity',
    agent: 'ada',
    faults: [],
  });
  expect((await eventsOf(object)).map(({ type }) => type)).toEqual(['object.created', 'fixity.passed']);
  expect((await ada.get(object.path)).body.version).toBe(1);
  expect((await visitor.get(`${object.path}/oais/fixity`)).body.datastreams[0].status).toBe('sound');
  expectProblem(await bob.post(`${object.path}/fixity`), 403, 'forbidden');
  await server.expectSound();
});

test('a line of the log that a crash cut short spoils no other', async () => {
  const object = await ada.deposit({ file: file('logged') });
  await check(object);
  const logs = join(objectFolder(server, object.pid), 'logs');
  const log = join(logs, storedFilesIn(logs)[0]);
  writeStored(log, `${readStored(log)}{"type":"fix`);
  await check(object);
  const [first, cut, second] = String(readStored(log)).split('\n');
  expect([JSON.parse(first).type, cut, JSON.parse(second).type]).toEqual([
    'fixity',
    '{"type":"fix',
    'fixity',
  ]);
  expect((await ada.get(`${object.path}/oais/fixity`)).status).toBe(200);
});

test('damaged content is refused on every route, also after a rebuild, until the same bytes are sent again', async () => {
  const bytes = await markedPicture(600, 600).png().toBuffer();
  const object = await ada.deposit({ file: file(bytes) });
  const paths = [
    `${object.path}/datastreams/OCTETS`,
    `${object.path}/disseminators/IMAGE_PRESENTATION`,
    `${object.path}/disseminators/THUMBNAIL`,
    `/iiif/3/${object.pid}/0,0,512,512/512,512/0/default.jpg`,
    `${object.path}/bag`,
  ];
  for (const path of paths) ok(await visitor.get(path));
  const { etag } = (await visitor.get(paths[0])).headers;
  flipByte(storedFile(server, object.pid, 'datastreams/OCTETS'));

  expect(await check(object)).toMatchObject({
    outcome: 'failed',
    faults: [{ code: 'E092', datastreams: ['OCTETS'] }],
  });
  const expectRefused = async () => {
    for (const path of paths) expectProblem(await visitor.get(path), 500, 'damaged', /OCTETS/);
    expect(await visitor.status(paths[0], { 'If-None-Match': etag })).toBe(500);
    expect(await visitor.status(paths[0], { Range: 'bytes=0-1' })).toBe(500);
    expect((await visitor.get(object.path)).body.datastreams[0].damaged).toBe(true);
    ok(await visitor.get(`${object.path}/datastreams/JSON-LD`));
  };
  await expectRefused();
  ok(await ada.patch(object.path, { label: 'Changed' }));
  expect(await ada.status(`${paths[0]}?version=1`)).toBe(500);
  await server.stop();
  loseIndex(server);
  await server.start();
  await expectRefused();

  ok(await ada.put(paths[0], bytes));
  expect((await visitor.get(paths[0])).bytes.equals(bytes)).toBe(true);
  for (const path of paths) ok(await visitor.get(path));
  // The audit checks a damaged object again too, at a time of its own.
  const hers = (await eventsOf(object)).filter(({ agent }) => agent === 'ada');
  expect(hers.map(({ type }) => type).slice(-2)).toEqual(['fixity.repaired', 'fixity.passed']);
  await server.expectSound();
});

test('files that a purge takes from under a reader are gone, not damaged', async () => {
  const own = await new TestServer().start();
  const statuses = new Set();
  for (let turn = 0; turn < 10; turn++) {
    const picture = await markedPicture(300 + 2 * turn, 300)
      .png()
      .toBuffer();
    const { pid, path } = await own.admin.deposit({ file: file(picture), FULLTEXT: file('Words') });
    let isPurged = false;
    const keepReading = async (url) => {
      for (let width = 10; !isPurged; width++)
        statuses.add(await own.admin.status(url.replace('WIDTH', width)));
    };
    const readers = [
      `${path}/datastreams/OCTETS`,
      `${path}/datastreams/DC`,
      `${path}/versions`,
      `${path}/oais`,
      `${path}/disseminators/IMAGE_PRESENTATION?maxWidth=WIDTH`,
      `${path}/disseminators/TEXT_PRESENTATION`,
      `/iiif/3/${pid}/manifest`,
    ].map(keepReading);
    ok(await own.admin.delete(`${path}?purge=true`).finally(() => (isPurged = true)));
    await Promise.all(readers);
  }
  await own.stop();
  expect(own.process.output).not.toMatch(/.*(damaged|failed|could not).*/);
  expect([...statuses].sort()).toEqual([200, 410]);
});

test('the audit names damage in an earlier version, in an inventory, and a lost object', async () => {
  const [old, inventory, lost] = await depositMany(ada, 3, { file: file('first') });
  flipByte(storedFile(server, old.pid, 'datastreams/OCTETS'));
  ok(await ada.put(`${old.path}/datastreams/OCTETS`, 'second'));
  flipByte(join(objectFolder(server, inventory.pid), 'inventory.json'));
  removeStored(objectFolder(server, lost.pid));

  expect(await auditAll(admin)).toMatchObject({ state: 'idle', neverChecked: 0, due: 0, failed: 3 });
  const failures = Object.fromEntries(
    (await admin.get('audit/failures')).body.items.map(({ pid, faults }) => [pid, faults]),
  );
  expect(failures[old.pid]).toMatchObject([{ datastreams: ['OCTETS'] }]);
  expect(failures[inventory.pid].map(({ code }) => code)).toContain('E060');
  expect(failures[lost.pid].map(({ code }) => code)).toContain('LOST');
  expect((await visitor.get(`${old.path}/datastreams/OCTETS`)).text).toBe('second');
  expect((await ada.get(`${inventory.path}/oais`)).body.provenance.events.at(-1)).toMatchObject({
    outcome: 'failure',
  });
  expect(server.process.output).toContain(`The audit found damage in ${old.pid}`);
  for (const path of ['audit', 'audit/failures']) expectProblem(await ada.get(path), 403, 'forbidden');
  expectProblem(await ada.post('audit'), 403, 'forbidden');
});

test('the scheduled audit takes the longest-unchecked first, and goes on where it was after a restart', async () => {
  const slow = await new TestServer({ SCRINIUM_AUDIT_DAYS: '0' }).start();
  const [first, second, third] = await depositMany(slow.admin, 3);
  await auditAll(slow.admin);
  for (const { path } of [first, second, third].toReversed()) ok(await slow.admin.post(`${path}/fixity`));
  const cursor = (await slow.admin.get('events?limit=1000')).body.items.at(-1).cursor;
  const checked = async () =>
    (await slow.admin.get(`events?cursor=${cursor}`)).body.items.map(({ pid }) => pid);

  // All are due again, and at this rate an object takes a quarter of a second.
  Object.assign(slow.settings, { SCRINIUM_AUDIT_DAYS: '0.000001', SCRINIUM_AUDIT_RATE: '512kB' });
  await slow.restart();
  await until(async () => (await checked()).length > 0);
  await slow.restart();
  await until(async () => (await checked()).length >= 3);
  expect((await checked()).slice(0, 3)).toEqual([third.pid, second.pid, first.pid]);
});

test('at its rate, the audit leaves a large file for later, and stops with the server', async () => {
  const slow = await new TestServer({ SCRINIUM_AUDIT_RATE: '1kB' }).start();
  const { objects } = ok(await slow.admin.post('audit')).body;
  await depositMany(slow.admin, 2);
  expect((await slow.admin.get('audit')).body).toMatchObject({ state: 'running', due: objects });
  expect(await slow.stop()).toBe(0);
  slow.settings.SCRINIUM_AUDIT_RATE = '1GB';
  await slow.start();
  await until(async () => (await slow.admin.get('audit')).body.state === 'idle');
  expect((await slow.admin.get('audit')).body.neverChecked).toBe(2);
});
