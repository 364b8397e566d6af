import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { objectPath } from '@scrinium/ocfl';
import fc from 'fast-check';
import { expectProblem, file, form, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { addMembers, depositMany, membersOf, pidsOf } from './harness/lists.js';
import { markedPicture, record, RESTRICTED, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import { archiveOf, footprint, loseIndex, storedFilesIn } from './harness/store.js';

const SCRINIUM_MODELS = temporaryFolder();
writeFileSync(
  join(SCRINIUM_MODELS, 'Diptych.yaml'),
  'id: Diptych\nextends: Container\nmembers:\n  - { models: [Picture], occurs: 2 }\n',
);
const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_MODELS });
const png = file(await markedPicture().png().toBuffer(), 'scan.png');
const collection = (fields = {}, owner = ada) =>
  owner.deposit({ title: 'Maps', model: 'Collection', ...fields });
const container = (fields = {}) => ada.deposit({ title: 'Box', model: 'Container', ...fields });
const xml = { 'Content-Type': 'text/xml' };

describe.each(['Collection', 'Container'])('a %s', (model) => {
  test('takes, moves, reorders and drops members', async () => {
    const list = await ada.deposit({ title: 'List', model });
    const [a, b, c, d, e] = await depositMany(ada, 5);
    const expectOrder = async (...order) => expect(await membersOf(visitor, list)).toEqual(pidsOf(order));

    expect(ok(await addMembers(ada, list, [c, a, b, a])).body).toEqual({ total: 3 });
    ok(await addMembers(ada, list, [c, d]));
    await expectOrder(c, a, b, d);
    ok(await addMembers(ada, list, [e], { position: 2 }));
    await expectOrder(c, e, a, b, d);
    ok(await addMembers(ada, list, [c], { position: 4 }));
    await expectOrder(e, a, b, c, d);
    ok(await addMembers(ada, list, [e], { position: 99 }));
    ok(await ada.put(`${list.path}/members`, { members: pidsOf([d, b]) }));
    await expectOrder(d, b, a, c, e);
    expect((await ada.delete(`${list.path}/members/${a.pid}`)).status).toBe(204);
    await expectOrder(d, b, c, e);
    expect(await visitor.status(a.path)).toBe(200);
    expect(pidsOf((await visitor.get(`${b.path}/collections`)).body.items)).toEqual([list.pid]);
    expect((await visitor.get(`${a.path}/collections`)).body.total).toBe(0);
  });

  test('nests, but never in a circle', async () => {
    const [top, middle, bottom] = await depositMany(ada, 3, { model });
    const answers = await Promise.all([
      addMembers(ada, top, [middle]),
      addMembers(ada, middle, [bottom]),
      addMembers(ada, bottom, [top]),
    ]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 422]);
    expectProblem(await addMembers(ada, top, [top]), 422, 'invalid-relation', /cycle/);
  });

  test('a refused change names its cause and changes nothing', async () => {
    const [a, b] = await depositMany(ada, 2);
    const list = await ada.deposit({ title: 'List', model, members: JSON.stringify([a.pid]) });
    const hidden = await bob.deposit({ title: 'Draft', state: 'Inactive' });
    const before = footprint(server);
    for (const pid of ['o:99999', hidden.pid])
      expectProblem(await addMembers(ada, list, [b, { pid }]), 422, 'invalid-member', `no object ${pid}`);
    const reorder = (...members) => ada.put(`${list.path}/members`, { members: pidsOf(members) });
    expectProblem(await reorder(a, a), 422, 'invalid-member', /twice/);
    expectProblem(await reorder(b), 422, 'invalid-member', /no member/);
    expectProblem(await ada.delete(`${list.path}/members/${b.pid}`), 404, 'not-found');
    expectProblem(await addMembers(bob, list, [b]), 403, 'forbidden');
    expectProblem(await addMembers(visitor, list, [b]), 401, 'unauthenticated');
    expectProblem(await addMembers(ada, a, [b]), 422, 'invalid-member', /Only Collections and Containers/);
    expect(footprint(server)).toEqual(before);
  });
});

