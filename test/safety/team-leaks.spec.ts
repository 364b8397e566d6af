import { ok } from '../harness/client.js';
import { addMembers } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';
import { archiveOf, readStored, storedFilesIn } from '../harness/store.js';
import {
  addBelongings,
  addImported,
  addObjects,
  addRequest,
  marker,
  TEAM_SITUATIONS,
} from './leaks/holdings.js';
import { objectsOf, readableBy, readAll, routesOf, showAll, tryWrite } from './leaks/matrix.js';

const { server, visitor, admin, ada } = suiteServer({
  SCRINIUM_AUDIT_DAYS: '0',
  SCRINIUM_LOG_FORMAT: 'json',
});
const ROLES = ['viewer', 'contributor', 'editor', 'curator'];
const HOUR_MS = 60 * 60 * 1000;

/** By kind of link and PID. */
const tokens = { link: {}, 'expired link': {}, 'revoked link': {} };
const callers = [
  { name: 'visitor', client: visitor },
  ...[...ROLES, 'rita', 'ada'].map((name) => ({ name, client: server.as(name) })),
  ...Object.keys(tokens).map((name) => ({ name, client: visitor, tokenFor: ({ pid }) => tokens[name][pid] })),
  { name: 'link to the home', client: visitor, tokenFor: () => tokens.link[home.pid] },
];
const named = (...names) => callers.filter(({ name }) => names.includes(name));

const cases = [];
let reads, writes, belongings, home;

async function addLinks({ pid, path }) {
  const make = async (fields) => ok(await admin.post(`${path}/links`, fields)).body;
  tokens.link[pid] = (await make({})).token;
  tokens['expired link'][pid] = (await make({ expires: new Date(Date.now() + HOUR_MS).toISOString() })).token;
  const { id, token } = await make({});
  tokens['revoked link'][pid] = token;
  ok(await admin.delete(`${path}/links/${id}`));
}

async function putInSituation({ situation, picture, sound, list, files }) {
  const rights = { access: 'private', allow: [{ user: 'rita' }, { group: marker('rights', situation) }] };
  const box =
    situation === 'boxed' &&
    (await ada.deposit({ title: marker('title', situation), model: 'Container', rights, home: home.pid }));
  if (box) await addLinks(box);
  for (const object of [picture, sound, list, ...Object.values(files)]) {
    const { pid, path } = object;
    if (box) {
      ok(await ada.post(`${path}/relations`, { predicate: 'memberOf', object: box.pid }));
      for (const byPid of Object.values(tokens)) byPid[pid] = byPid[box.pid];
      continue;
    }
    ok(await ada.patch(path, { home: home.pid, ...(situation === 'submitted' && { state: 'Inactive' }) }));
    await addLinks(object);
    if (situation === 'secret') ok(await ada.put(`${path}/rights`, rights));
    if (situation === 'submitted') {
      const step = { action: 'submit', note: marker('private', situation) };
      object.review = ok(await ada.post(`${path}/review`, step)).body.review;
    }
  }
}

beforeAll(async () => {
  for (const username of [...ROLES, 'rita']) await server.addUser(username);
  ok(await admin.post('groups', { name: 'staff', members: ['editor'] }));
  home = await admin.deposit({ title: 'Home', model: 'Collection' });
  const items = ROLES.map((role) => ({ ...(role === 'editor' ? { group: 'staff' } : { user: role }), role }));
  ok(await admin.put(`${home.path}/grants`, { items: [...items, { user: 'ada', role: 'contributor' }] }));
  await addLinks(home);

  for (const situation of Object.keys(TEAM_SITUATIONS)) cases.push(await addObjects(ada, situation));
  await addImported(server, cases);
  belongings = await addBelongings(server, cases[0]);
  const shelf = await server.as('bob').deposit({ title: 'Shelf', model: 'Collection' });
  ok(await addMembers(server.as('bob'), shelf, objectsOf(cases)));
  await showAll(server, cases);
  ok(await ada.put(`${cases[0].picture.path}/rights`, { access: 'restricted' }));
  ok(await ada.patch(cases[0].picture.path, { accessRequests: true }));
  belongings['access-requests'] = await addRequest(server, cases[0], 'secret');

  for (const held of cases) await putInSituation(held);
  for (const { path } of [...objectsOf(cases.slice(-1)), ...Object.values(cases.at(-1).files)])
    ok(await admin.put(`${path}/hold`, { reason: 'Court order' }));
  ok(await admin.put(`${home.path}/deposit-rules`, { review: true }));
  await server.instrument('moveClock', 2 * HOUR_MS);
  ({ reads, writes } = await routesOf(server));
});

test.each(callers)('no read shows $name what they may not see, and they see the rest', async (caller) => {
  const { faults, seen } = await readAll(caller, reads, cases, belongings);
  expect(faults).toEqual([]);
  expect(seen).toEqual(expect.arrayContaining(readableBy(caller.name, cases)));
});

test('no token has reached the log, which has the requests', () => {
  expect(server.process.output).toContain('"path":"/iiif/3/');
  expect(server.process.output).not.toContain('shr_');
});

async function writeAll(writers) {
  const faults = [];
  for (const caller of writers)
    for (const route of writes)
      for (const held of cases)
        faults.push(
          ...(await tryWrite(caller, route, { ...held, ...belongings })).flatMap((one) => one.faults),
        );
  return faults;
}

const answersOf = (paths) => Promise.all(paths.map(async (path) => ok(await admin.get(path)).body));

test('no write changes anything for whoever may not edit', async () => {
  const inventories = storedFilesIn(archiveOf(server)).filter((name) =>
    /info%3afedora[^/]*\/inventory.json$/.test(name),
  );
  expect(inventories.length).toBeGreaterThan(objectsOf(cases).length);
  const state = async () => ({
    stored: inventories.map((name) => readStored(`${archiveOf(server)}/${name}`).toString()),
    others: await answersOf([
      'access-requests',
      ...cases.flatMap(({ picture, list }) => [`${list.path}/members`, `${picture.path}/links`]),
    ]),
  });
  const before = await state();
  const others = named('viewer', 'contributor', 'rita', 'link', 'link to the home');
  expect(await writeAll(others)).toEqual([]);
  expect(await state()).toEqual(before);
});

test('no write of an editor, or of an owner under review, changes who may do what', async () => {
  const state = () => answersOf(['access-requests', ...objectsOf(cases).map(({ path }) => `${path}/access`)]);
  // The owner's own account and belongings are hers to change, and labels are an editor's.
  const withoutLabels = (value) => JSON.stringify(value, (key, part) => (key === 'label' ? undefined : part));
  const before = withoutLabels(await state());
  expect(await writeAll(named('editor', 'ada'))).toEqual([]);
  expect(withoutLabels(await state())).toBe(before);
  expect((await admin.get(cases[0].picture.path)).body.lastModifiedBy).toBe('editor');
  for (const { path } of objectsOf(cases)) expect([404, 451]).toContain(await visitor.status(path));
});
