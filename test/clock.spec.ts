import { ok } from './harness/client.js';
import { isCluster } from './harness/cluster.js';
import { anotherNode } from './harness/nodes.js';
import { TestServer } from './harness/server.js';

const HOUR = 3_600_000;

const server = new TestServer();
const { visitor, admin } = server;
beforeAll(() => server.start());

async function harvest(from = '2000-01-01') {
  const { text } = ok(await visitor.get(`/oai?verb=ListIdentifiers&metadataPrefix=oai_dc&from=${from}`));
  const pids = [...text.matchAll(/<identifier>oai:[^:]+:([^<]+)/g)].map(([, pid]) => pid);
  return { pids, responseDate: /<responseDate>([^<]+)/.exec(text)[1] };
}

/** A harvest while the clock is ahead. The clock is then set back. */
async function harvestAhead(hours) {
  await server.instrument('moveClock', hours * HOUR);
  const { responseDate } = await harvest();
  await server.instrument('moveClock', 0);
  return responseDate;
}

test('a harvester misses no deposit, change or deletion after the clock is set back', async () => {
  const changed = await admin.deposit({ title: 'Changed' });
  const deleted = await admin.deposit({ title: 'Deleted' });
  const member = await admin.deposit({ title: 'Member' });
  const list = await admin.deposit({ title: 'List', model: 'Collection' });
  const from = await harvestAhead(1);

  const made = await admin.deposit({ title: 'New' });
  ok(await admin.patch(changed.path, { label: 'Other' }));
  ok(await admin.delete(`${deleted.path}?purge=true`));
  ok(await admin.post(`${list.path}/members`, { members: [member.pid] }));
  const next = await harvest(from);
  expect(next.pids).toEqual([changed, deleted, member, made].map(({ pid }) => pid));
  expect(next.responseDate >= from).toBe(true);
});

test('nor one that a process with a slower clock makes, even after a rebuild of the index', async () => {
  const from = await harvestAhead(2);
  if (!isCluster) await server.restart();
  const writer = isCluster ? await anotherNode(server).start() : server;
  const { pid } = await writer.admin.deposit({ title: 'Later' });
  expect((await harvest(from)).pids).toEqual([pid]);

  for (const one of new Set([writer, server])) await one.stop();
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect((await harvest(from)).pids).toEqual([pid]);
});