test("a Collection takes anybody's objects and passes on no rights; a Container does the opposite", async () => {
  const [own, other] = [await ada.deposit({ file: png }), await bob.deposit({ file: png })];
  ok(await addMembers(ada, await collection({ rights: RESTRICTED }), [own, other]));
  expect(await visitor.status(`${own.path}/datastreams/OCTETS`)).toBe(200);
  expect((await bob.get(other.path)).body.version).toBe(1);

  const box = await container({ rights: RESTRICTED });
  expectProblem(await addMembers(ada, box, [other]), 403, 'forbidden');
  ok(await addMembers(ada, box, [own]));
  expect(await visitor.status(`${own.path}/datastreams/OCTETS`)).toBe(401);
  ok(await ada.delete(`${box.path}/members/${own.pid}`));
  expect(await visitor.status(`${own.path}/datastreams/OCTETS`)).toBe(200);
});

test('lists, totals and generated datastreams show each caller only what they may see', async () => {
  const [open, deleted, purged] = await depositMany(ada, 3);
  const adas = await ada.deposit({ title: 'Draft', state: 'Inactive' });
  const bobs = await bob.deposit({ title: 'To be withdrawn' });
  const enclosed = await ada.deposit({ title: 'Enclosed' });
  const box = await container({ members: JSON.stringify([enclosed.pid]) });
  const list = await collection();
  ok(await addMembers(ada, list, [adas, bobs, deleted, open, purged, enclosed]));
  ok(await bob.patch(bobs.path, { state: 'Inactive' }));
  ok(await ada.patch(box.path, { state: 'Inactive' }));
  ok(await ada.delete(deleted.path));
  ok(await admin.delete(`${purged.path}?purge=true`));

  for (const [client, seen] of [
    [visitor, [open]],
    [bob, [bobs, open]],
    [ada, [adas, open, enclosed]],
    [admin, [adas, bobs, open, enclosed]],
  ]) {
    expect(await membersOf(client, list, 1)).toEqual(pidsOf(seen));
    for (const id of ['COLLECTIONORDER', 'RELS-EXT']) {
      const { text } = ok(await client.get(`${list.path}/datastreams/${id}`));
      expect(text.match(/\bo:\d+/g).filter((pid) => pid !== list.pid)).toEqual(pidsOf(seen));
    }
  }
  ok(await ada.patch(box.path, { state: 'Active' }));
  expect(await membersOf(visitor, list)).toEqual(pidsOf([open, enclosed]));
});

test('a change made from a stale list is refused, and changes made at once are all kept', async () => {
  const [list, objects] = [await collection(), await depositMany(ada, 12)];
  const { etag } = (await ada.get(`${list.path}/members`)).headers;
  await Promise.all(objects.map(async (one) => ok(await addMembers(ada, list, [one]))));
  expect((await membersOf(ada, list)).sort()).toEqual(pidsOf(objects).sort());
  const reorder = (tag) => ada.put(`${list.path}/members`, { members: pidsOf(objects) }, { 'If-Match': tag });
  expectProblem(await reorder(etag), 412, 'precondition-failed');
  ok(await reorder((await ada.get(`${list.path}/members`)).headers.etag));
});

test('COLLECTIONORDER and RELS-EXT can be written back', async () => {
  const [a, b, c, other] = await depositMany(ada, 4);
  const list = await collection({ members: JSON.stringify(pidsOf([a, b, c])) });
  const order = `<collection_order xmlns="http://phaidra.univie.ac.at/XML/collection_order/V1.0">
    <member pos="10">${a.pid}</member><member pos="2">${c.pid}</member><member pos="1">${b.pid}</member></collection_order>`;
  ok(await ada.put(`${list.path}/datastreams/COLLECTIONORDER`, order, xml));
  expect(await membersOf(visitor, list)).toEqual(pidsOf([b, c, a]));

  const path = `${list.path}/datastreams/RELS-EXT`;
  const { text } = await ada.get(path);
  expect(text).toContain('rdf:resource="info:fedora/cmodel:Collection"');
  const before = footprint(server);
  ok(await ada.put(path, text, xml));
  expect(footprint(server)).toEqual(before);
  const reference = `<references xmlns="http://purl.org/dc/terms/" rdf:resource="info:fedora/${c.pid}"/>`;
  const edited = text.replace(`/${c.pid}"`, `/${other.pid}"`).replace('</rdf:Description>', `${reference}$&`);
  ok(await ada.put(path, edited, xml));
  expect(await membersOf(visitor, list)).toEqual(pidsOf([b, a, other]));
  expect((await visitor.get(`${c.path}/relations`)).body.total).toBe(1);
  expectProblem(await ada.put(path, '<rdf/>', xml), 422, 'invalid-datastream');
});

