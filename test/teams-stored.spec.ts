import { expectProblem, file, ok } from './harness/client.js';
import { InProcessServer } from './harness/in-process-server.js';
import { allOf, depositMany, membersOf, pidsOf } from './harness/lists.js';
import { RESTRICTED } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';
import { flipByte, loseIndex, readStored, storedFile } from './harness/store.js';
import {
  addTeam,
  expectCause,
  grant,
  homeOf,
  PRIVATE,
  review,
  statusesOf,
  teamServer,
} from './harness/teams.js';

const { server, visitor, admin, ada, bob, viewer, contributor, editor, curator } = teamServer();
const formatOf = (pid) => JSON.parse(readStored(storedFile(server, pid, 'object.json'))).format;

test('only what an older release would misread is in format 2', async () => {
  const object = await ada.deposit({ title: 'Plain', rights: RESTRICTED, accessRequests: 'true' });
  const home = await ada.deposit({ title: 'Home', model: 'Collection' });
  const { path, pid } = object;
  const changes = [
    [() => ada.put(`${path}/rights`, PRIVATE), () => ada.put(`${path}/rights`, RESTRICTED)],
    [() => admin.put(`${path}/hold`, { reason: 'Court' }), () => admin.delete(`${path}/hold`)],
    [() => ada.patch(path, { home: home.pid }), () => ada.patch(path, { home: null })],
    [() => grant(ada, object, { user: 'bob', role: 'viewer' }), () => grant(ada, object)],
  ];
  for (const [use, stopUsing] of changes) {
    ok(await use());
    expect([formatOf(pid), formatOf(home.pid)]).toEqual([2, 1]);
    ok(await stopUsing());
    expect(formatOf(pid)).toBe(1);
  }
});

test('so are the members that such a Container hides, at any depth', async () => {
  const inner = await ada.deposit({ title: 'Inner', model: 'Container', file: file('page') });
  const [page] = await membersOf(ada, inner);
  const outer = await ada.deposit({
    title: 'Outer',
    model: 'Container',
    members: JSON.stringify([inner.pid]),
  });
  await grant(ada, outer, { user: 'bob', role: 'viewer' });
  expect([inner.pid, page].map(formatOf)).toEqual([1, 1]);
  ok(await ada.patch(outer.path, { state: 'Inactive' }));
  const later = await ada.deposit({ file: file('later'), collection: inner.pid });
  expect([inner.pid, page, later.pid].map(formatOf)).toEqual([2, 2, 2]);
  ok(await ada.delete(`${inner.path}/members/${page}`));
  expect(formatOf(page)).toBe(1);
});

