import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { DiskStorage } from '@scrinium/ocfl';
import { openRepository, Settings } from '@scrinium/repository';
import { expectProblem, file, ok } from '../harness/client.js';
import { temporaryFolder } from '../harness/files.js';
import { addHoldings, surveyByAll } from '../harness/holdings.js';
import { TestServer, until } from '../harness/server.js';
import { objectFolder, storedFile } from '../harness/store.js';

const original = new TestServer();
let pids;
let token;
let before;

beforeAll(async () => {
  ({ pids, token } = await addHoldings(await original.start()));
  before = await surveyByAll(original, pids);
  await original.stop();
});

function copy() {
  const server = new TestServer();
  cpSync(original.data, server.data, { recursive: true });
  return server;
}

test.each([
  [
    'by the command',
    async (server) =>
      expect(await server.run(['reindex'])).toMatchObject({
        code: 0,
        output: expect.stringMatching(/^Indexed \d+ OCFL objects; 0 damaged/m),
      }),
  ],
  ['by the server itself', () => {}],
])('a deleted index is rebuilt %s, and everything reads as before', async (_how, rebuild) => {
  const server = copy();
  rmSync(join(server.data, 'index.sqlite'));
  await rebuild(server);
  await server.start();
  expect(await surveyByAll(server, pids)).toEqual(before);
  // o:8 was purged.
  expect((await server.with({ Authorization: `Bearer ${token}` }).deposit({ title: 'Next' })).pid).toBe(
    'o:9',
  );
  await server.stop();
});

test('a rebuild that runs out of file descriptors fails, calls nothing damaged, and leaves no read behind', async () => {
  const server = copy();
  rmSync(join(server.data, 'index.sqlite'));
  const { read } = DiskStorage.prototype;
  let underWay = 0;
  const reads = jest.spyOn(DiskStorage.prototype, 'read').mockImplementation(async function (path) {
    if (!path.endsWith('/inventory.json')) return read.call(this, path);
    if (join(server.data, 'ocfl', path).startsWith(objectFolder(server, 'o:1')))
      throw new Error('EMFILE: too many open files');
    underWay++;
    await sleep(200);
    return read.call(this, path).finally(() => underWay--);
  });
  const observer = { progress() {}, problem: jest.fn() };
  const opening = openRepository(new Settings({ SCRINIUM_DATA: server.data }), { log() {}, observer });
  await expect(opening.finally(() => reads.mockRestore())).rejects.toThrow('EMFILE');
  expect([underWay, observer.problem.mock.calls]).toEqual([0, []]);

  expect(await surveyByAll(await server.start(), pids)).toEqual(before);
  await server.stop();
});

test('a PID is not given again, even after a crash and the loss of its object, or of the marks', async () => {
  const server = await copy().start();
  const lost = await server.admin.deposit({ title: 'Lost' });
  await server.stop('SIGKILL');
  rmSync(objectFolder(server, lost.pid), { recursive: true });
  await server.run(['reindex']);
  const next = await (await server.start()).admin.deposit({ title: 'Next' });
  expect(Number(next.pid.slice(2))).toBeGreaterThan(Number(lost.pid.slice(2)));

  await server.stop();
  rmSync(join(server.data, 'ocfl/scrinium-pids.json'));
  writeFileSync(join(objectFolder(server, next.pid), 'inventory.json'), '');
  expect((await (await server.start()).admin.deposit({ title: 'Last' })).pid).toBe(
    `o:${Number(next.pid.slice(2)) + 1}`,
  );
  await server.stop();
});

test('damage is reported by object, and the rest is served', async () => {
  const server = await copy().start();
  const huge = await server.admin.deposit({
    file: Array.from({ length: 2000 }, (_, at) => file(`file ${at}`)),
  });
  const flipped = storedFile(server, 'o:4', 'datastreams/OCTETS');
  writeFileSync(flipped, readFileSync(flipped, 'utf8').toUpperCase());
  writeFileSync(join(objectFolder(server, 'o:1'), 'inventory.json'), '');
  rmSync(objectFolder(server, 'o:5'), { recursive: true });

  const verified = await server.run(['verify']);
  expect(verified.code).toBe(1);
  expect(verified.output).toMatch(/^o:1: E033 /m);
  expect(verified.output).toMatch(/^o:4: E092 datastreams\/OCTETS .* does not match/m);
  expect(verified.output).toMatch(/^o:5: LOST /m);
  expect(await server.run(['verify', 'o:5'])).toMatchObject({
    code: 1,
    output: expect.stringContaining('LOST'),
  });
  expect(await server.run(['verify', 'o:999'])).toMatchObject({
    code: 2,
    output: expect.stringContaining('There is no object o:999'),
  });
  expect(verified.output).not.toMatch(/^o:[236789]/m);
  for (const pid of ['o:1', 'o:5'])
    expectProblem(await server.admin.patch(`objects/${pid}`, { label: 'X' }), 500, 'damaged', pid);

  await server.stop();
  const { code, output } = await server.run(['reindex']);
  expect([code, output]).toEqual([1, expect.stringMatching(/^o:1: skipped, because its inventory/m)]);
  await server.start();
  expect([await server.admin.status('objects/o:1'), await server.admin.status('objects/o:2')]).toEqual([
    404, 200,
  ]);
  await until(async () =>
    (await server.admin.get('audit/failures')).body.items.some(({ pid }) => pid === 'o:1'),
  );
  expect(ok(await server.admin.get(`${huge.path}/datastreams/OCTETS.2000`)).text).toBe('file 1999');
  await server.stop();
});

test('a damaged index stops the server with the remedy, and the remedy works', async () => {
  const server = copy();
  writeFileSync(join(server.data, 'index.sqlite'), 'not a database, and long enough to be taken for one');
  expect(await server.run(['serve'])).toMatchObject({
    code: 2,
    output: expect.stringContaining('scrinium reindex'),
  });
  expect((await server.run(['reindex'])).code).toBe(0);
});

test('the server does not start afresh when the archive is missing', async () => {
  const server = copy();
  rmSync(join(server.data, 'ocfl'), { recursive: true });
  expect(await server.run(['serve'])).toMatchObject({
    code: 2,
    output: expect.stringContaining('no archive'),
  });
});

test('the archive alone brings back everything but secrets', async () => {
  const server = new TestServer({ SCRINIUM_DATA: temporaryFolder() });
  cpSync(join(original.data, 'ocfl'), join(server.data, 'ocfl'), {
    recursive: true,
  });
  await server.start();
  expect(await server.as('ada').status('session')).toBe(401);
  expect((await server.admin.get('users')).body).toEqual(before.users);
  expect((await server.admin.get('objects')).body.items).toEqual(before.list);
  await server.stop();
});
