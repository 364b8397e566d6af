import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { file, ok } from './harness/client.js';
import { isCluster, newDatabase } from './harness/cluster.js';
import { openRequest } from './harness/raw-http.js';
import { passwordOf, suiteServer, TestServer, until } from './harness/server.js';

const METRICS_TOKEN = 'a-token-for-prometheus';
const PUBLIC_URL = 'https://archive.example.org/repository';
const { server, visitor, admin, ada } = suiteServer({
  SCRINIUM_LOG_FORMAT: 'json',
  SCRINIUM_METRICS_TOKEN: METRICS_TOKEN,
  SCRINIUM_TRUSTED_PROXIES: '127.0.0.1, 10.0.0.0/8',
  SCRINIUM_PUBLIC_URL: PUBLIC_URL,
});

const logOf = ({ process }) =>
  process.output
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
async function lineFor(answer, where = server) {
  const find = () => logOf(where).find(({ requestId }) => requestId === answer.headers['x-request-id']);
  await until(find);
  return find();
}

test('each request is a line of JSON with its id, and no line holds a secret', async () => {
  const { token } = ok(await ada.post('tokens', { name: 'script' })).body;
  const session = ok(await visitor.post('session', { username: 'ada', password: passwordOf('ada') }));
  const answer = await server.with({ Authorization: `Bearer ${token}` }).get('objects?q=a-private-search');
  expect(await lineFor(answer)).toMatchObject({
    level: 'info',
    method: 'GET',
    path: '/api/v1/objects',
    status: 200,
    user: 'ada',
  });
  const cookie = /=([^;]+)/.exec(session.headers['set-cookie'])[1];
  for (const secret of [
    token,
    cookie,
    passwordOf('ada'),
    ada.headers.Authorization.slice(6),
    'a-private-search',
  ])
    expect(server.process.output).not.toContain(secret);
});

test('a slow rebuild, warnings, a crash and a refusal to start are lines of JSON too', async () => {
  const own = await new TestServer({ SCRINIUM_LOG_FORMAT: 'json' }).start();
  await own.stop();
  rmSync(join(own.data, 'index.sqlite'), { force: true });
  Object.assign(own.settings, isCluster && newDatabase(), {
    NODE_OPTIONS: `--import=${new URL('harness/disturbances.js', import.meta.url)}`,
  });
  await own.start();
  expect(await own.stop('SIGUSR2')).toBe(1);
  expect(logOf(own).map(({ level, message }) => `${level}: ${message}`)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^info: Indexed \d+ OCFL objects, \d+ a second$/),
      expect.stringMatching(/^info: Indexed \d+ OCFL objects; 0 damaged/),
      'warn: A library warns\non two lines',
      'error: A library complains',
      'warn: Warning: Node warns',
      expect.stringMatching(/^error: .*Nobody catches this/),
    ]),
  );

  own.settings.SCRINIUM_PORT = new URL(server.url).port;
  expect(logOf({ process: await own.run(['serve']) }).at(-1).message).toContain('the port is in use');
});

test('metrics are for admins and for their token', async () => {
  expect([await visitor.status('/metrics'), await ada.status('/metrics')]).toEqual([401, 403]);
  expect(await visitor.status('/metrics', { Authorization: 'Bearer another-token-than-that' })).toBe(401);
  await admin.deposit({ file: file('12345') });
  for (const client of [admin, server.with({ Authorization: `Bearer ${METRICS_TOKEN}` })]) {
    const { text } = ok(await client.get('/metrics'));
    expect(text).toMatch(/^scrinium_request_seconds_count\{face="api\/v1",status="201"\} [1-9]/m);
    expect(text).toMatch(/^scrinium_objects [1-9]/m);
    expect(text).toMatch(/^process_resident_memory_bytes \d/m);
  }
  expect(await visitor.status('objects', { Authorization: `Bearer ${METRICS_TOKEN}` })).toBe(401);
  for (const path of ['/health', '/health/live', '/health/ready']) ok(await visitor.get(path));
});

describe('behind a proxy', () => {
  const forwarded = {
    'X-Forwarded-For': '198.51.100.1, 203.0.113.7, 10.1.2.3',
    'X-Request-Id': 'from-the-proxy',
  };

  test("the caller is the last address that is no proxy's, and is throttled alone", async () => {
    expect(await lineFor(await visitor.get('models', forwarded))).toMatchObject({
      address: '203.0.113.7',
      requestId: 'from-the-proxy',
    });
    const guess = (headers) => server.as('bob', 'a wrong guess').status('session', headers);
    for (let count = 0; count < 10; count++) await guess(forwarded);
    expect([await guess(forwarded), await guess({ 'X-Forwarded-For': '203.0.113.8' })]).toEqual([429, 401]);
  });

  test('links come from the setting, whatever host a request names', async () => {
    const { path } = await admin.deposit({ title: 'Linked' });
    const { disseminators } = (await visitor.get(path, { 'X-Forwarded-Host': 'other.example' })).body;
    expect(disseminators[0].url).toContain(`${PUBLIC_URL}/api/v1/objects/`);
  });
});

test('a proxy that is not trusted names no caller, and SIGTERM lets a write in hand finish', async () => {
  const own = await new TestServer({ SCRINIUM_LOG_FORMAT: 'json' }).start();
  const answer = await own.visitor.get('models', {
    'X-Forwarded-For': '203.0.113.7',
    'X-Request-Id': 'mine',
  });
  expect(await lineFor(answer, own)).toMatchObject({
    address: '127.0.0.1',
    requestId: expect.not.stringMatching('mine'),
  });

  const { path } = await own.admin.deposit({ title: 'In hand' });
  const write = openRequest(own.admin, 'PUT', `${path}/datastreams/NOTES`, {
    Expect: '100-continue',
    'Content-Length': 4,
  });
  await once(write.outgoing, 'continue');
  const stopped = own.stop();
  await until(() =>
    own.visitor.get('/health').then(
      () => false,
      () => true,
    ),
  );
  write.outgoing.end('done');
  expect([(await write.answer).status < 300, await stopped]).toEqual([true, 0]);
  await own.start();
  expect((await own.admin.get(`${path}/datastreams/NOTES`)).text).toBe('done');
});
