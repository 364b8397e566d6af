import { READ_ACTIONS, viewerOf } from '@scrinium/model';
import fc from 'fast-check';
import { PolicySql } from '../libs/catalog/src/index-db/policy-sql.js';
import { sql } from '../libs/catalog/src/sql.js';
import { UnitOfWork } from '../libs/repository/src/core/writes/unit-of-work.js';
import { ok } from './harness/client.js';
import { InProcessServer } from './harness/in-process-server.js';
import { ADMIN } from './harness/in-process.js';
import { allOf, membersOf, pidsOf } from './harness/lists.js';

const SEED = 15;
const OBJECTS = 18;
const ROUNDS = 12;
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();
const USERS = { ada: {}, bob: { faculty: ['arts'] }, cyd: {} };

const date = fc.option(fc.constantFrom(inDays(-1), inDays(1)), { nil: undefined });
const grantee = fc.constantFrom({ user: 'ada' }, { user: 'cyd' }, { faculty: 'arts' });
const rule = fc.tuple(grantee, date).map(([who, until]) => ({ ...who, until }));
const rights = fc.oneof(
  fc.constant({ access: 'open' }),
  fc.record({ access: fc.constant('restricted'), openFrom: date, allow: fc.array(rule, { maxLength: 2 }) }),
  fc.record({ access: fc.constant('private'), allow: fc.array(rule, { maxLength: 2 }) }),
);
const grant = fc
  .tuple(rule, fc.constantFrom('viewer', 'contributor', 'editor', 'curator'))
  .map(([who, role]) => ({ ...who, role }));
const anyObject = fc.nat(OBJECTS - 1);
const change = fc.record({
  at: fc.noBias(anyObject),
  other: fc.noBias(anyObject),
  does: fc.constantFrom(
    'state',
    'rights',
    'owner',
    'member',
    'member',
    'guard',
    'home',
    'home',
    'grants',
    'team',
    'hold',
  ),
  grants: fc.array(grant, { maxLength: 2 }),
  state: fc.constantFrom('Active', 'Active', 'Inactive', 'Deleted'),
  owner: fc.constantFrom(...Object.keys(USERS)),
  rights,
});

let server;
beforeAll(async () => {
  server = await new InProcessServer().start();
  for (const [name, details] of Object.entries(USERS)) await server.addUser(name, details);
});
afterAll(() => server.stop());

function apply(objects, { at, other, does, state, owner, rights, grants }) {
  const { admin } = server;
  const { path, pid } = objects[at];
  if (does === 'state') return admin.patch(path, { state });
  if (does === 'owner') return admin.patch(path, { owner });
  if (does === 'rights') return admin.put(`${path}/rights`, { ...rights });
  if (does === 'home')
    return admin.patch(path, { home: other % 5 === 0 ? null : objects[4 + (other % 2)].pid });
  if (does === 'grants') return admin.put(`${path}/grants`, { items: grants });
  if (does === 'team') return admin.put(`${objects[other % 6].path}/grants`, { items: grants });
  if (does === 'hold')
    return other % 2 ? admin.put(`${path}/hold`, { reason: 'Court' }) : admin.delete(`${path}/hold`);
  if (does === 'guard')
    return admin.post(`${path}/relations`, { predicate: 'hasRights', object: objects[6 + (other % 2)].pid });
  return admin.post(`${objects[other % 6].path}/members`, { members: [pid] });
}

