import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ok } from './harness/client.js';
import { PROJECT } from './harness/files.js';
import { InProcessServer } from './harness/in-process-server.js';
import { membersOf } from './harness/lists.js';

// Release d803c49 made `data` by importing the two sources beside it, under their folders' names.
const FIXTURE = join(PROJECT, 'test/fixtures/imported-by-d803c49');

const server = new InProcessServer();
const { visitor, admin } = server;
const update = (source, options) =>
  server.import(join(FIXTURE, source), { source, update: true, ...options });
const members = (pid) => membersOf(visitor, { path: `objects/${pid}` });
const statusOf = (pid, id) => visitor.status(`objects/${pid}/datastreams/${id}`);

beforeAll(async () => {
  cpSync(join(FIXTURE, 'data'), server.data, { recursive: true });
  await server.start();
});

test('an update closes the files that the release left open in a closed container', async () => {
  const statuses = () => Promise.all(['o:1', 'o:2'].map((pid) => statusOf(pid, 'OCTETS')));
  expect(await statuses()).toEqual([200, 200]);
  await update('fedora6');
  expect(await statuses()).toEqual([401, 401]);
});

test("an update gives Islandora's objects their models, order and main files, and keeps an edit", async () => {
  expect(await members('isl:book')).toEqual(['isl:1', 'isl:2']);
  ok(await admin.patch('objects/isl:book', { label: 'Our title' }));
  const report = await update('islandora');
  expect(report.items.filter(({ outcome }) => outcome === 'failed')).toEqual([]);

  const objects = await Promise.all(
    ['isl:book', 'isl:2', 'isl:card'].map((pid) => visitor.get(`objects/${pid}`)),
  );
  expect(objects.map(({ body }) => body.model)).toEqual(['Book', 'Page', 'Container']);
  expect(objects[0].body.label).toBe('Our title');
  expect([await members('isl:book'), await members('isl:card')]).toEqual([
    ['isl:2', 'isl:1'],
    ['isl:front', 'isl:back'],
  ]);
  expect(await statusOf('isl:front', 'OCTETS')).toBe(200);
  expect([await statusOf('isl:hidden', 'OBJ'), await statusOf('isl:managed', 'OBJ')]).toEqual([404, 401]);
});

test('what the release closed for a policy on management opens only when it may', async () => {
  await update('islandora', { mayOpen: true });
  expect([await statusOf('isl:hidden', 'OBJ'), await statusOf('isl:managed', 'OBJ')]).toEqual([404, 200]);
  await server.stop();
  await server.expectSound();
});
