// The soak's load, and what must be true of it afterwards.
import { createHash, randomBytes, randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { formWith } from '../support.js';

const CONTRIBUTOR = 'contributor';
const PASSWORD = 'benchmark';
const contributor = `Basic ${Buffer.from(`${CONTRIBUTOR}:${PASSWORD}`).toString('base64')}`;

const digestOf = (bytes) => createHash('sha256').update(Buffer.from(bytes)).digest('hex');
export const pick = (list) => list[randomInt(list.length)];

/** For each acknowledged write, what tells whether it is still there. */
export const checks = [];
export const faults = [];
/** Batches pile up when the server lives only for moments, and one account may run only so many. */
export const isOverBatchLimit = (error) => error.message.includes('"cause":"too-many-batches"');
const [pids, lists] = [[], []];
let api;
let home;

/** `request` reaches the server that runs at the moment. */
export async function prepare(request) {
  api = request;
  const collection = async () => (await api('POST', 'objects', { title: 'List', model: 'Collection' })).pid;
  for (let count = 0; count < 5; count++) lists.push(await collection());
  await api('POST', 'users', { username: CONTRIBUTOR, password: PASSWORD });
  home = await collection();
  await api('PUT', `objects/${home}/grants`, { items: [{ user: CONTRIBUTOR, role: 'contributor' }] });
  await api('PUT', `objects/${home}/deposit-rules`, { review: true });
  await deposit(noise(10));
}

/** Also those that were never acknowledged must be whole. */
export async function checkContainers() {
  const boxes = await api('GET', 'objects?model=Container&limit=1');
  const assets = async (query) => (await api('GET', `objects?model=Asset&limit=1${query}`)).total;
  const enclosed = (await assets('&owner=admin')) - (await assets(''));
  if (enclosed !== 2 * boxes.total) faults.push(`${boxes.total} Containers have ${enclosed} members`);
}

function expectBytes({ pid, version }, id, bytes) {
  const digest = digestOf(bytes);
  checks.push(
    async () => digestOf(await api('GET', `objects/${pid}/datastreams/${id}?version=${version}`)) === digest,
  );
}

function expectNew(pid) {
  if (pids.includes(pid)) faults.push(`${pid} was given twice`);
  pids.push(pid);
}

async function deposit(bytes) {
  const [form, list] = [formWith(new Blob([bytes]), 'file'), pick(lists)];
  form.append('collection', list);
  const object = await api('POST', 'objects', form);
  expectNew(object.pid);
  expectBytes(object, 'OCTETS', bytes);
  checks.push(async () => (await api('GET', `objects/${object.pid}/collections`)).items[0]?.pid === list);
}

const noise = (length) => Buffer.concat([Buffer.from([0, 1, 2, 3]), randomBytes(length)]);
const recent = () => pick(pids.slice(-10));

async function grant(pid = recent()) {
  await api('PUT', `objects/${pid}/grants`, { items: [{ user: CONTRIBUTOR, role: 'viewer' }] });
  checks.push(async () => (await api('GET', `objects/${pid}/grants`)).items[0]?.user === CONTRIBUTOR);
}

async function review() {
  const { pid } = await api(
    'POST',
    'objects',
    { title: 'For review', model: 'Collection', home },
    contributor,
  );
  const hasStep = (action) => async () =>
    JSON.stringify(await api('GET', `objects/${pid}/review`)).includes(`"action":"${action}"`);
  await api('POST', `objects/${pid}/review`, { action: 'submit' }, contributor);
  checks.push(hasStep('submit'));
  await api('POST', `objects/${pid}/review`, { action: 'approve' });
  checks.push(hasStep('approve'), async () => (await api('GET', `objects/${pid}`)).state === 'Active');
}

/** A batch that was accepted goes on after a restart, and changes each object once. */
async function batch(text = randomBytes(6).toString('hex')) {
  const chosen = [...new Set([recent(), recent(), pick(pids), pick(pids)])];
  const changes = [{ op: 'add', field: 'keyword', value: { text } }];
  const { id } = await api('POST', 'batches', { select: { pids: chosen }, changes });
  checks.push(async () => {
    while ((await api('GET', `batches/${id}`)).state === 'running') await sleep(100);
    const all = await Promise.all(chosen.map((pid) => api('GET', `objects/${pid}/fields`)));
    return all.every(({ keyword }) => keyword.filter((one) => one.text === text).length === 1);
  });
}

async function delivery() {
  const form = formWith(new Blob([noise(100)]), 'data/first.bin');
  form.append('file', new Blob([noise(100)]), 'data/inner/second.bin');
  form.append('as', 'dataset');
  expectPair(await api('POST', 'deliveries', form));
}

function expectPair({ pid }) {
  checks.push(async () => (await api('GET', `objects/${pid}/members`)).total === 2);
}

/** As `scrinium ingest` sends small files. */
async function bulk() {
  const files = Array.from({ length: randomInt(2, 12) }, () => noise(randomInt(20_000)));
  const [form, name] = [new FormData(), randomBytes(6).toString('hex')];
  form.append('rows', JSON.stringify(files.map((_, at) => ({ batch: name, cells: { file: `${at}.bin` } }))));
  for (const [at, bytes] of files.entries()) form.append(String(at), new Blob([bytes]), 'file');
  const { items } = await api('POST', 'sheets/rows/bulk', form);
  for (const [at, { pid }] of items.entries()) {
    expectNew(pid);
    expectBytes({ pid, version: 1 }, 'OCTETS', files[at]);
  }
}

export const WORK = [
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
    expectPair(await api('POST', 'objects', form));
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
  grant,
  review,
  batch,
  delivery,
  bulk,
  () => api('GET', `objects/${recent()}/disseminators/THUMBNAIL`),
  () => api('POST', `objects/${recent()}/fixity`),
];