describe('one deposit', () => {
  test('makes a Container with a member for each file', async () => {
    const list = await collection();
    const box = await container({ file: [png, file(wav(), 'tone.wav')], collection: list.pid });
    const { items } = (await visitor.get(`${box.path}/members`)).body;
    expect(items).toMatchObject([
      { label: 'scan.png', model: 'Picture' },
      { label: 'tone.wav', model: 'Audio' },
    ]);
    expect((await visitor.get(`objects/${items[1].pid}/datastreams/OCTETS`)).bytes).toEqual(wav());
    expect(await membersOf(visitor, list)).toEqual([box.pid]);
  });

  test("takes PHAIDRA's compound record, and gives each file its own part of it", async () => {
    const parts = {
      container: record('Album'),
      member_foo: record('Track 2'),
      member_bar: record('Track 1'),
    };
    const metadata = { metadata: { 'json-ld': parts } };
    const box = await ada.deposit({ metadata, member_bar: file(wav(0.2)), member_foo: file(wav()) });
    expect(box).toMatchObject({ model: 'Container', label: 'Album' });
    const { items } = (await visitor.get(`${box.path}/members`)).body;
    expect(items.map(({ label }) => label)).toEqual(['Track 1', 'Track 2']);
    expect((await visitor.get(`objects/${items[0].pid}/datastreams/OCTETS`)).bytes).toEqual(wav(0.2));
  });

  test('is all or nothing', async () => {
    const foreign = await collection({}, bob);
    const before = footprint(server);
    const deposit = (fields) => ada.post('objects', form({ title: 'Book', model: 'Book', ...fields }));
    expectProblem(
      await deposit({ file: [png, file(wav(), 'tone.wav')] }),
      422,
      'model-violation',
      /tone\.wav/,
    );
    expectProblem(await deposit({ file: [png, png], collection: foreign.pid }), 403, 'forbidden');
    const metadata = { container: record('Book'), member_a: { 'dce:title': [{ '@value': [] }] } };
    expectProblem(await deposit({ metadata, member_a: png }), 422, 'invalid-datastream');
    expect(footprint(server)).toEqual(before);
  });

  test('of a draft hides its members until it is published', async () => {
    const book = await container({ model: 'Book', state: 'Inactive', file: png });
    const [page] = (await ada.get(`${book.path}/members`)).body.items;
    expect([page.model, await visitor.status(`objects/${page.pid}`)]).toEqual(['Page', 404]);
    ok(await ada.patch(book.path, { state: 'Active' }));
    expect(await visitor.status(`objects/${page.pid}/datastreams/OCTETS`)).toBe(200);
  });
});

