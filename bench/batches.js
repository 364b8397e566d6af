import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from './compare.js';
import { depositBytes } from './deposits.js';
import { inParallel, megabytesOf, millisecondsOf, startScrinium } from './support.js';

const COUNT = 6000;
const CLIENTS = 8;
const BYTES = 10_000;
const POLL_MS = 200;

/** Applied twice, this change would show. */
const REQUEST = {
  select: { query: {} },
  changes: [
    { op: 'replace', field: 'title', find: 'file', with: 'file+' },
    { op: 'add', field: 'agent', value: { given: 'Given', family: 'Family', role: 'pht' } },
  ],
};

/** Asks for a batch until it has changed so many objects, and notes the server's memory on the way. */
async function follow({ api, pid }, { id }, until = COUNT) {
  const memory = [];
  for (; ; await sleep(POLL_MS)) {
    const { state, changed } = await api('GET', `batches/${id}?limit=1`);
    memory.push({ changed, megabytes: megabytesOf(pid, 'VmRSS') });
    if (until < COUNT ? changed >= until : state === 'done' && changed === COUNT) return memory;
    if (state !== 'running') throw new Error(`The batch is ${state}, and has changed ${changed} objects.`);
  }
}

async function expectAll({ api }, label, version) {
  let count = 0;
  for (let cursor = ''; cursor !== undefined;) {
    const { items, next } = await api('GET', `objects?limit=1000${cursor}`);
    count += items.filter((object) => object.label === label && object.version === version).length;
    cursor = next ? `&cursor=${next}` : undefined;
  }
  if (count !== COUNT) throw new Error(`${count} objects are "${label}" at version ${version}.`);
}

/** A batch and its undo, against the deposits of the same objects; and a batch that is killed halfway. */
export default async function batches() {
  let server = await startScrinium({ SCRINIUM_AUDIT_DAYS: '0' });
  const deposit = () => depositBytes(server.url, randomBytes(BYTES - 4));
  const baseline = (COUNT * 1000) / (await millisecondsOf(() => inParallel(COUNT, CLIENTS, deposit)));
  while ((await server.api('GET', 'tasks?limit=1')).total > 0) await sleep(POLL_MS);

  const measure = async (name, path, body) => {
    let batch;
    let memory;
    const time = await millisecondsOf(async () => {
      batch = await server.api('POST', path, body);
      memory = await follow(server, batch);
    });
    report(
      `${name} of ${COUNT} objects, against their deposits`,
      [(COUNT * 1000) / time, baseline],
      'a second',
      { atLeast: 1 },
    );
    const peakIn = (quarter) =>
      Math.max(
        ...memory
          .filter(({ changed }) => Math.ceil((changed * 4) / COUNT) === quarter)
          .map(({ megabytes }) => megabytes),
      );
    report('its memory in the last quarter, against the first', [peakIn(4), peakIn(1)], 'MB', {
      atMost: 1.2,
    });
    return batch;
  };
  const { id } = await measure('a batch', 'batches', REQUEST);
  await expectAll(server, 'file+.bin', 2);
  await measure('the undo', `batches/${id}/undo`, {});
  await expectAll(server, 'file.bin', 3);

  const killed = await server.api('POST', 'batches', REQUEST);
  const { changed } = (await follow(server, killed, COUNT / 2)).at(-1);
  await server.stop('SIGKILL');
  server = await startScrinium({ SCRINIUM_DATA: server.data, SCRINIUM_AUDIT_DAYS: '0' });
  await follow(server, killed);
  await expectAll(server, 'file+.bin', 4);
  console.log(`killed after ${changed} objects, a batch went on and changed each of the ${COUNT} once`);
}
