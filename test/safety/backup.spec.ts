import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { objectPath } from '@scrinium/ocfl';
import { expectProblem, file, ok } from '../harness/client.js';
import { filesIn, temporaryFolder } from '../harness/files.js';
import { addHoldings, surveyByAll } from '../harness/holdings.js';
import { addMembers, allOf, depositMany, membersOf } from '../harness/lists.js';
import { scrinium, TestServer, until } from '../harness/server.js';
import { auditAll, flipByte, objectFolder, storedFile } from '../harness/store.js';

const server = new TestServer();
const { admin } = server;
const ada = server.as('ada');
let holdings;
beforeAll(async () => (holdings = await addHoldings(await server.start())));

async function backUp(dir = temporaryFolder()) {
  const { code, output } = await server.run(['backup', dir]);
  expect([code, output]).toEqual([0, expect.stringMatching(/^Backed up \d+ OCFL objects; \d+ were new/m)]);
  return { dir, output };
}

async function restore(dir) {
  const restored = new TestServer({ SCRINIUM_ADMIN_PASSWORD: 'must be ignored' });
  cpSync(dir, restored.data, { recursive: true });
  await restored.expectSound();
  return restored.start();
}

async function repair(dir, ...pids) {
  await server.stop();
  return server.run(['verify', '--repair-from', dir, ...pids]).finally(() => server.start());
}

const contentsOf = (folder) =>
  filesIn(join(folder, 'ocfl')).map((path) => [path, readFileSync(join(folder, 'ocfl', path), 'latin1')]);

test('a backup is incremental and equal to the archive, and restores with its secrets', async () => {
  const { dir } = await backUp();
  ok(await ada.put('objects/o:1/datastreams/NOTES', 'third'));
  ok(await ada.patch('objects/o:1', { label: 'Mill again' }));
  ok(await ada.post('objects/o:4/fixity'));
  const untouched = join(dir, 'ocfl', objectPath('info:fedora/o:5'), 'inventory.json');
  const { ino } = statSync(untouched);
  expect((await backUp(dir)).output).toContain('1 were new or changed');
  expect(statSync(untouched).ino).toBe(ino);
  expect(contentsOf(dir)).toEqual(contentsOf(server.data));
  expect(statSync(join(dir, 'secrets.sqlite')).mode & 0o077).toBe(0);

  const restored = await restore(dir);
  await until(async () => (await restored.admin.get('objects/o:1')).body.derivatives.state === 'ready');
  expect(await surveyByAll(restored, holdings.pids)).toEqual(await surveyByAll(server, holdings.pids));
  const { pid } = await restored
    .with({ Authorization: `Bearer ${holdings.token}` })
    .deposit({ title: 'After' });
  expect(holdings.pids).not.toContain(pid);
  await restored.stop();
});

test('one flipped byte: the audit names the object and the datastream, and repair from a backup mends it', async () => {
  const object = await ada.deposit({ file: file('the only copy'), NOTES: file('notes') });
  const { dir } = await backUp();
  flipByte(storedFile(server, object.pid, 'datastreams/OCTETS'));
  await auditAll(admin);
  expect((await admin.get('audit/failures')).body.items).toMatchObject([
    { pid: object.pid, faults: [{ datastreams: ['OCTETS'] }] },
  ]);
  expectProblem(await ada.get(`${object.path}/datastreams/OCTETS`), 500, 'damaged');
  expect(await server.run(['verify', '--repair-from', dir])).toMatchObject({
    code: 2,
    output: expect.stringContaining('Stop it first'),
  });

  // A later backup must not take the damage over.
  await backUp(dir);
  expect(await repair(dir, object.pid)).toMatchObject({
    code: 0,
    output: expect.stringContaining(`${object.pid}: mended v1/content/`),
  });
  expect((await ada.get(`${object.path}/datastreams/OCTETS`)).text).toBe('the only copy');
  expect((await admin.get('audit')).body.failed).toBe(0);
  const { events } = (await ada.get(`${object.path}/oais/provenance`)).body;
  expect(events.map(({ type, outcome }) => `${type} ${outcome}`).slice(1)).toEqual([
    'fixity check failure',
    'recovery success',
    'fixity check success',
  ]);
});

test('repair brings back inventories, lost objects and lists, even after the index has forgotten them', async () => {
  const [changed, lost, member] = await depositMany(ada, 3, { file: file('bytes') });
  const list = await ada.deposit({ title: 'List', model: 'Collection' });
  ok(await addMembers(ada, list, [member, lost]));
  const { dir } = await backUp();
  ok(await ada.patch(changed.path, { label: 'Later than the backup' }));
  await server.stop();
  const before = contentsOf(server.data).filter(([path]) => !/logs|pids/.test(path));
  writeFileSync(join(objectFolder(server, changed.pid), 'inventory.json'), '');
  flipByte(join(objectFolder(server, changed.pid), 'v1/inventory.json'));
  rmSync(objectFolder(server, lost.pid), { recursive: true });
  rmSync(join(server.data, 'ocfl', objectPath(`info:scrinium/members/${list.pid}/1`)), { recursive: true });
  await server.run(['reindex']);
  flipByte(join(server.data, 'ocfl/ocfl_layout.json'));

  expect(await repair(dir)).toMatchObject({
    code: 0,
    output: expect.stringContaining('Mended 3 OCFL objects; all sound.'),
  });
  expect(contentsOf(server.data)).toEqual(
    expect.arrayContaining(
      before.filter(([path]) => !path.includes(`${lost.pid.replace(':', '%3a')}/inventory`)),
    ),
  );
  expect((await ada.get(lost.path)).body.state).toBe('Inactive');
  expect((await ada.get(changed.path)).body.label).toBe('Later than the backup');
  expect(await membersOf(ada, list)).toEqual([member.pid, lost.pid]);
});

