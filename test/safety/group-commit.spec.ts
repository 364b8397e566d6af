import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { file, form, ok } from '../harness/client.js';
import { filesIn, temporaryFolder } from '../harness/files.js';
import { ADMIN, findingsIn, readText, withRepository } from '../harness/in-process.js';
import { suiteServer } from '../harness/server.js';

const { server, admin } = suiteServer();
let round = 0;

/** A new version and three new objects, which are more than can each begin a group. The probes give "old" or "new" for each. */
async function prepare() {
  const batch = `shared${++round}x`;
  const row = (name) => ({ batch, cells: { file: `${name}.bin`, title: `${batch}${name}` } });
  const send = (names, text) =>
    admin.post(
      'sheets/rows/bulk',
      form({ rows: JSON.stringify(names.map(row)), ...names.map(() => file(`\0${text}`)) }),
    );
  const names = ['kept', 'first', 'second', 'third'];
  ok(await send(['kept'], 'old'));
  const agesIn = (useCases) =>
    Promise.all(
      names.map(async (name) => {
        const [hit] = (await useCases.search.list(ADMIN, { q: batch + name, limit: 1 })).items;
        return hit ? (await readText(useCases, hit.view.object.record.pid, 'OCTETS')).slice(1) : 'old';
      }),
    );
  const live = () =>
    Promise.all(
      names.map(async (name) => {
        const [hit] = (await admin.get(`objects?q=${batch}${name}`)).body.items;
        return hit ? (await admin.get(`objects/${hit.pid}/datastreams/OCTETS`)).text.slice(1) : 'old';
      }),
    );
  return { write: () => send(names, 'new'), agesIn, live };
}

test('writes that share a commit are each old or new after a crash at any step', async () => {
  const { write, agesIn } = await prepare();
  const snapshots = temporaryFolder();
  const { answer, steps } = await server.under({ snapshots }, write);
  expect(ok(answer).body.items.map(({ outcome }) => outcome)).toEqual([
    'updated',
    'created',
    'created',
    'created',
  ]);
  const entries = steps.filter(({ call, paths }) => call === 'create' && paths[0].includes('journal'));
  expect(entries.length).toBeLessThan(4);

  const ages = [];
  for (const step of readdirSync(snapshots).sort((a, b) => a - b)) {
    const data = join(snapshots, step);
    ages.push(await withRepository(data, agesIn));
    expect([step, await findingsIn(data), readdirSync(join(data, 'journal'))]).toEqual([step, [], []]);
  }
  for (const at of [0, 1, 2, 3]) expect(ages.map((one) => one[at]).join(' ')).toMatch(/^(old )+new( new)*$/);
});

test('writes that share a commit fail alone when a step fails, and each answer tells the truth', async () => {
  const seen = new Set();
  for (let failAt = 1; ; failAt++) {
    const { write, live } = await prepare();
    const { answer, steps } = await server.under({ code: 'EIO', failAt }, write);
    if (steps.length < failAt) break;
    const truth = (await live()).map((age) => age === 'new');
    const told = answer.body.items?.map(({ outcome }) => outcome !== 'failed') ?? truth.map(() => false);
    expect([failAt, told]).toEqual([failAt, truth]);
    seen.add(truth.filter(Boolean).length);
  }
  expect(seen).toContain(3);
  await server.restart();
  expect([await findingsIn(server.data), filesIn(join(server.data, 'journal'))]).toEqual([[], []]);
});
