import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { download } from '../harness/bags.js';
import { expectProblem, file, form } from '../harness/client.js';
import { filesIn, temporaryFolder } from '../harness/files.js';
import { environment, launch, MAIN, TestServer } from '../harness/server.js';

const original = new TestServer();
beforeAll(async () => {
  await original.start();
  await original.admin.deposit({ title: 'Mill', file: file('bytes') });
  await original.stop();
});

function copy() {
  const server = new TestServer();
  cpSync(original.data, server.data, { recursive: true });
  return server;
}

/** Zeroes the first page of each of these tables, as a failing disk would. */
function zeroPages(path, ...tables) {
  const database = new Database(path);
  const size = database.pragma('page_size', { simple: true });
  const find = database.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck();
  const pages = tables.map((table) => find.get(table));
  database.close();
  const bytes = readFileSync(path);
  for (const page of pages) bytes.fill(0, (page - 1) * size, page * size);
  writeFileSync(path, bytes);
}

test('with zeroed pages in its index the server is not ready, stores nothing and names the remedy', async () => {
  const server = copy();
  zeroPages(join(server.data, 'index.sqlite'), 'facet', 'passage');
  await server.start();
  const archive = filesIn(join(server.data, 'ocfl'));
  for (const answer of [
    await server.visitor.get('/health'),
    await server.visitor.get('objects?q=mill'),
    await server.admin.post('objects', form({ file: file('new') })),
  ])
    expectProblem(answer, 503, 'unavailable', /^index\.sqlite is damaged.*"scrinium reindex"/);
  expect(server.process.output).toMatch(/index\.sqlite is damaged/);
  expect(filesIn(join(server.data, 'ocfl'))).toEqual(archive);
  expect(await server.visitor.status('/health/live')).toBe(200);
  expect((await server.run(['backup', temporaryFolder()])).code).toBe(0);

  await server.stop();
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect([
    await server.visitor.status('/health'),
    (await server.visitor.get('objects?q=mill')).body.total,
  ]).toEqual([200, 1]);
  await server.stop();
});

describe.each([
  ['cut to nothing', (path) => truncateSync(path, 0)],
  ['cut in half', (path) => truncateSync(path, readFileSync(path).length / 2)],
  ['overwritten', (path) => writeFileSync(path, 'not a database, and long enough to be taken for one')],
  ['zeroed in part', (path) => zeroPages(path, 'token')],
])('secrets that are %s', (_how, damage) => {
  test('are named with their remedy, and do not replace those in a backup', async () => {
    const server = copy();
    const backup = temporaryFolder();
    cpSync(await firstBackup(), backup, { recursive: true });
    const sound = readFileSync(join(backup, 'secrets.sqlite'));
    damage(join(server.data, 'secrets.sqlite'));

    const named = expect.stringMatching(/secrets\.sqlite is damaged\. Put back the one in a backup/);
    expect(await server.run(['user', 'list'])).toMatchObject({ code: 2, output: named });
    expect(await server.run(['backup', backup])).toMatchObject({ code: 1, output: named });
    expect(readFileSync(join(backup, 'secrets.sqlite')).equals(sound)).toBe(true);

    writeFileSync(join(server.data, 'secrets.sqlite'), sound);
    expect((await server.run(['user', 'list'])).code).toBe(0);
  });
});

let backedUp;
function firstBackup() {
  const folder = temporaryFolder();
  return (backedUp ??= original.run(['backup', folder]).then(() => folder));
}

test.each([
  ['secrets.sqlite', rmSync, 0, /secrets\.sqlite is missing.*copy it from a backup/],
  ['lock', (path) => writeFileSync(path, 'x'.repeat(1000)), 2, /lock is damaged.*delete it/],
])('a lost or damaged %s is named', async (name, damage, code, message) => {
  const server = copy();
  damage(join(server.data, name));
  expect(await server.run(['user', 'list'])).toMatchObject({ code, output: expect.stringMatching(message) });
});

test('a read-only folder can be verified and backed up, and the server says why it cannot start', async () => {
  const { data, settings } = copy();
  // Root writes anywhere, unless it gives that up.
  const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : ['env'];
  async function run(...args) {
    const launched = launch(asUser[0], [...asUser.slice(1), process.execPath, MAIN, ...args], {
      env: environment(settings),
    });
    return [await launched.exited, launched.output];
  }
  const backup = temporaryFolder();
  execFileSync('chmod', ['-R', 'a-w', data]);
  try {
    expect(await run('verify')).toEqual([
      0,
      expect.stringMatching(/^Checked \d+ OCFL objects; all sound\.\n$/),
    ]);
    expect(await run('backup', backup)).toEqual([0, expect.stringMatching(/^Backed up/)]);
    expect(await run('serve')).toEqual([2, expect.stringContaining(`${data} is read-only`)]);
  } finally {
    execFileSync('chmod', ['-R', 'u+w', data]);
  }
  const restored = await new TestServer({
    SCRINIUM_DATA: backup,
    SCRINIUM_ADMIN_PASSWORD: 'not used',
  }).start();
  expect((await restored.admin.get('objects/o:1/datastreams/OCTETS')).text).toBe('bytes');
  await restored.stop();
});

test('a bag is sent whole while the disk is full', async () => {
  const server = await copy().start();
  await server.instrument('begin', { failAt: 1, keepFailing: true, code: 'ENOSPC' });
  for (const kind of ['dissemination', 'archival']) {
    const files = await download(server.admin, { path: 'objects/o:1' }, `package=${kind}`);
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining(['manifest-sha512.txt', 'tagmanifest-sha512.txt']),
    );
  }
  await server.stop('SIGKILL');
});
