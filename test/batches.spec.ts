import { join } from 'node:path';
import {
  add,
  changeFields,
  ended,
  fieldsOf,
  remove,
  replace,
  runBatch,
  set,
  undo,
} from './harness/batches.js';
import { expectProblem, file, ok } from './harness/client.js';
import { addMembers, allOf, depositMany, membersOf, pidsOf } from './harness/lists.js';
import { clientSettings, reportOf, writeFiles } from './harness/moving.js';
import { TestServer, until } from './harness/server.js';
import { loseIndex } from './harness/store.js';
import { expectCause, homeOf, teamServer } from './harness/teams.js';

const { server, visitor, admin, ada, bob, editor } = teamServer(new TestServer());
const read = async ({ pid }, part = '') => ok(await admin.get(`objects/${pid}${part}`)).body;
const textsOf = async (object, field) => (await fieldsOf(admin, object))[field].map(({ text }) => text);
const outcomesOf = ({ items }) => items.map(({ outcome, error }) => error?.cause ?? error?.code ?? outcome);

test('a preview changes nothing; the batch checks each object, and goes on after a failure', async () => {
  const fields = { agent: [{ given: 'Given', family: 'Familly', role: 'pht' }], keyword: ['batchmarker'] };
  const [one, two] = await depositMany(ada, 2, { fields });
  const right = await ada.deposit({ title: 'Right', fields: { keyword: ['batchmarker'] } });
  const foreign = await bob.deposit({ title: 'Foreign', fields });
  const hidden = await bob.deposit({ title: 'Secret', fields, state: 'Inactive' });
  const changes = [replace('agent', 'Familly', 'Family')];
  const preview = await runBatch(ada, { query: { q: 'batchmarker' } }, changes, { dryRun: true });
  expect(preview).toMatchObject({ state: 'done', matched: 4, changed: 2, unchanged: 1, failed: 1, opens: 0 });
  expect(preview.items.find(({ pid }) => pid === one.pid)).toMatchObject({
    before: { agent: [{ family: 'Familly' }] },
    after: { agent: [{ family: 'Family', role: 'pht' }] },
  });
  expect((await read(one)).version).toBe(1);
  expectProblem(await ada.post(`batches/${preview.id}/undo`), 409, 'conflict', /preview/);

  const batch = await runBatch(ada, [foreign, one, hidden, right, two], changes);
  expect(outcomesOf(batch)).toEqual(['forbidden', 'changed', 'not-found', 'unchanged', 'changed']);
  expect(JSON.stringify(batch)).not.toContain('Secret');
  expect((await read(two, '/versions')).items.map(({ message }) => message)).toContain(
    `Changed agent (batch ${batch.id})`,
  );
  expect(pidsOf((await ada.get(`batches/${batch.id}?only=failed`)).body.items)).toEqual(
    pidsOf([foreign, hidden]),
  );
  expect((await ada.get('batches')).body.items.map(({ id }) => id)).toEqual([batch.id]);
  for (const answer of [await bob.get(`batches/${batch.id}`), await bob.post(`batches/${batch.id}/undo`)])
    expectProblem(answer, 404, 'not-found');
  expect((await runBatch(ada, { batch: preview.id }, changes)).unchanged).toBe(3);
});

test.each([
  [add('nothing', 'a'), 400],
  [add('created', '1931-02-31'), 400],
  [set('state', 'Gone'), 400],
  [add('owner', 'bob'), 400],
  [set('owner', 'bob'), 403],
  [set('home', 'o:999999'), 404],
])('%j is refused before it starts', async (change, status) => {
  expect((await ada.post('batches', { select: { pids: [] }, changes: [change] })).status).toBe(status);
});

