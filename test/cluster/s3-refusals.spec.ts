import { randomBytes } from 'node:crypto';
import { expectProblem, file, ok } from '../harness/client.js';
import { hash, temporaryFolder } from '../harness/files.js';
import { anotherNode } from '../harness/nodes.js';
import { refuse, suiteS3Proxy } from '../harness/s3-proxy.js';
import { TestServer, until } from '../harness/server.js';
import { auditAll, flipByte, storedFile } from '../harness/store.js';
import { psql } from '../services/postgres.js';

const proxy = suiteS3Proxy();
const server = new TestServer();
const { admin } = server;
beforeAll(async () => {
  server.settings.AWS_ENDPOINT_URL = proxy.url;
  await server.start();
});

const deposit = (bytes) => admin.deposit({ file: file(bytes), model: 'Asset' });
const journal = () => psql(server.settings.SCRINIUM_DATABASE_URL, 'SELECT name FROM journal');

/** From now on, the requests that `isRefused` picks get this answer. */
function refusing(isRefused, ...answer) {
  proxy.handle = (request, response, forward) =>
    isRefused(request) ? refuse(response, ...answer) : forward();
}

describe('a file in cold storage', () => {
  const archive = (part) =>
    refusing(
      ({ method, url }) => method === 'GET' && url.includes(part),
      403,
      'InvalidObjectState',
      "The operation is not valid for the object's storage class",
    );
  const check = async ({ path }) => ok(await admin.post(`${path}/fixity`)).body;
  let cold, other;
  beforeAll(async () => {
    cold = await admin.deposit({ file: file('cold'), NOTES: file('notes'), model: 'Asset' });
    other = await deposit('other');
  });

  test('is listed by verify as archived and unchecked, and the rest is checked', async () => {
    archive(hash('cold'));
    const sound = await server.run(['verify', cold.pid, other.pid]);
    expect(sound.output).toMatch(new RegExp(`${cold.pid}: W-ARCHIVED datastreams/OCTETS .* not checked`));
    expect(sound.output).toContain('Checked 2 OCFL objects; 0 damaged; 1 with archived files');
    expect(sound.code).toBe(0);

    const notes = storedFile(server, cold.pid, 'datastreams/NOTES');
    flipByte(notes);
    const damaged = await server.run(['verify']).finally(() => flipByte(notes));
    expect(damaged.output).toContain(`${cold.pid}: E092 datastreams/NOTES`);
    expect(damaged.code).toBe(1);
  });

  test('is recorded by the audit as unchecked, and the audit ends', async () => {
    archive(hash('cold'));
    expect(await auditAll(admin)).toMatchObject({ due: 0, failed: 0, incomplete: 1 });
    const { fixity, provenance } = (await admin.get(`${cold.path}/oais`)).body;
    expect(fixity.lastCheck).toMatchObject({
      outcome: 'incomplete',
      faults: [],
      unchecked: [{ code: 'W-ARCHIVED', datastreams: ['OCTETS'] }],
    });
    expect(provenance.events.at(-1)).toMatchObject({ type: 'fixity check', outcome: 'incomplete' });
    expect(server.process.output).toContain(`The audit of ${cold.pid} is incomplete`);
  });

  test('is named as the reason for a refused download', async () => {
    archive(hash('cold'));
    expectProblem(await admin.get(`${cold.path}/datastreams/OCTETS`), 503, 'unavailable', /cold storage/);
    expect((await admin.get(`${cold.path}/datastreams/NOTES`)).text).toBe('notes');
  });

  test.each(['inventory.json.sha512', 'v1/inventory.json'])('is no damage when it is %s', async (name) => {
    archive(name);
    expect(await check(other)).toMatchObject({ outcome: 'incomplete', faults: [] });
  });

  test('is left alone by a repair', async () => {
    const backup = temporaryFolder();
    expect((await server.run(['backup', backup])).code).toBe(0);
    flipByte(storedFile(server, cold.pid, 'datastreams/NOTES'));
    archive(hash('cold'));
    await server.stop();
    const { code, output } = await server.run(['verify', '--repair-from', backup, cold.pid]);
    await server.start();
    expect(output.match(/(?<=mended v1\/content\/)\w+/g)).toEqual([hash('notes')]);
    expect(code).toBe(0);
  });

  test('stays damaged if it was, until it is read again', async () => {
    const octets = storedFile(server, other.pid, 'datastreams/OCTETS');
    flipByte(octets);
    const { faults } = await check(other);
    flipByte(octets);
    archive(hash('other'));
    expect(await check(other)).toMatchObject({ outcome: 'failed', faults });
    archive('nothing');
    expect((await check(other)).outcome).toBe('passed');
  });
});

describe('409 for the root sidecar', () => {
  const conflict = (times) =>
    refusing(
      ({ headers, url }) => headers['if-match'] && url.includes('inventory.json.sha512') && times-- > 0,
      409,
      'ConditionalRequestConflict',
      'A conflicting operation occurred.',
    );

  test('once, does not keep a write from succeeding', async () => {
    const { path } = await deposit('first');
    conflict(1);
    expect(ok(await admin.put(`${path}/datastreams/OCTETS`, 'second')).body.version).toBe(2);
    expect(ok(await admin.post(`${path}/fixity`)).body.outcome).toBe('passed');
  });

  test('for long, leaves the write in the journal until it is finished', async () => {
    const { path } = await deposit('first');
    conflict(Infinity);
    expectProblem(await admin.put(`${path}/datastreams/OCTETS`, 'second'), 503, 'index-behind');
    expect(journal()).not.toBe('');
    conflict(0);
    await until(() => journal() === '');
    expect((await admin.get(`${path}/datastreams/OCTETS`)).text).toBe('second');
    expect(ok(await admin.post(`${path}/fixity`)).body.outcome).toBe('passed');
  });
});

test('with Object Lock retention, small files and the parts of large ones are stored', async () => {
  // Ceph compares the digests that come through with the bytes.
  refusing(
    ({ method, headers }) => method === 'PUT' && !headers['content-md5'],
    400,
    'InvalidRequest',
    'Content-MD5 is required with Object Lock.',
  );
  const bytes = randomBytes(9 * 1024 * 1024);
  const { path } = await deposit(bytes);
  expect(hash((await admin.get(`${path}/datastreams/OCTETS`)).bytes)).toBe(hash(bytes));
});

test("the store's own message is logged", async () => {
  refusing(
    ({ method }) => method === 'PUT',
    400,
    'InvalidRequest',
    'This bucket takes only encrypted files.',
  );
  expectProblem(await admin.post('objects', { title: 'Refused' }), 503, 'unavailable');
  await until(() => server.process.output.includes('InvalidRequest: This bucket takes only encrypted'), 5000);
});

test.each([
  [403, 'QuotaExceeded'],
  [507, 'XMinioStorageFull'],
])('a store that is full, and says %d %s, gives 507', async (status, code) => {
  refusing(({ method }) => method === 'PUT', status, code, 'Full.');
  expectProblem(await admin.post('objects', { title: 'Refused' }), 507, 'storage-full');
});

test('without s3:ListBucket, start-up names the permission', async () => {
  const deny = (response) => refuse(response, 403, 'AccessDenied', 'Access Denied');
  proxy.handle = (request, response, forward) =>
    request.url.includes('list-type=')
      ? deny(response)
      : forward((answer, relay) => (answer.statusCode === 404 ? deny(response) : relay()));
  const { code, output } = await anotherNode(server).run(['user', 'list']);
  expect([code, output]).toEqual([2, expect.stringMatching(/AccessDenied.*s3:ListBucket/)]);
});
