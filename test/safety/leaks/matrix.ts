import { unzip } from '../../harness/bags.js';
import { ok } from '../../harness/client.js';
import { prepared } from '../../harness/derivatives.js';
import { hits } from '../../harness/lists.js';
import { decode } from '../../harness/samples.js';
import { until } from '../../harness/server.js';
import { BROWSER } from '../../harness/statistics.js';
import { TUS } from '../../harness/tus.js';
import { LEVELS, marker, SCRIPT, SITUATIONS, widthOf } from './holdings.js';
import { objectsFor, pathsOf, readsOf } from './reads.js';
import { requestFor } from './writes.js';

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
  // A redirect tells that the object is there. So do a tombstone and the notice of a hold, which it may lead to.
  const isLedOn = reveals === 'address' && status !== 404 && !['deleted', 'held'].includes(situation);
  if (isLedOn || (reveals === 'counts' && status < 300)) shown.push(`title ${situation}`);
  else if (reveals && shown.includes(`title ${situation}`)) shown.push(`${reveals} ${situation}`);
  if (status < 300 && (/^audio\/|^application\/pdf/.test(type) || all.includes('"peaks"')))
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
  return caller === 'admin' || SITUATIONS[situation][level].includes(caller);
}

/** What a caller must come across in these cases, so that the markers are known to be there. */
export const readableBy = (caller, cases) =>
  cases
    .flatMap(({ situation }) => LEVELS.map((level) => `${level} ${situation}`))
    .filter((name) => mayKnow(caller, name) && !/^rights|deleted$/.test(name));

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

/** Statistics name the most used objects, whose titles are markers. The sums must hold nothing but those. */
function countsUnnamed(path, { body }) {
  if (!path.includes('top=100') || !body?.top) return false;
  const sum = (rows) => rows.reduce((all, { views, downloads }) => all + views + downloads, 0);
  return sum([body]) !== sum(body.top) || sum(body.series) !== sum(body.top);
}

export const objectsOf = (cases) => cases.flatMap(({ picture, sound, list }) => [picture, sound, list]);

/** Has everything shown and indexed while it is still open, so that caches have it when it is closed. */
export async function showAll(server, cases) {
  const { visitor, admin } = server;
  for (const object of objectsOf(cases))
    ok(await visitor.get(`${(await prepared(admin, object)).path}/disseminators/THUMBNAIL`));
  for (const route of ['table', 'entries', 'drawing'])
    for (const { files } of cases) ok(await visitor.get(`${files[route].path}/${route}`));
  for (const { picture, list } of cases) {
    for (const path of [`${picture.path}/datastreams/OCTETS`, picture.path, list.path])
      ok(await visitor.get(path, BROWSER));
    const counts = ok(await admin.get(`statistics?collection=${list.pid}`)).body;
    expect(counts).toMatchObject({ views: 2, downloads: 1 });
  }
  // The picture, the sound and the table have text.
  await until(async () => (await hits(visitor, 'content*')).length === 3 * cases.length);
}

export async function routesOf(server) {
  const routes = await server.instrument('routes');
  const isRead = ([method, route]) =>
    ['GET', 'HEAD', 'OPTIONS', 'ALL'].includes(method) || /oai$|sparql|api\/search/.test(route);
  return { reads: routes.filter(isRead), writes: routes.filter((one) => !isRead(one)) };
}

/**
 * Makes a request, and lists what is wrong with the answer. A caller has a `name` and a `client`; one with share links
 * has `tokenFor`, which gives the token for an object.
 */
async function faultsOf(
  { name, client, tokenFor },
  [method, path, body, headers],
  { situation, reveals, object },
  seen = new Set(),
) {
  const token = tokenFor?.(object);
  const shared = token ? `${path}${path.includes('?') ? '&' : '?'}share=${token}` : path;
  const answer = await client.send(method, shared, body, headers);
  const shown = await shownIn(answer, situation, reveals);
  for (const one of shown) seen.add(one);
  if (answer.text.includes(SCRIPT)) seen.add(`script as ${answer.headers['content-type']}`);
  const isCacheable = /public/.test(answer.headers['cache-control']);
  const faults = [
    ...shown.filter((one) => !mayKnow(name, one)).map((one) => `shows ${one}`),
    ...shown.filter((one) => isCacheable && !mayKnow('visitor', one)).map((one) => `lets caches keep ${one}`),
    ...(token && isCacheable ? ['lets caches keep the token'] : []),
    ...(token && answer.headers['referrer-policy'] !== 'no-referrer' ? ['lets the token be a referrer'] : []),
    ...(countsUnnamed(path, answer) ? ['counts an object that it does not name'] : []),
    ...(mayRunScript(answer) ? ['sends what may run in our origin'] : []),
    ...(answer.status >= 500 && answer.status !== 501 ? [`fails with ${answer.status}`] : []),
  ];
  return { status: answer.status, faults: faults.map((fault) => `${method} ${path} ${fault} to ${name}`) };
}

/** Calls every route in every way, for each case. `answered` gets the routes that did not refuse. */
export async function readAll(caller, routes, cases, belongings, answered = new Set()) {
  const [faults, seen, asked] = [[], new Set(), new Set()];
  for (const [declared, route] of routes) {
    const method = declared === 'ALL' ? 'GET' : declared;
    const readCase = async (held) => {
      for (const { url, ...more } of readsOf(route, { ...held, ...belongings })) {
        const key = method + url + caller.tokenFor?.(more.object);
        if (asked.has(key)) continue;
        asked.add(key);
        const [path, query] = url.split(/\?(.*)/);
        const request =
          method === 'POST' ? [method, path, new URLSearchParams(query)] : [method, url, undefined, TUS];
        const result = await faultsOf(caller, request, { ...held, ...more }, seen);
        faults.push(...result.faults);
        if (result.status < 400) answered.add(route);
      }
    };
    await Promise.all(cases.map(readCase));
  }
  return { faults, seen: [...seen] };
}

export async function tryWrite(caller, [method, route], held) {
  const results = [];
  for (const object of objectsFor(route, held)) {
    for (const path of pathsOf(
      route,
      object,
      method === 'PATCH' ? { ...held, uploads: held.unfinished } : held,
    )) {
      const { query = '', body, headers } = await requestFor(method, route, held);
      results.push(await faultsOf(caller, [method, `${path}?${query}`, body, headers], { ...held, object }));
    }
  }
  return results;
}