test('an undo takes back only the batch, keeps later edits, lists what it left, and survives a rebuild', async () => {
  const objects = await depositMany(ada, 4, {
    fields: { keyword: ['old', 'stays'], agent: [{ family: 'Familly' }] },
  });
  const [untouched, beside, within, against] = objects;
  const changes = [
    remove('keyword', 'old'),
    add('shelfmark', 'B 4'),
    replace('agent', 'illy', 'ily'),
    set('title', 'Same'),
  ];
  const batch = await runBatch(ada, objects, changes);
  ok(await changeFields(admin, beside, add('keyword', 'later')));
  ok(await changeFields(admin, within, set('agent', { given: 'Given' })));
  ok(await changeFields(admin, against, set('title', 'Better')));
  // Somebody else's message does not make a version part of the batch.
  const forged = await bob.deposit({ title: 'Forged', message: `Deposited (batch ${batch.id})` });
  await server.stop();
  await loseIndex(server);
  await server.start();

  const undone = await undo(ada, batch);
  expect(undone).toMatchObject({ kind: 'undo', undoes: batch.id, matched: 4, changed: 4, kept: 1 });
  expect(undone.items.find(({ kept }) => kept)).toMatchObject({ pid: against.pid, kept: ['title'] });
  expect(await read(untouched)).toMatchObject({
    label: 'Item 1',
    datastreams: [{ digest: untouched.datastreams[0].digest }],
  });
  expect([await textsOf(beside, 'keyword'), (await read(beside)).label]).toEqual([
    ['old', 'stays', 'later'],
    'Item 2',
  ]);
  expect((await fieldsOf(ada, within)).agent).toMatchObject([{ given: 'Given', family: 'Familly' }]);
  expect([await textsOf(against, 'title'), await textsOf(against, 'shelfmark')]).toEqual([['Better'], []]);
  expect((await read(forged)).state).toBe('Active');
  expect((await undo(ada, batch)).changed).toBe(0);
  await undo(ada, undone);
  expect(await textsOf(untouched, 'shelfmark')).toEqual(['B 4']);
});

test('what would become public is told first, and an undo opens nothing unasked', async () => {
  const open = await ada.deposit({ file: file('open') });
  const closed = await ada.deposit({
    file: file('closed'),
    rights: { access: 'restricted', allow: [{ user: 'bob' }] },
  });
  const draft = await ada.deposit({ file: file('draft'), state: 'Inactive' });
  const all = [open, closed, draft];
  const opensOf = ({ items }) => items.map(({ opens = false }) => opens);
  expect(opensOf(await runBatch(ada, all, [set('rights', 'open')], { dryRun: true }))).toEqual([
    false,
    true,
    false,
  ]);
  expect(opensOf(await runBatch(ada, all, [set('state', 'Active')], { dryRun: true }))).toEqual([
    false,
    false,
    true,
  ]);

  const batch = await runBatch(ada, all, [set('rights', 'private')]);
  expect([await visitor.status(open.path), await bob.status(`${closed.path}/datastreams/OCTETS`)]).toEqual([
    404, 200,
  ]);
  expect(await undo(ada, batch, { dryRun: true })).toMatchObject({ changed: 3, opens: 2 });
  expect(outcomesOf(await undo(ada, batch)).sort()).toEqual([
    'changed',
    'undo-would-open',
    'undo-would-open',
  ]);
  expect(await visitor.status(open.path)).toBe(404);
  expect(await undo(ada, batch, { mayOpen: true })).toMatchObject({ changed: 2, opens: 2 });
  expect(await Promise.all(all.map(({ path }) => visitor.status(`${path}/datastreams/OCTETS`)))).toEqual([
    200, 401, 404,
  ]);
});