test('an object that comes back without its latest versions is reported, and stays closed', async () => {
  const object = await ada.deposit({ file: file('closed later') });
  const { dir } = await backUp();
  ok(await ada.put(`${object.path}/rights`, { access: 'restricted' }));
  rmSync(objectFolder(server, object.pid), { recursive: true });
  expect(await repair(dir, object.pid)).toMatchObject({
    code: 1,
    output: expect.stringContaining('after 1, up to 2, are lost'),
  });
  expect(await server.visitor.status(`${object.path}/datastreams/OCTETS`)).toBe(404);
  expect((await ada.get(`${object.path}/datastreams/OCTETS`)).text).toBe('closed later');
  expect((await ada.get(`${object.path}/oais/provenance`)).text).toContain('are lost');
});

test('repair never undoes a purge, and the next backup follows it', async () => {
  const object = await ada.deposit({
    title: 'to-be-forgotten',
    model: 'Container',
    file: file('kept member'),
  });
  const { dir } = await backUp();
  ok(await admin.delete(`${object.path}?purge=true`));
  const hasTrace = (folder) =>
    contentsOf(folder).some(
      ([, text]) => text.includes('to-be-forgotten') || text.includes(`members/${object.pid}/`),
    );
  const tombstone = temporaryFolder();
  const folder = objectFolder(server, object.pid);
  cpSync(folder, tombstone, { recursive: true });

  rmSync(folder, { recursive: true });
  expect(await repair(dir, object.pid)).toMatchObject({
    code: 1,
    output: expect.stringContaining('still damaged'),
  });
  expect(hasTrace(server.data)).toBe(false);

  cpSync(tombstone, folder, { recursive: true });
  await server.stop();
  for (const name of ['inventory.json', 'v1/inventory.json']) rmSync(join(folder, name));
  await server.run(['reindex']);
  expect((await repair(dir)).code).toBe(1);
  expect(hasTrace(server.data)).toBe(false);

  cpSync(tombstone, folder, { recursive: true });
  expect(hasTrace(dir)).toBe(true);
  await backUp(dir);
  expect(hasTrace(dir)).toBe(false);
});

test('a file that was damaged before its first backup is reported, and copied once it is sound', async () => {
  const object = await ada.deposit({ file: file('fresh') });
  const [stored, dir] = [storedFile(server, object.pid, 'datastreams/OCTETS'), temporaryFolder()];
  flipByte(stored);
  expect(await server.run(['backup', dir])).toMatchObject({
    code: 1,
    output: expect.stringContaining(`${object.pid}: v1/content/`),
  });
  flipByte(stored);
  await backUp(dir);
  expect((await scrinium(['verify'], { SCRINIUM_DATA: dir })).code).toBe(0);

  const other = temporaryFolder();
  await scrinium(['user', 'add', 'eve', '--generate'], { SCRINIUM_DATA: other });
  const refusals = [
    [await scrinium(['backup', dir], { SCRINIUM_DATA: other }), 'another repository'],
    [await server.run(['backup', other]), 'in use'],
    [await server.run(['backup', join(server.data, 'copy')]), 'inside the data folder'],
    [await server.run(['backup', join(other, 'ocfl')]), 'neither empty nor a backup'],
  ];
  for (const [result, reason] of refusals)
    expect(result).toMatchObject({ code: 2, output: expect.stringContaining(reason) });
});

test('a backup taken under writes holds each compound deposit whole or not at all', async () => {
  let isWriting = true;
  const writer = async () => {
    for (let count = 0; isWriting && count < 200; count++)
      await ada.deposit({ title: 'Busy', model: 'Container', file: [file('a', 'a'), file('b', 'b')] });
  };
  const writers = [writer(), writer()];
  const { dir } = await backUp().finally(() => (isWriting = false));
  await Promise.all(writers);

  const restored = await restore(dir);
  const all = await allOf(restored.admin, 'objects?owner=ada&limit=1000');
  const boxes = all.filter(({ label }) => label === 'Busy');
  expect(boxes.length).toBeGreaterThan(0);
  const members = await Promise.all(
    boxes.map(({ pid }) => membersOf(restored.admin, { path: `objects/${pid}` })),
  );
  expect(members.map(({ length }) => length)).toEqual(boxes.map(() => 2));
  expect(all.filter(({ label }) => ['a', 'b'].includes(label))).toHaveLength(2 * boxes.length);
  await restored.stop();
});