/** `shared` is an object to which the caller has a share link. */
async function expectAgreement(name, objects, seen, shared = undefined, onlyReads = false) {
  const { access } = server.useCases;
  const { catalog } = access;
  const { token } = shared
    ? await server.useCases.shareLinks.create(ADMIN, shared.pid, { label: '', onlyReads })
    : {};
  const caller = await server.useCases.shareLinks.admit(
    name && (await catalog.accounts.find(name)),
    token ?? '',
  );
  const plain = name ? server.as(name) : server.with({});
  const client = { get: (path) => plain.get(token ? `${path}&share=${token}` : path) };
  const views = await Promise.all(
    objects.map(async ({ pid }) => access.viewOf(caller, await catalog.objects.find(pid))),
  );
  const checked = (holds) =>
    views
      .filter(holds)
      .map(({ object }) => object.record.pid)
      .sort();

  const policy = new PolicySql(viewerOf(caller));
  for (const action of READ_ACTIONS) {
    const query = `SELECT pid FROM object o WHERE o.listed AND ${policy.may(action, 'o')}`;
    const filtered = pidsOf(await sql(catalog.database.read, query, policy.parameters)).sort();
    expect([name, action, filtered]).toEqual([name, action, checked((view) => view.may(action))]);
    seen.add(`${action} ${filtered.length > 0 && filtered.length < OBJECTS}`);
  }

  const living = checked((view) => view.may('see') && view.object.record.state !== 'Deleted');
  const isEnclosed = ({ object }) =>
    object.record.relations.some(({ predicate }) => predicate.endsWith('#memberOf'));
  const alone = checked((view) => !isEnclosed(view)).filter((pid) => living.includes(pid));
  // `allOf` also holds the total, which comes from the counters, to the items.
  expect(pidsOf(await allOf(client, 'objects?limit=50')).sort()).toEqual(alone);
  for (const holder of objects.slice(0, 6).filter(({ pid }) => living.includes(pid))) {
    const all = await membersOf(server.admin, holder, 50);
    expect(await membersOf(client, holder, 50)).toEqual(all.filter((pid) => living.includes(pid)));
    seen.add(`hidden member ${all.some((pid) => !living.includes(pid))}`);
  }
  const { facets } = ok(await client.get('objects?limit=1')).body;
  expect(facets.access.reduce((sum, { count }) => sum + count, 0)).toBe(alone.length);

  const created = pidsOf(await allOf(client, 'events?type=object.created&limit=100'));
  expect(created.filter((pid) => pid?.startsWith('o:')).sort()).toEqual(checked((view) => view.may('see')));
  if (name && !shared) {
    const isHome = (view) => view.object.record.model === 'Collection' && view.may('deposit');
    expect(pidsOf(await allOf(client, 'homes?limit=50')).sort()).toEqual(
      checked(isHome).filter((pid) => living.includes(pid)),
    );
  }
  if (name || shared) return;
  const harvested = (await catalog.harvest.slicePublic(0, 100)).map(({ pid }) => pid);
  expect(harvested.sort()).toEqual(alone);
}

test('the check, the SQL filter, counters, member lists, events and harvests agree after any changes', async () => {
  const objects = [];
  for (let at = 0; at < OBJECTS; at++) {
    const model = at < 4 ? 'Container' : at < 6 ? 'Collection' : at < 8 ? 'Rights' : undefined;
    objects.push(
      await server.as(Object.keys(USERS)[at % 3]).deposit({ title: `Item ${at}`, ...(model && { model }) }),
    );
  }
  const seen = new Set();
  for (const changes of fc.sample(fc.array(change, { minLength: 14, maxLength: 14 }), {
    seed: SEED,
    numRuns: ROUNDS,
  })) {
    // The rules of models refuse some, such as a circle of Containers.
    for (const one of changes) seen.add(`${one.does} ${(await apply(objects, one)).status < 300}`);
    for (const name of [undefined, ...Object.keys(USERS)]) await expectAgreement(name, objects, seen);
    const { object } = await server.useCases.access.viewAfterWrite(
      undefined,
      objects[changes[0].other % 6].pid,
    );
    for (const onlyReads of object.record.state === 'Deleted' ? [] : [false, true])
      await expectAgreement(undefined, objects, seen, objects[changes[0].other % 6], onlyReads);
  }
  const wanted = [
    'state',
    'rights',
    'owner',
    'member',
    'guard',
    'home',
    'grants',
    'team',
    'hold',
    'see',
    'read',
    'inspect',
    'hidden member',
  ];
  expect([...seen]).toEqual(expect.arrayContaining(wanted.map((what) => `${what} true`)));
});

test('a unit of work refuses an object that it has not locked, also once its locks are gone', async () => {
  const { archive } = server.useCases.editor;
  const [mine, other] = [
    await server.admin.deposit({ title: 'Mine' }),
    await server.admin.deposit({ title: 'Other' }),
  ];
  const work = await archive.withLock([`info:fedora/${mine.pid}`], async (locked) => {
    const unit = new UnitOfWork(archive, locked, ADMIN.username);
    await expect(unit.draft(other.pid)).rejects.toThrow('is not locked');
    expect(() => unit.list(other.pid)).toThrow('is not locked');
    await unit.draft(mine.pid);
    return unit;
  });
  await expect(work.commit('Too late')).rejects.toThrow('is not locked');
  expect(ok(await server.admin.get(mine.path)).body.version).toBe(1);
});
