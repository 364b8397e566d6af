import fc from 'fast-check';
import { file, ok } from '../harness/client.js';
import { allOf, membersOf } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';
import { loseIndex } from '../harness/store.js';

const { server, visitor, admin, ada } = suiteServer();
const IDS = ['OCTETS', 'NOTES', 'notes'];

/** What the repository should hold, by PID. Each object's `versions` are what a restore brings back. */
const model = new Map();
const current = (object) => object.versions.at(-1);
const isLiving = (object) => object.state !== 'Deleted';

/** A change that makes no difference makes no version. */
function change(object, { state = object.state, access = object.access, ...content }) {
  const next = { ...current(object), ...content };
  const sorted = ({ label, files }) => JSON.stringify([label, IDS.map((id) => files[id])]);
  if (state !== object.state || access !== object.access || sorted(next) !== sorted(current(object)))
    object.versions.push(next);
  Object.assign(object, { state, access, wasActive: object.wasActive || state === 'Active' });
}

const without = (list, one) => list.filter((other) => other !== one);
const text = fc.constantFrom('one', 'two', 'Größe 测试');
const id = fc.constantFrom(...IDS.slice(1));

/** Each has its argument, the request, whether the model allows it, and its effect on the model. */
const OPERATIONS = {
  label: [text, (o, label) => ada.patch(o.path, { label }), isLiving, (o, label) => change(o, { label })],
  state: [
    fc.constantFrom('Active', 'Inactive', 'Deleted'),
    (o, state) => ada.patch(o.path, { state }),
    (o, state) => !o.isPurged && (isLiving(o) || state !== 'Deleted'),
    (o, state) => change(o, { state }),
  ],
  rights: [
    fc.constantFrom('open', 'restricted'),
    (o, access) => ada.put(`${o.path}/rights`, { access }),
    isLiving,
    (o, access) => change(o, { access }),
  ],
  put: [
    fc.tuple(fc.constantFrom(...IDS), text),
    (o, [name, bytes]) => ada.put(`${o.path}/datastreams/${name}`, bytes),
    isLiving,
    (o, [name, bytes]) => change(o, { files: { ...current(o).files, [name]: bytes } }),
  ],
  remove: [
    id,
    (o, name) => ada.delete(`${o.path}/datastreams/${name}`),
    (o, name) => isLiving(o) && current(o).files[name] !== undefined,
    (o, name) => change(o, { files: { ...current(o).files, [name]: undefined } }),
  ],
  restore: [
    fc.integer({ min: 1, max: 5 }),
    (o, version) => ada.post(`${o.path}/versions/${version}/restore`),
    (o, version) => isLiving(o) && version <= o.versions.length,
    (o, version) => change(o, o.versions[version - 1]),
  ],
  join: [
    fc.constant(1),
    (o, position) => ada.post(`${o.list.path}/members`, { members: [o.pid], position }),
    isLiving,
    (o) => (o.list.members = [o, ...without(o.list.members, o)]),
  ],
  leave: [
    fc.constant(undefined),
    (o) => ada.delete(`${o.list.path}/members/${o.pid}`),
    (o) => o.list.members.includes(o),
    (o) => (o.list.members = without(o.list.members, o)),
  ],
  purge: [
    fc.constant(undefined),
    (o) => admin.delete(`${o.path}?purge=true`),
    () => true,
    (o) => Object.assign(o, { state: 'Deleted', isPurged: true }),
  ],
};

const step = fc.oneof(
  ...Object.entries(OPERATIONS).map(([name, [argument]]) => ({
    weight: name === 'purge' ? 1 : 6,
    arbitrary: fc.tuple(fc.nat(2), fc.constant(name), argument),
  })),
);

async function expectObject(object) {
  const { path, state, access, versions, wasActive } = object;
  const unseen = state === 'Deleted' && wasActive ? 410 : 404;
  expect(await visitor.status(`${path}/datastreams/OCTETS`)).toBe(
    state !== 'Active' ? unseen : access === 'open' ? 200 : 401,
  );
  if (!isLiving(object))
    return expect((await ada.get(path)).body).toMatchObject({ status: 410, restorable: !object.isPurged });
  expect((await ada.get(path)).body).toMatchObject({
    label: current(object).label,
    state,
    access,
    version: versions.length,
  });
  for (const [at, { files }] of versions.entries()) {
    for (const name of IDS) {
      const answer = await ada.get(`${path}/datastreams/${name}?version=${at + 1}`);
      expect(answer.status === 404 ? undefined : answer.text).toBe(files[name]);
    }
  }
}

async function expectLists(lists) {
  for (const [client, isSeen] of [
    [visitor, ({ state }) => state === 'Active'],
    [ada, isLiving],
    [admin, isLiving],
  ]) {
    for (const list of lists)
      expect(await membersOf(client, list)).toEqual(list.members.filter(isSeen).map(({ pid }) => pid));
    const seen = [...model.values()].filter(isSeen);
    expect((await allOf(client, 'objects?model=Asset&limit=50')).map(({ pid }) => pid).sort()).toEqual(
      seen.map(({ pid }) => pid).sort(),
    );
    const { facets } = (await client.get('objects')).body;
    const count = (name, wanted) => facets[name].find(({ value }) => value === wanted)?.count ?? 0;
    expect([count('model', 'Asset'), count('access', 'restricted')]).toEqual([
      seen.length,
      seen.filter(({ access }) => access !== 'open').length,
    ]);
    for (const list of lists) expect(count('collection', list.pid)).toBe(list.members.filter(isSeen).length);
  }
}

test('random sequences of operations match a simple model, before and after a reindex', async () => {
  const lists = [];
  const run = async (steps) => {
    const list = { ...(await ada.deposit({ title: 'List', model: 'Collection' })), members: [] };
    const objects = [];
    for (const state of ['Active', 'Active', 'Inactive']) {
      const { pid, path } = await ada.deposit({ title: 'one', model: 'Asset', state, file: file('one') });
      const versions = [{ label: 'one', files: { OCTETS: 'one' } }];
      objects.push({ pid, path, list, state, access: 'open', wasActive: state === 'Active', versions });
      model.set(pid, objects.at(-1));
    }
    lists.push(list);
    for (const [at, name, argument] of steps) {
      const [, request, isAllowed, apply] = OPERATIONS[name];
      const answer = await request(objects[at], argument);
      if (!isAllowed(objects[at], argument)) expect(`${name} ${answer.status}`).toMatch(/ (404|410|422)$/);
      else if (ok(answer)) apply(objects[at], argument);
    }
    for (const object of objects) await expectObject(object);
    await expectLists([list]);
  };
  const sequences = fc.array(step, { minLength: 10, maxLength: 40, size: 'max' });
  await fc.assert(fc.asyncProperty(sequences, run), { seed: 1396, numRuns: 25, endOnFailure: true });

  await server.stop();
  loseIndex(server);
  await server.start();
  for (const object of model.values()) await expectObject(object);
  await expectLists(lists);
  await server.expectSound();
});
