import { execFile } from 'node:child_process';
import { randomBytes, randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { objectFiles, placeObject } from './bare-objects.js';
import { inTurns, report } from './compare.js';
import { MAIN, millisecondsOf, startScrinium, temporaryFolder } from './support.js';

const SIZE = 100_000;
const HOMES = 100;
const OWNERS = 200;
const PASSWORD = 'benchmark';
/** The last one stays empty. */
const homes = Array.from({ length: HOMES + 1 }, (_, at) => `o:${at + 1}`);

/** The first home has half of the objects, and the others share the rest. */
const homeOf = (number) => (number % 2 === 0 ? 0 : 1 + (((number - 1) / 2) % (HOMES - 1)));

/** Of each ten objects seven are public, two are drafts and one is private. One title in 20 has the word "common". */
function fill(data, first) {
  for (let number = first; number < first + SIZE; number++) {
    const kind = Math.floor(number / 200) % 10;
    const title = `Item ${number} of series${number % (SIZE / 10)}x${randomInt(20) === 0 ? ', common' : ''}`;
    const more = {
      'dcterms:issued': [`${1900 + randomInt(50)}`],
      'dcterms:language': [['deu', 'eng', 'fra', 'ita', 'dan'][randomInt(5)]],
    };
    const properties = {
      format: 2,
      home: homes[homeOf(number)],
      owner: `user${randomInt(OWNERS)}`,
      ...(kind < 2 && { state: 'Inactive', published: undefined }),
      ...(kind === 2 && { private: true, published: undefined }),
    };
    placeObject(data, objectFiles(number, title, randomBytes(100), more, properties));
  }
}

async function startFilled(data) {
  const isKept = existsSync(join(data, 'ocfl'));
  const start = () => startScrinium({ SCRINIUM_DATA: data, SCRINIUM_AUDIT_DAYS: '0' });
  const empty = await start();
  if (isKept) return empty;
  for (const pid of homes) await empty.api('POST', 'objects', { title: `Home ${pid}`, model: 'Collection' });
  for (const username of ['user0', 'newcomer'])
    await empty.api('POST', 'users', { username, password: PASSWORD });
  await empty.stop();
  const first = 1000;
  fill(data, first);
  await promisify(execFile)(process.execPath, [MAIN, 'reindex'], { env: { SCRINIUM_DATA: data } });
  const server = await start();
  const numbers = Array.from({ length: SIZE }, (_, at) => first + at);
  for (const [at, home] of homes.slice(0, HOMES).entries()) {
    const members = numbers.filter((number) => homeOf(number) === at).map((number) => `o:${number}`);
    while (members.length > 0)
      await server.api('POST', `objects/${home}/members`, { members: members.splice(0, 5000) });
  }
  return server;
}

/** What roles cost in lists, and what a grant costs. */
export default async function teams() {
  const { url, api } = await startFilled(process.env.TEAMS_KEEP ?? temporaryFolder());
  const get = async (path, username) => {
    const headers = username ? { Authorization: `Basic ${btoa(`${username}:${PASSWORD}`)}` } : {};
    const response = await fetch(`${url}/api/v1/objects${path}`, { headers });
    return { status: response.status, ...(await response.json()) };
  };

  const team = [{ user: 'user0', role: 'editor' }];
  for (const home of [...homes.slice(0, 50), homes[HOMES]])
    await api('PUT', `objects/${home}/grants`, { items: team });

  for (const [name, rounds, pathOf] of [
    ['list page', 200, () => ''],
    ['selective search', 200, () => `?q=series${randomInt(SIZE / 10)}x`],
    ['search for a word of 5,000 objects', 30, () => '?q=common'],
    ['list of the large home', 10, () => `?collection=${homes[0]}`],
    ['page of its members', 200, () => `/${homes[0]}/members`],
  ]) {
    const totals = [0, 0];
    const timed = (username, at) => () =>
      millisecondsOf(async () => {
        const { total } = await get(pathOf(), username);
        totals[at] += total;
      });
    const medians = await inTurns(rounds, timed('user0', 0), timed(undefined, 1));
    if (!(totals[0] > totals[1] && totals[1] > 0)) throw new Error(`The ${name} is answered wrongly.`);
    report(`${name} with roles in 50 homes, against a visitor's`, medians, 'ms', { atMost: 2 });
  }

  // Each round gives a role or takes it away, and the very next request must show that.
  const draft = (await api('GET', `objects?collection=${homes[0]}&state=Inactive&limit=1`)).items[0].pid;
  const toggle = (home) => (round) =>
    millisecondsOf(() =>
      api('PUT', `objects/${home}/grants`, {
        items: [...team, ...(round % 2 === 0 ? [{ user: 'newcomer', role: 'viewer' }] : [])],
      }),
    );
  const checked = async (round) => {
    const time = await toggle(homes[0])(round);
    const [{ status }, { total }] = [
      await get(`/${draft}`, 'newcomer'),
      await get(`/${homes[0]}/members`, 'newcomer'),
    ];
    if ((status === 200 && total === SIZE / 2) !== (round % 2 === 0))
      throw new Error('The grant does not hold.');
    return time;
  };
  report(
    'grant on a home of 50,000, against an empty one',
    await inTurns(40, checked, toggle(homes[HOMES])),
    'ms',
    { atMost: 1.2 },
  );
}