test('homes, collections, owners and states change and change back, by those who may', async () => {
  const [first, second] = [await homeOf(ada), await homeOf(ada)];
  const list = await ada.deposit({ title: 'List', model: 'Collection' });
  const objects = await depositMany(ada, 2, { home: first.pid });
  const box = await ada.deposit({ title: 'Box', model: 'Container', file: file('page'), home: first.pid });
  const [page] = await membersOf(ada, box);
  ok(await addMembers(ada, second, [objects[0]]));
  const lists = () =>
    Promise.all([first, second, list].map(async (one) => (await membersOf(admin, one)).sort()));
  const before = await lists();

  // An editor edits, and no batch lets them publish, open or share.
  for (const change of [set('state', 'Inactive'), set('rights', 'restricted'), set('home', second.pid)])
    expect(outcomesOf(await runBatch(editor, objects, [change]))).toEqual(['forbidden', 'forbidden']);
  expectProblem(
    await editor.post('batches', { select: { pids: [] }, changes: [add('collection', list.pid)] }),
    403,
    'forbidden',
  );

  const changes = [set('home', second.pid), add('collection', list.pid), set('owner', 'bob')];
  const batch = await runBatch(admin, { query: { collection: first.pid } }, changes);
  const moved = pidsOf([...objects, box]).sort();
  expect([await lists(), (await read({ pid: page })).owner]).toEqual([[[], moved, moved], 'bob']);
  expect(await undo(admin, batch)).toMatchObject({ failed: 0, kept: 0 });
  expect([await lists(), (await read({ pid: page })).owner, (await read(box)).home]).toEqual([
    before,
    'ada',
    first.pid,
  ]);

  const others = await runBatch(
    ada,
    [await bob.deposit({ title: 'Listed' }), list],
    [add('collection', list.pid)],
  );
  expect(outcomesOf(others)).toEqual(['changed', 'member-cycle']);
  await undo(ada, others);
  const deletion = await runBatch(ada, objects, [set('state', 'Deleted')]);
  expect(await visitor.status(objects[0].path)).toBe(410);
  await undo(ada, deletion, { mayOpen: true });
  expect(await lists()).toEqual(before);
});

test('an undo gives nobody the identifier of another, revives no replaced licence, and is done once', async () => {
  const fields = { agent: ['First Name'], licence: ['CC BY 4.0'] };
  const object = await ada.deposit({ title: 'Any', fields });
  const list = await ada.deposit({ title: 'List', model: 'Collection' });
  const batch = await runBatch(
    ada,
    [object],
    [remove('agent'), add('agent', 'Another'), remove('licence'), add('keyword', 'q')],
  );
  const listing = await runBatch(ada, [object], [add('collection', list.pid)]);
  ok(
    await changeFields(
      ada,
      object,
      set('agent', { orcid: '0000-0002-1825-0097' }),
      set('licence', 'CC BY-NC 4.0'),
    ),
  );
  expect((await undo(ada, batch)).items[0].kept.sort()).toEqual(['agent', 'licence']);
  await undo(ada, listing);
  expect(await fieldsOf(ada, object)).toMatchObject({
    agent: [{ name: 'Another' }],
    licence: [{ text: expect.stringContaining('by-nc') }],
    keyword: [],
  });

  ok(await changeFields(ada, object, add('keyword', 'q')));
  ok(await addMembers(ada, list, [object]));
  expect([(await undo(ada, batch)).changed, (await undo(ada, listing)).changed]).toEqual([0, 0]);
});

test('an undo lets no reader and no team back in unasked', async () => {
  const home = await homeOf(ada);
  const object = await ada.deposit({
    title: 'Any',
    home: home.pid,
    rights: { access: 'private', allow: [{ user: 'bob' }] },
  });
  for (const [change, client] of [
    [set('rights', { access: 'private', allow: [] }), bob],
    [set('home', null), editor],
  ]) {
    const batch = await runBatch(ada, [object], [change]);
    expect([outcomesOf(await undo(ada, batch)), await client.status(object.path)]).toEqual([
      ['undo-would-open'],
      404,
    ]);
    await undo(ada, batch, { mayOpen: true });
    expect(await client.status(object.path)).toBe(200);
  }
});

test('a member that has changed with its Container still gets its own changes', async () => {
  const box = await ada.deposit({ title: 'Box', model: 'Container', file: file('page') });
  const [pid] = await membersOf(ada, box);
  // These put the member into a later commit.
  const absent = Array.from({ length: 30 }, (_, at) => ({ pid: `absent:${at}` }));
  const batch = await runBatch(
    admin,
    [box, ...absent, { pid }],
    [set('owner', 'editor'), add('keyword', 'own')],
  );
  expect([batch.changed, await textsOf({ pid }, 'keyword')]).toEqual([2, ['own']]);
  await undo(admin, batch);
  expect([(await read({ pid })).owner, await textsOf({ pid }, 'keyword')]).toEqual(['ada', []]);
});

