import { unzip } from '../harness/bags.js';
import { ok } from '../harness/client.js';
import { prepared } from '../harness/derivatives.js';
import { addMembers, hits } from '../harness/lists.js';
import { decode } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';
import { archiveOf, readStored, storedFilesIn } from '../harness/store.js';
import { TUS } from '../harness/tus.js';
import {
  addBelongings,
  addObjects,
  addScripts,
  LEVELS,
  marker,
  putInSituation,
  SCRIPT,
  SITUATIONS,
  widthOf,
} from './leaks/holdings.js';
import { objectsFor, pathsOf, readsOf } from './leaks/reads.js';
import { requestFor } from './leaks/writes.js';

const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_AUDIT_DAYS: '0' });
const outsiders = { visitor, bob, rita: server.as('rita') };
const callers = { ...outsiders, ada, admin };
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
/** An ingest onto a PID that exists. */
const NEVER_ACCEPTED = ['POST /fedora/objects/:pid'];

const cases = [];
const answered = new Set();
let reads, writes, belongings;

beforeAll(async () => {
  await server.addUser('rita');
  ok(await admin.patch('users/ada', { email: `${marker('private', 'open')}@example.org` }));
  ok(await admin.post('groups', { name: 'staff', members: ['ada'] }));
  for (const situation of Object.keys(SITUATIONS)) cases.push(await addObjects(ada, situation));
  cases[0].scripted = await addScripts(ada, cases[0]);
  belongings = await addBelongings(server, cases[0]);
  // Everything is in an open list, and has been shown, before it is closed.
  const all = cases.flatMap(({ picture, sound, list }) => [picture, sound, list]);
  ok(await addMembers(ada, cases[0].list, all.slice(3).toReversed(), { position: 1 }));
  for (const object of all)
    ok(await visitor.get(`${(await prepared(ada, object)).path}/disseminators/THUMBNAIL`));
  await until(async () => (await hits(visitor, 'content*')).length === cases.length);
  for (const held of cases) await putInSituation(ada, held);

  const routes = await server.instrument('routes');
  const isRead = ([method, route]) =>
    ['GET', 'HEAD', 'OPTIONS', 'ALL'].includes(method) || /oai$|sparql|api\/search/.test(route);
  [reads, writes] = [routes.filter(isRead), routes.filter((one) => !isRead(one))];
});

/** A marker as it reads within base64, at each of the three places where it can start. */
const inBase64 = (text) =>
  [0, 1, 2].map((shift) =>
    Buffer.from(' '.repeat(shift) + text)
      .toString('base64')
      .slice(4, -4),
  );
const FORMS = Object.keys(SITUATIONS).flatMap((situation) =>
  LEVELS.map((level) => [
    `${level} ${situation}`,
    [marker(level, situation), ...inBase64(marker(level, situation))],
  ]),
);

/** What an answer gives away, as `level situation`. */
async function shownIn({ status, headers, bytes, text }, situation, reveals) {
  const type = headers['content-type'] ?? '';
  const unpacked =
    type === 'application/zip' && bytes.length > 0
      ? Object.entries(await unzip(bytes))
          .flat()
          .join(' ')
      : text;
  const all = JSON.stringify(headers) + unpacked.replace(/\s/g, '');
  const shown = FORMS.filter(([, forms]) => forms.some((form) => all.includes(form))).map(([name]) => name);
  if (reveals && shown.includes(`title ${situation}`)) shown.push(`${reveals} ${situation}`);
  if (status < 300 && (type.startsWith('audio/') || all.includes('"peaks"')))
    shown.push(`content ${situation}`);
  const pixel = /^image\/(jpeg|png)/.test(type) && bytes.length > 0 ? (await decode(bytes)).pixel(0, 0) : [];
  for (const [name, { colour }] of Object.entries(SITUATIONS)) {
    const isItsPicture = colour.every((value, at) => Math.abs(pixel[at] - value) < 10);
    if (isItsPicture || new RegExp(`[wW]idth"?[:=]"?${widthOf(name)}\\b`).test(all))
      shown.push(`content ${name}`);
  }
  return shown;
}

function mayKnow(caller, shown) {
  const [level, situation] = shown.split(' ');
  return !(caller in outsiders) || (SITUATIONS[situation][level] ?? []).includes(caller);
}

/** Written out here, so that a change to the server's own list does not pass unseen. */
const INERT =
  /^(application\/pdf|image\/(avif|bmp|gif|heic|jp2|jpeg|png|tiff|webp)|audio\/(aac|aiff|flac|mp4|mpeg|ogg|wav|webm)|video\/(mp4|mpeg|ogg|quicktime|webm|x-matroska|x-msvideo))$/;

/** Every answer is sandboxed or inert, but for our own pages, which hold no stored script and would not run one. */
function mayRunScript({ headers, text }) {
  const { 'content-type': type = '', 'content-security-policy': policy = '' } = headers;
  if (headers['x-content-type-options'] !== 'nosniff') return true;
  if (text.includes(SCRIPT) && /script/.test(type)) return true;
  if (/^sandbox;/.test(policy) || INERT.test(type)) return false;
  const isOurPage =
    type.startsWith('text/html') && /^default-src 'self';/.test(policy) && !/script-src/.test(policy);
  return !isOurPage || text.includes(SCRIPT);
}

