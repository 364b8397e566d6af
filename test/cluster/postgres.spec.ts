import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { Postgres } from '@scrinium/catalog';
import pg from 'pg';
import { expectProblem, ok } from '../harness/client.js';
import { newDatabase } from '../harness/cluster.js';
import { TestServer, until } from '../harness/server.js';
import { psql, startPostgres } from '../services/postgres.js';

jest.setTimeout(60_000);

const WRITE_LOCK = 'pg_advisory_xact_lock(1396900004, 0)';
let postgres, server, url;
/** Stands for the database sessions of another machine. */
let other;
const releases = [];

beforeAll(async () => {
  postgres = await startPostgres(['fsync=off']);
  server = await new TestServer({ SCRINIUM_LOCK_SECONDS: '1' }, newDatabase(postgres.url)).start();
  url = server.settings.SCRINIUM_DATABASE_URL;
  other = await Postgres.connect(url, 'command', 1);
});
afterEach(releaseAll);
afterAll(async () => {
  await other.close();
  await postgres.remove();
});

async function releaseAll() {
  for (const release of releases.splice(0)) await release();
}

/** Takes the lock of a key and goes silent, until `releaseAll`. */
function hold(key) {
  return new Promise((taken) => {
    const holding = other.locks.withLock(
      [key],
      () =>
        new Promise((end) => {
          releases.push(() => (end(), holding));
          taken();
        }),
    );
  });
}

const readiness = () => server.visitor.status('/health/ready');
const deposit = () => server.admin.post('objects', { title: 'Letter' });

test('the database sends keep-alives on every session, those of the job queue too', async () => {
  const hex = (port) => Number(port).toString(16).toUpperCase().padStart(4, '0');
  /** The seconds until the kernel's next keep-alive on the database's end of each connection. */
  const sessions = () => {
    const query =
      'SELECT client_port, application_name FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()';
    const rows = psql(url, query)
      .split('\n')
      .map((row) => row.split('|'));
    const sockets = readFileSync('/proc/net/tcp', 'utf8');
    return rows.map(([port, name]) => {
      const timer = new RegExp(`:${hex(new URL(url).port)} \\w+:${hex(port)} 01 \\S+ 02:(\\w+)`).exec(
        sockets,
      );
      return { name, seconds: parseInt(timer?.[1], 16) / 100 };
    });
  };
  let found;
  // A socket shows another timer while it has data on the way.
  await until(() => (found = sessions()).every(({ seconds }) => seconds >= 0));
  expect(found.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['pgboss', expect.stringMatching(/^scrinium node/)]),
  );
  expect(found.filter(({ seconds }) => seconds > 10)).toEqual([]);
});

test('the database ends a session whose answers go unacknowledged, or that is idle in a write', async () => {
  const query =
    "SELECT current_setting('tcp_user_timeout') AS unacknowledged, current_setting('idle_in_transaction_session_timeout') AS idle";
  expect(await other.write((manager) => manager.query(query))).toEqual([
    { unacknowledged: '25000', idle: '1min' },
  ]);
});

describe('while a silent machine holds', () => {
  async function holdWriteLock() {
    const client = new pg.Client(url);
    await client.connect();
    releases.push(() => client.end());
    await client.query(`BEGIN; SELECT ${WRITE_LOCK}`);
  }
  const sharedLocks = [
    ['the write lock', holdWriteLock],
    ['the lock for new PIDs', () => hold('marks')],
  ];

  test.each(sharedLocks)(
    '%s, deposits get 503 and reads go on',
    async (_name, take) => {
      const { path } = await server.admin.deposit({ title: 'Earlier' });
      await take();
      for (const answer of await Promise.all([deposit(), deposit(), deposit()]))
        expectProblem(answer, 503, 'unavailable');
      ok(await server.visitor.get(path));
      await releaseAll();
      ok(await deposit());
    },
    20_000,
  );

  test.each(sharedLocks)('%s, the server is not ready', async (_name, take) => {
    await take();
    await until(async () => (await readiness()) === 503, 10_000);
    ok(await server.visitor.get('/health/live'));
    await releaseAll();
    await until(async () => (await readiness()) === 200, 10_000);
  });

  test("one object's lock, only writes to that object get 503", async () => {
    const { pid, path } = await server.admin.deposit({ title: 'Held' });
    await hold(`info:fedora/${pid}`);
    expectProblem(await server.admin.patch(path, { label: 'Refused' }), 503, 'unavailable');
    ok(await deposit());
    expect(await readiness()).toBe(200);
    await releaseAll();
    expect(ok(await server.admin.patch(path, { label: 'Changed' })).body.version).toBe(2);
  }, 20_000);
});

