import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ok } from '../harness/client.js';
import { newDatabase } from '../harness/cluster.js';
import { temporaryFolder } from '../harness/files.js';
import { addHoldings, surveyByAll } from '../harness/holdings.js';
import { TestServer } from '../harness/server.js';
import { BROWSER, statisticsOf } from '../harness/statistics.js';
import { archiveOf, flipByte, readStored, storedFile, storedFilesIn, writeStored } from '../harness/store.js';

/** As any tool for buckets would. */
function copyArchive(from, to) {
  for (const name of storedFilesIn(from)) {
    const bytes = readStored(join(from, name));
    if (to.startsWith('s3:')) writeStored(join(to, name), bytes);
    else {
      mkdirSync(dirname(join(to, name)), { recursive: true });
      writeFileSync(join(to, name), bytes);
    }
  }
}

const embedded = (settings = {}) => new TestServer(settings, {});

async function backupOf(server) {
  const folder = temporaryFolder();
  expect(await server.run(['backup', folder])).toMatchObject({ code: 0 });
  return folder;
}

test('a repository moves from a disk to a bucket and back, with its accounts', async () => {
  const origin = await embedded().start();
  const { pids, token } = await addHoldings(origin);
  const before = await surveyByAll(origin, pids);
  for (const pid of pids) await origin.admin.get(`objects/${pid}`, BROWSER);
  const counted = await statisticsOf(origin.admin);
  expect(counted.views).toBeGreaterThan(0);
  const expectSame = async (server) => {
    expect(await server.run(['reindex'])).toMatchObject({ code: 0 });
    await server.start();
    expect(await surveyByAll(server, pids)).toEqual(before);
    expect((await server.with({ Authorization: `Bearer ${token}` }).get('users/ada')).status).toBe(200);
    expect(await statisticsOf(server.admin)).toEqual(counted);
    await server.expectSound();
  };

  const [backup, clustered] = [await backupOf(origin), new TestServer()];
  copyArchive(join(backup, 'ocfl'), archiveOf(clustered));
  cpSync(join(backup, 'secrets.sqlite'), join(clustered.data, 'secrets.sqlite'));
  await expectSame(clustered);

  rmSync(join(clustered.data, 'secrets.sqlite'));
  const restored = embedded({ SCRINIUM_DATA: await backupOf(clustered) });
  await expectSame(restored);

  const copied = embedded();
  copyArchive(archiveOf(clustered), archiveOf(copied));
  cpSync(join(restored.data, 'secrets.sqlite'), join(copied.data, 'secrets.sqlite'));
  await expectSame(copied);
  expect(pids).not.toContain((await copied.admin.deposit({ title: 'Next' })).pid);

  await origin.stop();
  const shared = embedded({ SCRINIUM_DATA: origin.data, ...newDatabase() });
  expect(await shared.run(['serve'])).toMatchObject({
    code: 2,
    output: expect.stringContaining('index.sqlite'),
  });
  rmSync(join(origin.data, 'index.sqlite'));
  await expectSame(shared);
});

test('damage in a bucket is found, and mended from a backup', async () => {
  const server = await new TestServer().start();
  await addHoldings(server);
  const backup = await backupOf(server);
  flipByte(storedFile(server, 'o:1', 'datastreams/OCTETS'));
  expect(await server.run(['verify'])).toMatchObject({ code: 1, output: expect.stringMatching(/o:1: E092/) });
  await server.stop();
  await server.run(['verify', '--repair-from', backup]);
  await server.expectSound();
  await server.start();
  ok(await server.visitor.get('objects/o:1/datastreams/OCTETS'));
});