/** Makes a request, and lists what is wrong with the answer. */
async function faultsOf(caller, [method, path, body, headers], { situation, reveals }, seen = new Set()) {
  const answer = await callers[caller].send(method, path, body, headers);
  const shown = await shownIn(answer, situation, reveals);
  for (const one of shown) seen.add(one);
  if (answer.text.includes(SCRIPT)) seen.add(`script as ${answer.headers['content-type']}`);
  const isCacheable = /public/.test(answer.headers['cache-control']);
  const faults = [
    ...shown.filter((one) => !mayKnow(caller, one)).map((one) => `shows ${one}`),
    ...shown.filter((one) => isCacheable && !mayKnow('visitor', one)).map((one) => `lets caches keep ${one}`),
    ...(mayRunScript(answer) ? ['sends what may run in our origin'] : []),
    ...(answer.status >= 500 && answer.status !== 501 ? [`fails with ${answer.status}`] : []),
  ];
  return { status: answer.status, faults: faults.map((fault) => `${method} ${path} ${fault} to ${caller}`) };
}

test.each(Object.keys(callers))(
  'no read shows %s what they may not see, and they see the rest',
  async (caller) => {
    const [faults, seen, asked] = [[], new Set(), new Set()];
    for (const [declared, route] of reads) {
      const method = declared === 'ALL' ? 'GET' : declared;
      const readAll = async (held) => {
        for (const { url, ...more } of readsOf(route, { ...held, ...belongings })) {
          if (asked.has(method + url)) continue;
          asked.add(method + url);
          const [path, query] = url.split(/\?(.*)/);
          const request =
            method === 'POST' ? [method, path, new URLSearchParams(query)] : [method, url, undefined, TUS];
          const result = await faultsOf(caller, request, { ...held, ...more }, seen);
          faults.push(...result.faults);
          if (result.status < 400) answered.add(route);
        }
      };
      await Promise.all(cases.map(readAll));
    }
    expect(faults).toEqual([]);
    // The markers are there to be found, and the routes were called in a way that they answer.
    const readable = FORMS.map(([name]) => name).filter(
      (name) => mayKnow(caller, name) && !/^rights|deleted$/.test(name),
    );
    expect([...seen]).toEqual(
      expect.arrayContaining([...readable, ...(caller in outsiders ? [] : ['rights embargoed'])]),
    );
    expect([...seen]).toEqual(expect.arrayContaining(['script as image/SVG+xml', 'script as video/any+xml']));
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

async function tryWrite(caller, [method, route], held) {
  const results = [];
  for (const object of objectsFor(route, held)) {
    for (const path of pathsOf(
      route,
      object,
      method === 'PATCH' ? { ...held, uploads: held.unfinished } : held,
    )) {
      const { query = '', body, headers } = await requestFor(method, route, held);
      results.push(await faultsOf(caller, [method, `${path}?${query}`, body, headers], held));
    }
  }
  return results;
}

test("nobody else's write changes anything", async () => {
  const inventories = storedFilesIn(archiveOf(server)).filter((name) => !/\/v\d+\/|\/logs\/|pids/.test(name));
  const state = async () => ({
    stored: inventories.map((name) => readStored(`${archiveOf(server)}/${name}`).toString()),
    own: await Promise.all(
      ['uploads', 'deposits', 'tokens', 'users/ada', '/api/groups'].map(
        async (path) => ok(await ada.get(path)).text,
      ),
    ),
    others: await Promise.all(
      [
        'webhooks',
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
          ...(await tryWrite(caller, route, { ...held, ...belongings })).flatMap((one) => one.faults),
        );
  expect(faults).toEqual([]);
  expect(await state()).toEqual(before);
});

test('those same writes succeed for the owner or an admin, and break nothing in any situation', async () => {
  const [refused, faults] = [[], []];
  // What removes something comes last, and its parts before the whole.
  const lateness = (route) => (/DELETE|remove|delete/.test(route) ? 1000 - route[1].length : 0);
  const endsTheOwner = ([method, route]) => `${method} ${route}` === 'DELETE /api/v1/users/:username';
  for (const route of writes.toSorted((a, b) => lateness(a) - lateness(b))) {
    const fresh = await addObjects(ada, 'open');
    const held = { ...fresh, ...(await addBelongings(server, fresh)) };
    const results = [];
    for (const caller of ['ada', 'admin'])
      for (const one of [held, ...cases.map((other) => ({ ...held, ...other }))].slice(
        0,
        /:pid/.test(route) ? undefined : 1,
      ))
        results.push(...(await tryWrite(caller, route, one)));
    if (endsTheOwner(route)) ok(await admin.patch('users/ada', { disabled: false }));
    if (!results.some(({ status }) => status < 300)) refused.push(route.join(' '));
    faults.push(...results.flatMap((one) => one.faults));
  }
  expect([faults, refused]).toEqual([[], NEVER_ACCEPTED]);
  await server.expectSound();
}, 600_000);
