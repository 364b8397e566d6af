import { randomBytes } from 'node:crypto';
import { expectProblem, file, form, ok } from '../harness/client.js';
import { newBucket, newDatabase } from '../harness/cluster.js';
import { addMembers, allOf } from '../harness/lists.js';
import { anotherNode, cableTo, startWorker } from '../harness/nodes.js';
import { TestServer, until } from '../harness/server.js';
import { psql, startPostgres } from '../services/postgres.js';

let postgres;
beforeAll(async () => (postgres = await startPostgres(['max_connections=200'])));
afterAll(() => postgres.remove());

const isReady = async ({ visitor }) => (await visitor.status('/health/ready')) === 200;

test.each([
  ['a bucket', newBucket],
  ['a shared disk', () => ({})],
])(
  'on %s, killing a server and restarting PostgreSQL loses no acknowledged write',
  async (_name, storage) => {
    const first = new TestServer(
      { SCRINIUM_BACKGROUND_WORK: 'false' },
      { ...newDatabase(postgres.url), ...storage() },
    );
    const second = anotherNode(first);
    const [worker] = await Promise.all([startWorker(first), first.start(), second.start()]);
    const deposit = (fields) => first.admin.deposit(fields);
    const shared = [
      await deposit({ file: file('a'), model: 'Asset' }),
      await deposit({ file: file('b'), model: 'Asset' }),
    ];
    const list = await deposit({ title: 'List', model: 'Collection' });

    const [written, members, unexpected] = [[], [], []];
    let isRunning = true;
    async function write(server, target) {
      const { admin } = server;
      for (let turn = 0; isRunning; turn++) {
        const bytes = randomBytes(1 + Math.floor(Math.random() * 50_000));
        const isDeposit = turn % 2 === 0;
        const answer = await (
          isDeposit
            ? admin.post('objects', form({ file: file(bytes), model: 'Asset', collection: list.pid }))
            : admin.put(`${target.path}/datastreams/OCTETS`, bytes)
        ).catch(() => undefined);
        if (answer?.status < 300) {
          written.push({ ...answer.body, bytes });
          if (isDeposit) members.push(answer.body.pid);
        } else if (answer && answer.status !== 503)
          unexpected.push([
            answer.text,
            server.process.output
              .split('\n')
              .filter((line) => line.includes(`"${answer.headers['x-request-id']}"`)),
          ]);
        else await new Promise((resolve) => setTimeout(resolve, 100));
      }
    }
    const writers = [first, second].flatMap((server) =>
      [...shared, ...shared].map((one) => write(server, one)),
    );
    const someMore = (count = written.length + 15) => until(() => written.length > count, 90_000);
    try {
      for (let round = 0; round < 2; round++) {
        await someMore();
        await first.stop('SIGKILL');
        await someMore();
        await first.start();
        await someMore();
        await postgres.crash();
        expectProblem(await second.visitor.get(list.path), 503, 'unavailable', /database/);
        await postgres.start();
      }
      await someMore();
    } finally {
      isRunning = false;
      await Promise.all(writers);
    }

    expect(unexpected).toEqual([]);
    expect(new Set(members).size).toBe(members.length);
    expect(new Set(written.map(({ pid, version }) => `${pid} ${version}`)).size).toBe(written.length);
    for (const { pid, version, bytes } of written) {
      const answer = await second.admin.get(`objects/${pid}/datastreams/OCTETS?version=${version}`);
      expect([pid, version, answer.bytes.equals(bytes)]).toEqual([pid, version, true]);
    }
    await until(() => psql(first.settings.SCRINIUM_DATABASE_URL, 'SELECT name FROM journal') === '');
    const pidsIn = async (path) => (await allOf(first.admin, path)).map(({ pid }) => pid).sort();
    // A deposit and its place in the list are one write, acknowledged or not.
    const listed = await pidsIn(`${list.path}/members?limit=1000`);
    expect(listed).toEqual(expect.arrayContaining(members));
    expect(await pidsIn('objects?model=Asset&limit=1000')).toEqual(
      [...listed, ...shared.map(({ pid }) => pid)].sort(),
    );
    ok(await addMembers(first.admin, list, shared));
    await first.expectSound();
    worker.child.kill();
    expect(await Promise.all([worker.exited, first.stop(), second.stop()])).toEqual([0, 0, 0]);
  },
  300_000,
);

test.each([
  ['database', 'SCRINIUM_DATABASE_URL'],
  ['bucket', 'AWS_ENDPOINT_URL'],
])('while the %s is down, callers get 503, and service resumes by itself', async (_name, setting) => {
  const server = new TestServer({ SCRINIUM_METRICS_TOKEN: 'a-token-for-prometheus' });
  const cable = await cableTo(server.settings[setting]);
  server.settings[setting] = cable.url;
  const { admin, visitor } = await server.start();
  const { pid, path } = await admin.deposit({ file: file('kept') });

  cable.cut();
  for (const answer of [
    await visitor.get('/health/ready'),
    await visitor.get(`${path}/datastreams/OCTETS`),
    await admin.put(`${path}/datastreams/OCTETS`, 'refused'),
    await admin.post('objects', { title: 'Refused' }),
    await admin.post(`${path}/fixity`),
  ])
    expectProblem(answer, 503, 'unavailable');
  for (const face of [`/api/object/${pid}/octets`, `/fedora/objects/${pid}/datastreams/OCTETS/content`])
    expect(await visitor.status(face)).toBe(503);
  ok(await visitor.get('/health/live'));
  ok(await visitor.get('/metrics', { Authorization: 'Bearer a-token-for-prometheus' }));

  cable.mend();
  await until(() => isReady(server));
  expect((await visitor.get(`${path}/datastreams/OCTETS`)).text).toBe('kept');
  expect(ok(await admin.put(`${path}/datastreams/OCTETS`, 'next')).body.version).toBe(2);
  expect([(await admin.get('objects')).body.total, (await admin.get('audit')).body.failed]).toEqual([1, 0]);
});

test('a server that cannot reach its database or its bucket says which, without the password', async () => {
  const server = new TestServer();
  const cable = await cableTo(server.settings.SCRINIUM_DATABASE_URL.replace('@', ':hush@'));
  cable.cut();
  for (const [changes, cause] of [
    [{ SCRINIUM_DATABASE_URL: cable.url }, 'SCRINIUM_DATABASE_URL cannot be reached'],
    [{ SCRINIUM_STORAGE_URL: 's3://mistyped' }, 'NoSuchBucket'],
    [{ AWS_SECRET_ACCESS_KEY: 'hush' }, 'SignatureDoesNotMatch'],
  ]) {
    const { code, output } = await anotherNode(server, changes).run(['serve']);
    expect([code, output, output.includes('hush')]).toEqual([2, expect.stringContaining(cause), false]);
  }
});
