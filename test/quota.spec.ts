import { join } from 'node:path';
import { objectPath } from '@scrinium/ocfl';
import { expectProblem, file, form, ok } from './harness/client.js';
import { addMembers } from './harness/lists.js';
import { openRequest } from './harness/raw-http.js';
import { record, RESTRICTED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import { archiveOf, footprint, readStored, storedFilesIn } from './harness/store.js';
import { TUS } from './harness/tus.js';

const { server, admin, ada, bob } = suiteServer({ SCRINIUM_QUOTA: '100kB' });

const usageOf = async (name) => ok(await admin.get(`users/${name}/usage`)).body;
const bytes = (count, fill = 'a') => Buffer.alloc(count, fill);

/** Of these OCFL objects in storage, without their declarations and logs. */
function bytesStoredFor(...ids) {
  const folders = ids.map((id) => join(archiveOf(server), objectPath(id)));
  const files = folders.flatMap((folder) => storedFilesIn(folder).map((name) => join(folder, name)));
  return files.reduce((sum, path) => sum + (/\/(0=|logs\/)/.test(path) ? 0 : readStored(path).length), 0);
}

function sendChunked(client, path, body) {
  const { outgoing, answer } = openRequest(client, 'PUT', path);
  outgoing.end(body);
  return answer;
}

test('a quota counts every version and refuses new files, and a purge gives room back', async () => {
  const { pid, path } = await ada.deposit({ file: file(bytes(40_000)) });
  ok(await ada.put(`${path}/datastreams/OCTETS`, bytes(40_000, 'b')));
  expect(await usageOf('ada')).toEqual({ used: bytesStoredFor(`info:fedora/${pid}`), quota: 100_000 });

  const before = footprint(server);
  for (const answer of [
    await ada.post('objects', form({ file: file(bytes(40_000)) })),
    await ada.put(`${path}/datastreams/OCTETS`, bytes(40_000, 'c')),
    await ada.post('uploads', undefined, { ...TUS, 'Upload-Length': 40_000 }),
  ])
    expectProblem(answer, 507, 'quota-exceeded', /of the 100000 bytes/);
  const viaFedora = await ada.post(
    `/fedora/objects/${pid}/datastreams/MORE?controlGroup=M`,
    bytes(40_000, 'd'),
  );
  expect(viaFedora.status).toBe(507);
  expect(footprint(server)).toEqual(before);

  ok(await admin.patch('users/ada', { quota: 1 }));
  ok(await ada.put(`${path}/rights`, RESTRICTED));
  ok(await ada.put(`${path}/datastreams/JSON-LD`, record('Corrected')));
  expectProblem(await ada.patch('users/ada', { quota: 1e9 }), 403, 'forbidden');
  expectProblem(await bob.get('users/ada/usage'), 403, 'forbidden');
  ok(await admin.patch('users/ada', { quota: null }));

  ok(await admin.delete(`${path}?purge=true`));
  expect(await usageOf('ada')).toEqual({ used: 0, quota: 100_000 });
});

test.each(['DC.2', 'JSON-LD.2', 'RIGHTS.2', 'LINK.2', 'BAG-TAGS', 'RELS-INT', 'NOTES?state=Deleted'])(
  'it holds for %s, which the limit for metadata does not bound',
  async (id) => {
    const { path } = await ada.deposit({ title: 'Small' });
    expectProblem(await sendChunked(ada, `${path}/datastreams/${id}`, bytes(200_000)), 507, 'quota-exceeded');
  },
);

test('a body without a length is refused while it arrives', async () => {
  const { path } = await ada.deposit({ title: 'Small' });
  const { outgoing, answer } = openRequest(ada, 'PUT', `${path}/datastreams/DC.2`);
  outgoing.write(bytes(20_000_000));
  const waited = new Promise((resolve) => setTimeout(resolve, 30_000, 'no answer').unref());
  expect(await Promise.race([answer, waited])).toMatchObject({ status: 507 });
});

test('it holds against deposits that arrive together, and not for admins', async () => {
  const answers = await Promise.all(
    [...'abcdef'].map((fill) => bob.post('objects', form({ file: file(bytes(40_000, fill)) }))),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 201, 507, 507, 507, 507]);
  await admin.deposit({ file: file(bytes(200_000)) });
});

test("the archive's own bytes count to the byte, follow the owner, and survive a rebuild", async () => {
  const cleo = await server.addUser('cleo', { quota: 1e7 });
  await server.addUser('dora');
  const list = await cleo.deposit({ title: 'List', model: 'Collection' });
  for (let count = 1; count <= 10; count++) ok(await cleo.patch(list.path, { label: `Lïst ${count}` }));
  for (const title of ['One', 'Two']) ok(await addMembers(cleo, list, [await admin.deposit({ title })]));
  const stored = () => bytesStoredFor(`info:fedora/${list.pid}`, `info:scrinium/members/${list.pid}/1`);
  expect((await usageOf('cleo')).used).toBe(stored());

  ok(await admin.patch(list.path, { owner: 'dora' }));
  expect([(await usageOf('cleo')).used, (await usageOf('dora')).used]).toEqual([0, stored()]);

  const account = () => bytesStoredFor('info:scrinium/account/cleo');
  const before = account();
  ok(await cleo.patch('users/cleo', { name: 'Cleo' }));
  expect((await usageOf('cleo')).used).toBe(account() - before);

  const all = () => Promise.all(['ada', 'bob', 'cleo', 'dora', 'admin'].map(usageOf));
  const held = await all();
  await server.stop();
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect(await all()).toEqual(held);
  ok(await admin.delete(`${list.path}?purge=true`));
  expect((await usageOf('dora')).used).toBe(0);
});

test('far past a quota, only closing and deleting pass', async () => {
  const emma = await server.addUser('emma');
  const { pid, path } = await emma.deposit({ file: file('bytes'), NOTES: file('notes') });
  const list = await emma.deposit({ title: 'List', model: 'Collection', members: JSON.stringify([pid]) });
  const { group } = ok(await emma.post('/api/group/add?name=Readers')).body;
  let answer;
  for (let count = 0; count < 60 && answer?.status !== 507; count++)
    answer = await emma.patch(`${path}?message=${'m'.repeat(2000)}`, { label: `Label ${count}` });
  expectProblem(answer, 507, 'quota-exceeded', /only close and delete/);
  expect((await usageOf('emma')).used).toBeLessThan(1_400_000);

  const refused = [
    await emma.post('objects', { title: 'No file' }),
    await emma.put(`${path}/datastreams/JSON-LD`, record('Corrected')),
    await emma.put(`${path}/oais/context`, { text: 'More' }),
    await addMembers(emma, list, [await admin.deposit({ title: 'Other' })]),
    await emma.patch('users/emma', { name: 'Emma' }),
    await emma.post('/api/group/add?name=More'),
  ];
  expect(refused.map(({ status }) => status)).toEqual(refused.map(() => 507));

  ok(await emma.put(`${path}/rights`, RESTRICTED));
  ok(await emma.delete(`${path}/datastreams/NOTES`));
  ok(await emma.delete(`${list.path}/members/${pid}`));
  ok(await emma.post(`/api/group/${group}/remove`));
  ok(await emma.patch(path, { state: 'Inactive' }));
  expectProblem(await emma.put(`${path}/rights`, { access: 'open' }), 507, 'quota-exceeded');
  expectProblem(await emma.patch(path, { state: 'Active' }), 507, 'quota-exceeded');
  ok(await emma.delete(path));
});