test('an undo takes an object out of the Container that a run made for it', async () => {
  const run = { batch: 'boxes', run: 'a-run-of-two-rows' };
  const send = async (cells) => ok(await ada.post('sheets/rows', { ...run, cells })).body;
  const loose = await ada.deposit({ file: file('loose') });
  const box = await send({ title: 'New box', model: 'Container' });
  await send({ pid: loose.pid, container: box.pid });
  ok(await ada.delete(`objects/${box.pid}`));
  expect(await undo(ada, { id: run.run }, { mayOpen: true })).toMatchObject({ failed: 0 });
  expect(await visitor.status(`${loose.path}/datastreams/OCTETS`)).toBe(200);
});

test('a run of ingest is undone in one step, and can then be run anew', async () => {
  const settings = clientSettings(server);
  const folder = writeFiles({ 'a.txt': 'a', 'Inner/b.txt': 'b', 'Inner/c.txt': 'c' });
  const run = await reportOf(['ingest', folder, '--collections'], settings);
  const kept = run.of('Inner/c.txt');
  const sheet = `Nr,Caption,Taken at\n${run.of('a.txt').pid},Wrong,Wien\n,New,Linz\n`;
  const flags = ['--map', 'Nr=pid', '--map', 'Caption=title', '--map', 'Taken at=place'];
  const second = await reportOf(
    ['ingest', join(writeFiles({ 'sheet.csv': sheet }), 'sheet.csv'), ...flags],
    settings,
  );
  expect(second.summary).toMatchObject({ created: 1, updated: 1 });
  expect((await ada.get(`batches/${second.batch}`)).body).toMatchObject({ kind: 'ingest', changed: 2 });
  expect((await reportOf(['undo', second.batch], settings)).summary.updated).toBe(2);
  expect([(await read(run.of('a.txt'))).label, await textsOf(run.of('a.txt'), 'place')]).toEqual([
    'a.txt',
    [],
  ]);

  ok(await changeFields(ada, kept, add('keyword', 'described since')));
  const undone = await undo(ada, { id: run.batch });
  expect(undone).toMatchObject({ matched: 4, changed: 2, kept: 2 });
  expect(await Promise.all(run.items.map(({ pid }) => visitor.status(`objects/${pid}`)))).toEqual(
    run.items.map((item) => ([kept, run.of('Inner/')].includes(item) ? 200 : 410)),
  );
  expect((await reportOf(['ingest', folder, '--collections'], settings)).summary).toMatchObject({
    created: 2,
    unchanged: 2,
  });
});

test('killed halfway, a batch ends with each object changed once; stopped, it can be undone', async () => {
  const count = 150;
  const objects = await Promise.all(Array.from({ length: count }, () => bob.deposit({ title: 'x' })));
  const last = ok(await bob.get('batches?limit=1')).body.total;
  // Applied twice, this change would show.
  const request = { select: { pids: pidsOf(objects) }, changes: [replace('title', 'x', 'xx')] };
  const latest = async () => (await bob.get('batches?limit=1')).body;
  const underWay = async (total) => {
    void bob.post('batches', request).catch(() => undefined);
    let page;
    await until(async () => (page = await latest()).total === total && page.items[0].changed > 0);
    expect(page.items[0].state).toBe('running');
    return page.items[0];
  };
  const { id } = await underWay(last + 1);
  await server.stop('SIGKILL');
  await server.start();
  expect(await ended(bob, await bob.get(`batches/${id}`))).toMatchObject({
    state: 'done',
    changed: count,
    failed: 0,
  });
  const states = async () =>
    new Set(
      (await allOf(bob, 'objects?owner=bob&limit=1000'))
        .filter(({ label }) => /^x+$/.test(label))
        .map(({ label }) => label),
    );
  expect(await states()).toEqual(new Set(['xx']));

  const running = await underWay(last + 2);
  expectCause(await bob.post(`batches/${running.id}/undo`), 409, 'batch-running');
  const stopped = ok(await bob.post(`batches/${running.id}/stop`)).body;
  expect([stopped.state, stopped.error.cause]).toEqual(['failed', 'batch-stopped']);
  await undo(bob, stopped);
  expect(await states()).toEqual(new Set(['xx']));
  await server.expectSound();
});
