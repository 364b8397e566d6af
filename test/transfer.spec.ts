import { join } from 'node:path';
import { unzip, zipOf } from './harness/bags.js';
import { expectProblem, file, ok } from './harness/client.js';
import { hash } from './harness/files.js';
import { addMembers, membersOf } from './harness/lists.js';
import { RESTRICTED } from './harness/samples.js';
import { suiteServer, TestServer } from './harness/server.js';
import { footprint, objectFolder, readStored } from './harness/store.js';
import { survey } from './harness/survey.js';

const { server, ada, bob } = suiteServer();

const packageOf = async ({ path }, client = ada) =>
  ok(await client.get(`${path}/bag?package=archival`)).bytes;
const relate = async ({ path }, predicate, { pid }) =>
  ok(await ada.post(`${path}/relations`, { predicate, object: pid }));

async function secondRepository() {
  const second = await new TestServer().start();
  for (const username of ['ada', 'bob']) await second.addUser(username);
  return second;
}

let collection, letter, rules, box, codebook, outsider, foreign, deleted;
beforeAll(async () => {
  rules = await ada.deposit({
    title: 'Rules',
    model: 'Rights',
    rights: { ...RESTRICTED, allow: [{ user: 'bob' }] },
  });
  codebook = await ada.deposit({ file: file('codes') });
  letter = await ada.deposit({ file: file('first', 'letter.txt'), 'JSON-LD-PRIVATE': file('{}') });
  ok(await ada.put(`${letter.path}/datastreams/OCTETS?message=Corrected`, 'second'));
  ok(await ada.put(`${letter.path}/oais/representation`, { interpretedUsing: codebook.pid }));
  await relate(letter, 'hasRights', rules);
  await relate(letter, 'references', codebook);
  ok(await ada.post(`${letter.path}/fixity`));
  box = await ada.deposit({
    title: 'Box',
    model: 'Container',
    file: [file('a'), file('b')],
    rights: { ...RESTRICTED, openFrom: '2999-01-01' },
  });
  deleted = await ada.deposit({ file: file('deleted') });
  collection = await ada.deposit({ title: 'Papers', model: 'Collection' });
  ok(await addMembers(ada, collection, [letter, box, deleted]));
  // More changes than one member log holds.
  for (let turn = 0; turn < 33; turn++)
    ok(await addMembers(ada, collection, [turn % 2 ? letter : box], { position: 1 }));
  ok(await ada.delete(deleted.path));
});

test('an archival package moved to a second repository has the same bytes, history, rights and relations', async () => {
  const second = await secondRepository();
  const bytes = await packageOf(collection);
  expectProblem(await second.as('ada').post('bags', bytes), 403, 'forbidden', /archival package/);
  const receipt = ok(await second.admin.post('bags', bytes)).body;
  const pids = receipt.objects.map(({ pid }) => pid);
  expect(receipt).toMatchObject({ pid: collection.pid, package: 'archival', warnings: [] });
  expect(pids).toHaveLength(8);

  const inventory = (where, pid) => readStored(join(objectFolder(where, pid), 'inventory.json')).toString();
  for (const pid of pids) expect(inventory(second, pid)).toBe(inventory(server, pid));
  for (const caller of ['ada', 'bob'])
    expect(await survey(second.as(caller), pids)).toEqual(await survey(server.as(caller), pids));
  expect(await survey(second.visitor, pids)).toEqual(await survey(server.visitor, pids));
  expect(await membersOf(second.admin, collection)).toEqual([box.pid, letter.pid]);
  const story = async (client) => (await client.get(`${letter.path}/oais/provenance`)).body.events;
  expect(await story(second.admin)).toEqual([
    ...(await story(ada)),
    expect.objectContaining({ type: 'transfer', agent: 'admin' }),
  ]);
  expect(String((await unzip(bytes))[`data/${letter.pid.replace(':', '_')}/premis.xml`])).toContain(
    'Corrected',
  );
  expect((await second.admin.get(`events?pid=${letter.pid}`)).body.items).toMatchObject([
    { type: 'object.created', time: receipt.received },
  ]);

  const again = ok(await second.admin.post('bags', bytes)).body;
  expect(again.objects.map(({ wasHere }) => wasHere)).toEqual(pids.map(() => true));
  const { pid } = await second.admin.deposit({ title: 'New', collection: collection.pid });
  expect(pids).not.toContain(pid);
  expect(
    ok(await server.admin.post('bags', await packageOf(letter, second.admin))).body.objects[0],
  ).toMatchObject({ pid: letter.pid, wasHere: true });
  ok(await ada.patch(codebook.path, { label: 'Changed since' }));
  expectProblem(await second.admin.post('bags', await packageOf(codebook)), 409, 'conflict', /later changes/);
  await second.expectSound();
  await second.stop();
});