describe('grants, homes, reviews and holds', () => {
  let home, thesis, diary, held;
  beforeAll(async () => {
    home = await homeOf(ada, { review: true, agreement: 'Terms' });
    thesis = await contributor.deposit({ title: 'Thesis', home: home.pid });
    ok(await review(contributor, thesis, 'submit', { agreed: true, note: 'Please' }));
    diary = await ada.deposit({
      title: 'Diary',
      home: home.pid,
      rights: { ...PRIVATE, allow: [{ user: 'bob' }] },
    });
    held = await ada.deposit({ title: 'Held', home: home.pid });
    ok(await admin.put(`${held.path}/hold`, { reason: 'Court' }));
  });
  const packageOf = async ({ path }, client = admin) =>
    ok(await client.get(`${path}/bag?package=archival`)).bytes;

  test('survive a rebuild', async () => {
    const answers = () =>
      Promise.all(
        [visitor, bob, viewer, contributor, editor, curator].flatMap((client) =>
          [
            'objects',
            'reviews',
            `${home.path}/members`,
            `${thesis.path}/review`,
            `${diary.path}/access`,
            held.path,
          ].map(async (path) => (await client.get(path)).body),
        ),
      );
    const before = await answers();
    await server.stop();
    loseIndex(server);
    await server.start();
    expect(await answers()).toEqual(before);
  });

  test('travel in a package, where they give nothing to namesakes', async () => {
    const second = await new InProcessServer().start();
    await addTeam(second);
    const { warnings } = ok(await second.admin.post('bags', await packageOf(home))).body;
    expect(warnings).toEqual([expect.stringContaining('hold nothing here')]);
    const namesakes = ['bob', 'viewer', 'editor', 'curator'].map((name) => second.as(name));
    for (const { path } of [thesis, diary])
      expect(await statusesOf(namesakes, path)).toEqual([404, 404, 404, 404]);
    expect(await second.visitor.status(held.path)).toBe(451);
    expect(ok(await second.admin.get(`${thesis.path}/review`)).body).toEqual(
      ok(await admin.get(`${thesis.path}/review`)).body,
    );
    expect(pidsOf(await allOf(second.as('ada'), 'reviews?limit=5'))).toEqual([thesis.pid]);

    const { items } = ok(await admin.get(`${home.path}/grants`)).body;
    expect(ok(await second.admin.get(`${home.path}/grants`)).body).toEqual({ items: [], foreign: items });
    expect((await grant(second.admin, home, items[0])).body).toEqual({
      items: [items[0]],
      foreign: items.slice(1),
    });
    expect(await statusesOf(namesakes, diary.path)).toEqual([404, 200, 404, 404]);
    await second.expectSound();
  });

  test('leave behind a home that does not come along, and join one that has come', async () => {
    const second = await new InProcessServer().start();
    const taken = ok(await second.admin.post('bags?pids=new', await packageOf(thesis))).body;
    expect(taken.warnings).toContainEqual(expect.stringContaining(`The home of ${thesis.pid}`));
    const alone = ok(await second.admin.get(`objects/${taken.pid}`)).body;
    expect([alone.home, alone.state, alone.review.state]).toEqual([undefined, 'Inactive', 'withdrawn']);

    const { pid } = ok(await second.admin.post('bags?pids=new', await packageOf(home))).body;
    const later = await ada.deposit({ title: 'Later', home: home.pid });
    const arrived = ok(await second.admin.post('bags?pids=new', await packageOf(later))).body;
    expect(ok(await second.admin.get(`objects/${arrived.pid}`)).body.home).toBe(pid);
    expect(await membersOf(second.admin, { path: `objects/${pid}` })).toContain(arrived.pid);
  });
});

describe("a handover of a leaver's objects", () => {
  const { server, admin, ada, bob } = suiteServer({ SCRINIUM_AUDIT_DAYS: '0' });

  test('takes them all, goes on after a crash, and names one that is damaged', async () => {
    const [damaged, deleted] = await depositMany(ada, 2);
    const box = await ada.deposit({
      title: 'Box',
      model: 'Container',
      file: Array.from({ length: 120 }, (_, at) => file(`${at}`)),
    });
    ok(await ada.delete(deleted.path));
    const inventory = storedFile(server, damaged.pid, 'object.json');
    flipByte(inventory);
    const handOver = (from, to, client = admin) => client.post(`users/${from}/handover`, { to });
    const state = async () => ok(await admin.get('users/ada/handover')).body;
    expect(await state()).toEqual({ remaining: 123 });
    expectProblem(await handOver('ada', 'bob', bob), 403, 'forbidden');
    expectCause(await handOver('ada', 'cyd'), 400, 'account-unknown');

    expect((await handOver('ada', 'bob')).status).toBe(202);
    await server.stop('SIGKILL');
    await server.start();
    await until(async () =>
      (await admin.get('tasks?kind=handover')).body.items[0].error?.includes(damaged.pid),
    );
    expect(await state()).toEqual({ to: 'bob', remaining: 1 });
    expectCause(await handOver('bob', 'ada'), 409, 'handover-running');

    flipByte(inventory);
    ok(await admin.post('tasks/retry', {}));
    await until(async () => (await state()).to === undefined);
    expect([await state(), ok(await ada.get('users/ada/usage')).body.used]).toEqual([{ remaining: 0 }, 0]);
    expect(ok(await bob.get(box.path)).body).toMatchObject({
      owner: 'bob',
      lastModifiedBy: 'admin',
      version: 2,
    });
    await server.expectSound();
  });
});
