// `npm run soak [kills]`: kills the server under mixed load, again and again, and counts what was lost.
import { spawnSync } from 'node:child_process';
import { createHash, randomBytes, randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { cleanUp, formWith, inParallel, MAIN, startScrinium, temporaryFolder } from './support.js';

const KILLS = Number(process.argv[2] ?? 200);
const CLIENTS = 8;

const settings = { SCRINIUM_DATA: temporaryFolder() };
const digestOf = (bytes) => createHash('sha256').update(Buffer.from(bytes)).digest('hex');
const pick = (list) => list[randomInt(list.length)];

let server = await startScrinium(settings);
const api = (...request) => server.api(...request);

/** For each acknowledged write, what tells whether it is still there. */
const checks = [];
const [pids, lists, faults] = [[], [], []];

function expectBytes({ pid, version }, id, bytes) {
  const digest = digestOf(bytes);
  checks.push(
    async () => digestOf(await api('GET', `objects/${pid}/datastreams/${id}?version=${version}`)) === digest,
  );
}

async function deposit(bytes) {
  const [form, list] = [formWith(new Blob([bytes]), 'file'), pick(lists)];
  form.append('collection', list);
  const object = await api('POST', 'objects', form);
  if (pids.includes(object.pid)) faults.push(`${object.pid} was given twice`);
  pids.push(object.pid);
  expectBytes(object, 'OCTETS', bytes);
  checks.push(async () => (await api('GET', `objects/${object.pid}/collections`)).items[0]?.pid === list);
}

const noise = (length) => Buffer.concat([Buffer.from([0, 1, 2, 3]), randomBytes(length)]);
const recent = () => pick(pids.slice(-10));

const WORK = [
  () => deposit(noise(randomInt(200_000))),
  async () =>
    deposit(
      await sharp(randomBytes(3 * 64 * 64), { raw: { width: 64, height: 64, channels: 3 } })
        .png()
        .toBuffer(),
    ),
  async (bytes = noise(randomInt(50_000))) =>
    expectBytes(await api('PUT', `objects/${recent()}/datastreams/NOTES`, bytes), 'NOTES', bytes),
  async (label = randomBytes(6).toString('hex')) => {
    const { pid, version } = await api('PATCH', `objects/${recent()}`, { label });
    checks.push(async () => (await api('GET', `objects/${pid}/versions/${version}`)).label === label);
  },
  async (pid = recent()) => {
    await api('PUT', `objects/${pid}/rights`, { access: 'restricted' });
    checks.push(async () => (await api('GET', `objects/${pid}`)).access === 'restricted');
  },
  async () => {
    const form = formWith(new Blob([noise(100)]), 'first');
    form.append('file', new Blob([noise(100)]), 'second');
    form.append('model', 'Container');
    form.append('title', 'Pair');
    const { pid } = await api('POST', 'objects', form);
    checks.push(async () => (await api('GET', `objects/${pid}/members`)).total === 2);
  },
  async () => {
    const { pid } = await api('POST', 'objects', { title: 'To be purged' });
    await api('DELETE', `objects/${pid}?purge=true`);
    checks.push(() =>
      api('GET', `objects/${pid}`).then(
        () => false,
        (error) => error.message.includes('"restorable":false'),
      ),
    );
  },
  () => api('GET', `objects/${recent()}/disseminators/THUMBNAIL`),
  () => api('POST', `objects/${recent()}/fixity`),
];

/** It ends when the server is gone, which fetch reports as a TypeError. */
async function client() {
  for (;;) {
    const error = await pick(WORK)().then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error instanceof TypeError) return;
    if (error) faults.push(error.message);
  }
}

try {
  for (let count = 0; count < 5; count++)
    lists.push((await api('POST', 'objects', { title: 'List', model: 'Collection' })).pid);
  await deposit(noise(10));
  for (let kill = 1; kill <= KILLS; kill++) {
    const enough = checks.length + randomInt(5, 25);
    const clients = Array.from({ length: CLIENTS }, client);
    while (checks.length < enough) await sleep(5);
    await sleep(randomInt(50));
    await server.stop('SIGKILL');
    await Promise.all(clients);
    server = await startScrinium(settings);
    if (kill % 20 === 0) console.log(`${kill} kills, ${checks.length} acknowledged facts`);
  }
  let lost = 0;
  await inParallel(checks.length, CLIENTS, async (at) => {
    if (!(await checks[at]().catch(() => false))) lost++;
  });
  const boxes = await api('GET', 'objects?model=Container&limit=1');
  const assets = async (query) => (await api('GET', `objects?model=Asset&limit=1${query}`)).total;
  const enclosed = (await assets('&owner=admin')) - (await assets(''));
  if (enclosed !== 2 * boxes.total) faults.push(`${boxes.total} Containers have ${enclosed} members`);
  const verify = spawnSync(process.execPath, [MAIN, 'verify'], { env: settings, stdio: 'inherit' });
  for (const fault of faults) console.log(fault);
  console.log(
    `${KILLS} kills: ${lost} of ${checks.length} acknowledged facts lost, ${faults.length} other faults`,
  );
  process.exitCode = lost + faults.length + verify.status === 0 ? 0 : 1;
} finally {
  await cleanUp();
}