describe("a model's rules", () => {
  test('for members say which, and how many an Active object has', async () => {
    const [left, right, third] = await depositMany(ada, 3, { file: png });
    const pair = await ada.deposit({ title: 'Pair', model: 'Diptych', state: 'Inactive' });
    const sound = await ada.deposit({ file: file(wav()) });
    expectProblem(await addMembers(ada, pair, [sound]), 422, 'model-violation', /must be: Picture/);
    ok(await addMembers(ada, pair, [left]));
    expectProblem(await ada.patch(pair.path, { state: 'Active' }), 422, 'model-violation', /member/);
    ok(await addMembers(ada, pair, [right]));
    ok(await ada.patch(pair.path, { state: 'Active' }));
    expectProblem(await addMembers(ada, pair, [third]), 422, 'model-violation');
    expectProblem(await ada.delete(`${pair.path}/members/${left.pid}`), 422, 'model-violation');
  });

  test('hold a DomsObject to its rights and a collection', async () => {
    const [list, policy] = [await collection(), await ada.deposit({ title: 'Policy', model: 'Rights' })];
    const rights = (target) => JSON.stringify([{ predicate: 'hasRights', object: target.pid }]);
    const deposit = (fields) => ada.post('objects', form({ title: 'Tape', model: 'DomsObject', ...fields }));
    expectProblem(await deposit({ collection: list.pid }), 422, 'model-violation', /hasRights/);
    expectProblem(await deposit({ relations: rights(policy) }), 422, 'model-violation', /1 collection/);
    expect((await deposit({ relations: rights(list), collection: list.pid })).status).toBe(422);
    const { pid } = ok(await deposit({ relations: rights(policy), collection: list.pid })).body;
    expectProblem(await ada.delete(`${list.path}/members/${pid}`), 422, 'model-violation');
    await collection({ members: JSON.stringify([pid]) });
    ok(await ada.delete(`${list.path}/members/${pid}`));
  });

  test('give a PhysicalObject no file', async () => {
    const deposit = (fields) =>
      ada.post('objects', form({ title: 'Reel', model: 'PhysicalObject', ...fields }));
    ok(await deposit({}));
    expectProblem(await deposit({ file: png }), 422, 'model-violation', /OCTETS/);
  });
});

test('any run of changes gives the order that an array would, also after a reindex', async () => {
  const [list, objects] = [await collection(), await depositMany(ada, 12)];
  const change = fc.tuple(
    fc.constantFrom('add', 'move', 'move', 'reorder', 'remove'),
    fc.shuffledSubarray(pidsOf(objects), { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 1, max: 13 }),
  );
  let order = [];
  // Enough to fill several logs.
  for (const [kind, pids, position] of fc.sample(change, { numRuns: 130, seed: 4 })) {
    const [known, others] = [
      pids.filter((pid) => order.includes(pid)),
      order.filter((pid) => !pids.includes(pid)),
    ];
    if (kind === 'add') {
      ok(await ada.post(`${list.path}/members`, { members: pids }));
      order = [...new Set([...order, ...pids])];
    } else if (kind === 'move') {
      ok(await ada.post(`${list.path}/members`, { members: pids, position }));
      order = others.toSpliced(position - 1, 0, ...pids);
    } else if (kind === 'reorder' && known.length > 0) {
      ok(await ada.put(`${list.path}/members`, { members: known }));
      order = [...known, ...others];
    } else {
      for (const pid of known) ok(await ada.delete(`${list.path}/members/${pid}`));
      order = others;
    }
    expect(await membersOf(visitor, list, 100)).toEqual(order);
  }
  expect((await ada.get(list.path)).body.version).toBe(1);

  const everyList = async () => {
    const { items } = (await admin.get('objects?limit=1000')).body;
    const holders = items.filter(({ model }) => /Collection|Container|Book|Diptych/.test(model));
    const lists = holders.map(({ pid }) => ({ path: `objects/${pid}` }));
    return Promise.all(lists.flatMap((one) => membersOf(admin, one)));
  };
  const before = await everyList();
  await server.stop();
  await server.expectSound();
  loseIndex(server);
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect(await everyList()).toEqual(before);
  expect(await membersOf(visitor, list)).toEqual(order);
});

test('purging a list removes its logs and keeps its members', async () => {
  const [member] = await depositMany(ada, 1);
  const list = await collection({ members: JSON.stringify([member.pid]) });
  const log = join(archiveOf(server), objectPath(`info:scrinium/members/${list.pid}/1`));
  expect(storedFilesIn(log)).toContain('inventory.json');
  ok(await admin.delete(`${list.path}?purge=true`));
  expect([storedFilesIn(log), existsSync(log)]).toEqual([[], false]);
  expect((await visitor.get(`${member.path}/collections`)).body.total).toBe(0);
});

test("a Container's new owner gets its members too", async () => {
  const box = await container({ file: png });
  const inner = await container({ file: png, collection: box.pid });
  const [[own], [deep]] = [await membersOf(ada, box), await membersOf(ada, inner)];
  ok(await admin.patch(box.path, { owner: 'bob' }));
  for (const pid of [own, inner.pid, deep])
    expect((await visitor.get(`objects/${pid}`)).body.owner).toBe('bob');
  ok(await bob.delete(`${box.path}/members/${own}`));
});