test('a writer that has used up its time in the queue does not wait for the lock anew', async () => {
  const alone = await Postgres.connect(postgres.url, 'command', 1);
  releases.push(() => alone.close());
  const [, setting] = await Promise.all([
    alone.write(() => sleep(1100)),
    alone.write((manager) => manager.query('SHOW lock_timeout')),
  ]);
  expect(setting).toEqual([{ lock_timeout: '1ms' }]);
});

test('a wait for several locks that times out keeps none of them', async () => {
  const second = await Postgres.connect(url, 'command', 1);
  releases.push(() => second.close());
  // The locks of objects are taken before the named ones.
  const keys = ['info:fedora/free:1', 'taken'];
  await hold('taken');
  releases.reverse();
  await second.locks.withLock(['outer'], () =>
    expect(second.locks.withLock(keys, async () => {})).rejects.toMatchObject({ code: '55P03' }),
  );
  expect(await other.locks.ifFree(keys[0], async () => 'free')).toBe('free');
}, 20_000);

test("start-up waits for another machine's start beyond the lock timeout", async () => {
  await hold('start');
  const starting = other.locks.starting(async () => 'started');
  await sleep(1500);
  await releaseAll();
  expect(await starting).toBe('started');
});

test('a database with a full disk gives 507, and nothing is changed', async () => {
  const { path } = await server.admin.deposit({ title: 'Kept' });
  psql(
    url,
    `CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
    CREATE TRIGGER no_room BEFORE INSERT ON journal EXECUTE FUNCTION no_room()`,
  );
  releases.push(() => psql(url, 'DROP TRIGGER no_room ON journal'));
  expectProblem(await server.admin.patch(path, { label: 'Refused' }), 507, 'storage-full');
  expect((await server.admin.get(path)).body).toMatchObject({ label: 'Kept', version: 1 });
});

test('a server whose database is read-only is not ready', async () => {
  const setReadOnly = (value) => {
    psql(postgres.url, `ALTER SYSTEM SET default_transaction_read_only = ${value}`);
    psql(postgres.url, 'SELECT pg_reload_conf()');
  };
  releases.push(async () => {
    setReadOnly('off');
    await until(async () => (await readiness()) === 200);
  });
  setReadOnly('on');
  await until(async () => (await readiness()) === 503, 10_000);
  ok(await server.visitor.get('objects'));
});

test('a restart of PostgreSQL during a background job leaves the server alive, and the work goes on', async () => {
  const calls = [];
  const receiver = createServer((_request, response) => calls.push(response));
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  releases.push(() => receiver.close().closeAllConnections());
  ok(await server.admin.post('webhooks', { url: `http://127.0.0.1:${receiver.address().port}/` }));
  ok(await deposit());
  await until(() => calls.length === 1);

  await postgres.crash();
  calls[0].end();
  // The job ends meanwhile, and its completion cannot be written.
  await sleep(1000);
  await postgres.start();
  expect(server.process.child.exitCode).toBeNull();
  await until(() => calls.length > 1);
  calls[1].end();
  ok(await deposit());
});

test('a long read is cancelled in the database when its client leaves, and at its deadline', async () => {
  const postgres = await Postgres.connect(newDatabase().SCRINIUM_DATABASE_URL, 'command', 60, 3);
  const sleeping = async () =>
    (
      await postgres.read.query(
        "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()",
      )
    ).length;
  const leaving = new AbortController();
  const left = postgres.longReads.run('SELECT pg_sleep(600)', {}, { name: 'ada', signal: leaving.signal });
  await until(async () => (await sleeping()) === 1);
  leaving.abort(new Error('left'));
  await expect(left).rejects.toThrow('left');
  await expect(postgres.longReads.run('SELECT pg_sleep(600)')).rejects.toMatchObject({ code: 'query-limit' });
  await until(async () => (await sleeping()) === 0);
  await postgres.close();
});
