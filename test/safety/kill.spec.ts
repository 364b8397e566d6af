import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { file, form } from '../harness/client.js';
import { temporaryFolder } from '../harness/files.js';
import { VolatileFolder } from '../harness/power-cut.js';
import { TestServer, until } from '../harness/server.js';

/** Writes until the server is gone or `running` says stop, and notes what was acknowledged. */
async function writer(server, shared, acknowledged, running = () => true) {
  for (let turn = 0; running(); turn++) {
    const bytes = randomBytes(1 + Math.floor(Math.random() * 100_000));
    const request =
      turn % 2
        ? server.admin.put(`${shared.path}/datastreams/OCTETS`, bytes)
        : server.admin.post('objects', form({ file: file(bytes) }));
    const answer = await request.catch(() => undefined);
    if (!answer) return;
    expect(answer.status).toBeLessThan(300);
    acknowledged.push({
      pid: answer.body.pid,
      version: answer.body.version,
      bytes,
    });
  }
}

test.each(['SIGKILL', 'a power cut'])(
  '%s during concurrent writes loses nothing that was acknowledged',
  async (stop) => {
    const server = new TestServer();
    const volatile = stop === 'SIGKILL' ? undefined : new VolatileFolder(server.data, temporaryFolder());
    Object.assign(server.settings, volatile?.settings);
    await server.start();
    const shared = [
      await server.admin.deposit({ file: file('a'), model: 'Asset' }),
      await server.admin.deposit({ file: file('b'), model: 'Asset' }),
    ];
    const acknowledged = [];
    let interrupted = 0;
    for (let kill = 0; kill < 5; kill++) {
      const target = acknowledged.length + 20 + Math.random() * 20;
      const writers = Array.from({ length: 8 }, (_, at) => writer(server, shared[at % 2], acknowledged));
      await until(() => acknowledged.length > target);
      await server.stop('SIGKILL');
      await Promise.all(writers);
      volatile?.cutPower();
      interrupted += readdirSync(join(server.data, 'journal')).length;
      await server.start();
    }
    expect(interrupted).toBeGreaterThan(0);
    expect(new Set(acknowledged.map(({ pid, version }) => `${pid} ${version}`)).size).toBe(
      acknowledged.length,
    );
    for (const { pid, version, bytes } of acknowledged) {
      const answer = await server.admin.get(`objects/${pid}/datastreams/OCTETS?version=${version}`);
      expect([pid, version, answer.bytes.equals(bytes)]).toEqual([pid, version, true]);
    }
    expect(readdirSync(join(server.data, 'staging'))).toEqual([]);
    await server.expectSound();
  },
);

test('verify runs beside a busy server without false alarms, and SIGTERM lets writes finish', async () => {
  const server = await new TestServer().start();
  const shared = await server.admin.deposit({
    file: file('a'),
    model: 'Asset',
  });
  const acknowledged = [];
  const writers = [1, 2].map(() => writer(server, shared, acknowledged));
  for (let run = 0; run < 2; run++) await server.expectSound();
  expect(await server.stop()).toBe(0);
  await Promise.all(writers);
  expect(acknowledged.length).toBeGreaterThan(4);
  expect(readdirSync(join(server.data, 'journal'))).toEqual([]);
});