test('where its PIDs mean other objects, it gets new ones on request, and nothing closed becomes open', async () => {
  outsider = await ada.deposit({ title: 'Outsider' });
  foreign = await bob.deposit({ title: "Bob's" });
  await relate(letter, 'references', outsider);
  ok(await addMembers(ada, collection, [foreign]));
  const hidden = await ada.deposit({
    title: 'Draft box',
    model: 'Container',
    state: 'Inactive',
    file: file('inside'),
  });
  const [inside] = await membersOf(ada, hidden);

  const second = await secondRepository();
  await second.admin.deposit({
    title: 'Strangers',
    model: 'Container',
    file: Array.from({ length: 14 }, () => file('x')),
  });
  const bytes = await packageOf(collection);
  expect(String((await unzip(bytes))['withheld.txt'])).toContain(`${foreign.pid}\t`);
  const before = footprint(second);
  expectProblem(await second.admin.post('bags', bytes), 409, 'conflict', /pids=new/);
  expect(footprint(second)).toEqual(before);

  const { objects, warnings } = ok(await second.admin.post('bags?pids=new', bytes)).body;
  const now = ({ pid }) => objects.find(({ source }) => source === pid).pid;
  const moved = { path: `objects/${now(letter)}` };
  expect(await membersOf(second.admin, { path: `objects/${now(collection)}` })).toEqual([
    now(box),
    now(letter),
  ]);
  const relations = (await second.admin.get(`${moved.path}/relations?direction=outbound`)).body.items;
  expect(relations.map(({ object }) => object)).toEqual([
    now(rules),
    now(codebook),
    `${server.url}/${outsider.pid}`,
    now(collection),
  ]);
  expect((await second.admin.get(`${moved.path}/oais/network`)).body.objects[1].pid).toBe(now(codebook));
  expect((await second.admin.get(`${moved.path}/datastreams/OCTETS?version=1`)).text).toBe('first');
  expect([
    await second.visitor.status(`${moved.path}/datastreams/OCTETS`),
    await second.as('bob').status(`${moved.path}/datastreams/OCTETS`),
  ]).toEqual([401, 200]);
  expect(warnings).toHaveLength(2);

  const alone = ok(
    await second.admin.post('bags?pids=new&owner=bob', await packageOf({ path: `objects/${inside}` })),
  ).body;
  expect((await second.admin.get(`objects/${alone.pid}`)).body).toMatchObject({
    state: 'Inactive',
    access: 'restricted',
    owner: 'bob',
  });
  const reunited = ok(await second.admin.post('bags?pids=new', await packageOf(hidden))).body;
  expect(reunited.warnings).toEqual([`${alone.pid} is here already, and stays Inactive.`]);
  expect((await second.admin.get(`objects/${alone.pid}/relations`)).body.items).toMatchObject([
    { name: 'memberOf', object: reunited.pid },
  ]);
  await second.expectSound();
  await second.stop();
});

test('a package that is a valid bag but was tampered with is refused', async () => {
  const files = await unzip(await packageOf(codebook));
  const path = Object.keys(files).find((name) => name.endsWith(hash('codes')));
  const manifest = String(files['manifest-sha512.txt']).replace(`${hash('codes')}  `, `${hash('other')}  `);
  const tampered = {
    ...files,
    [path]: 'other',
    'manifest-sha512.txt': manifest,
    'tagmanifest-sha512.txt': undefined,
  };
  expectProblem(
    await server.admin.post('bags', await zipOf(tampered)),
    422,
    'invalid-bag',
    /not what its inventory says/,
  );
});
