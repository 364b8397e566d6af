import { ok } from '../harness/client.js';
import { addMembers } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';
import { archiveOf, readStored, storedFilesIn } from '../harness/store.js';
import {
  addBelongings,
  addImported,
  addObjects,
  addRequest,
  addScripts,
  marker,
  OWNER_SITUATIONS,
  putInSituation,
} from './leaks/holdings.js';
import { objectsOf, readableBy, readAll, routesOf, showAll, tryWrite } from './leaks/matrix.js';

const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_AUDIT_DAYS: '0' });
const outsiders = { visitor, bob, rita: server.as('rita') };
const clients = { ...outsiders, ada, admin };
const callerOf = (name) => ({ name, client: clients[name] });
/** These need a provider, a logo, a site, a session or a file's name, or are what a face leaves out. */
const NEVER_ANSWERED = [
  '/api/*rest',
  '/api/keepalive',
  '/api/v1/docs/LICENSE',
  '/api/v1/pages/:name',
  '/api/v1/session/oidc',
  '/api/v1/session/oidc/callback',
  '/assets/:name',
  '/fedora/*rest',
  '/logo',
  '/pages/:name',
];
/** These need a mail server, a mailed token or DataCite, or ingest onto a PID that exists. */
const NEVER_ACCEPTED = [
  'POST /api/v1/forgotten-password',
  'POST /api/v1/new-password',
  'POST /api/v1/objects/:pid/identifiers',
  'POST /fedora/objects/:pid',
  'PUT /api/v1/objects/:pid/tombstone',
];

const cases = [];
const answered = new Set();

let reads, writes, belongings;

beforeAll(async () => {
  await server.addUser('rita');
  ok(await admin.patch('users/ada', { email: `${marker('private', 'open')}@example.org` }));
  ok(await admin.post('groups', { name: 'staff', members: ['ada'] }));
  for (const situation of Object.keys(OWNER_SITUATIONS)) cases.push(await addObjects(ada, situation));
  await addImported(server, cases);
  cases[0].scripted = await addScripts(ada, cases[0]);
  belongings = await addBelongings(server, cases[0]);
  // Everything is in an open list, and has been shown, before it is closed.
  ok(await addMembers(ada, cases[0].list, objectsOf(cases.slice(1)).toReversed(), { position: 1 }));
  // The pictures are editions of one work, so each has others that are hidden.
  for (const [at, { picture }] of cases.slice(1).entries())
    ok(
      await ada.post(`${cases[at].picture.path}/relations`, {
        predicate: 'hasSuccessor',
        object: picture.pid,
      }),
    );
  await showAll(server, cases);
  for (const held of cases) await putInSituation(ada, held);
  belongings['access-requests'] = await addRequest(server, cases[1], 'open');
  ({ reads, writes } = await routesOf(server));
});

test.each(Object.keys(clients))(
  'no read shows %s what they may not see, and they see the rest',
  async (caller) => {
    const { faults, seen } = await readAll(callerOf(caller), reads, cases, belongings, answered);
    expect(faults).toEqual([]);
    // The markers are there to be found, and the routes were called in a way that they answer.
    expect(seen).toEqual(
      expect.arrayContaining([
        ...readableBy(caller, cases),
        ...(caller in outsiders ? [] : ['rights embargoed']),
      ]),
    );
    expect(seen).toEqual(expect.arrayContaining(['script as image/SVG+xml', 'script as video/any+xml']));
    if (caller === 'admin')
      expect(
        reads
          .map(([, route]) => route)
          .filter((route) => !answered.has(route))
          .sort(),
      ).toEqual(NEVER_ANSWERED);
  },
  300_000,
);

test("nobody else's write changes anything", async () => {
  const inventories = storedFilesIn(archiveOf(server)).filter((name) => !/\/v\d+\/|\/logs\/|pids/.test(name));
  const state = async () => ({
    stored: inventories.map((name) => readStored(`${archiveOf(server)}/${name}`).toString()),
    own: await Promise.all(
      [
        'uploads',
        'deposits',
        'tokens',
        'users/ada',
        '/api/groups',
        `${cases[0].picture.path}/links`,
        'access-requests?state=granted',
      ].map(async (path) => ok(await ada.get(path)).text),
    ),
    others: await Promise.all(
      [
        'webhooks',
        'vocabularies',
        'authorities',
        'users',
        ...cases
          .slice(0, -1)
          .flatMap(({ picture, list }) => [
            `${list.path}/members`,
            `${list.path}/relations`,
            `${picture.path}/oais`,
          ]),
      ].map(async (path) => ok(await admin.get(path)).text),
    ),
  });
  const [before, faults] = [await state(), []];
  for (const caller of Object.keys(outsiders))
    for (const route of writes)
      for (const held of cases)
        faults.push(
          ...(await tryWrite(callerOf(caller), route, { ...held, ...belongings })).flatMap(
            (one) => one.faults,
          ),
        );
  expect(faults).toEqual([]);
  expect(await state()).toEqual(before);
});

test('those same writes succeed for the owner or an admin, and break nothing in any situation', async () => {
  const [refused, faults] = [[], []];
  // Requests come while an object is still restricted. What removes something comes last, and its parts before the whole.
  const lateness = (route) => {
    if (/access-requests/.test(route)) return -1;
    if (/handover|PUT,.*hold$/.test(route)) return 1000 + route[1].length;
    return /DELETE|remove|delete/.test(route) ? 1000 - route[1].length : 0;
  };
  // The outsiders have used up this hour's requests for access.
  await server.instrument('moveClock', 2 * 60 * 60 * 1000);
  const endsTheOwner = ([method, route]) => `${method} ${route}` === 'DELETE /api/v1/users/:username';
  const makeNew = async () => {
    const objects = await addObjects(ada, 'open');
    return { ...belongings, ...objects, ...(await addBelongings(server, objects)) };
  };
  const isAccepted = async (route, held, others) => {
    const results = [];
    for (const caller of ['ada', 'admin'])
      for (const one of [held, ...others.map((other) => ({ ...held, ...other }))])
        results.push(...(await tryWrite(callerOf(caller), route, one)));
    if (endsTheOwner(route)) ok(await admin.patch('users/ada', { disabled: false }));
    faults.push(...results.flatMap((one) => one.faults));
    return results.some(({ status }) => status < 300);
  };
  let held = await makeNew();
  for (const route of writes.toSorted((a, b) => lateness(a) - lateness(b))) {
    if (await isAccepted(route, held, /:pid/.test(route) ? cases : [])) continue;
    // An earlier write may have used up what this one needs.
    held = await makeNew();
    if (!(await isAccepted(route, held, []))) refused.push(route.join(' '));
  }
  expect([faults, refused.sort()]).toEqual([[], NEVER_ACCEPTED]);
  await server.expectSound();
}, 600_000);
