import { bytesIn, median, millisecondsOf, startScrinium } from './support.js';

const SIZES = [100, 12_500, 25_000, 50_000];
/** Two whole logs of member changes, as a change costs more towards the end of one. */
const ROUNDS = 64;
const TARGET = 1.5;

/** A repository of its own, with one collection. */
async function startCollection() {
  const { api, url, data } = await startScrinium();
  const deposit = async () => (await api('POST', 'objects', { title: 'Item' })).pid;
  const { pid } = await api('POST', 'objects', { title: 'All', model: 'Collection' });
  const add = (members) => api('POST', `objects/${pid}/members`, { members });
  const read = async (path) => (await fetch(`${url}/api/v1/objects/${pid}${path}`)).json();
  let size = 0;
  return {
    bytes: () => bytesIn(data),
    async growTo(wanted) {
      for (; size < wanted; size += 100) await add(await Promise.all(Array.from({ length: 100 }, deposit)));
    },
    async tasks() {
      let cursor;
      for (let left = size - 50; left > 0; left -= 1000)
        ({ next: cursor } = await read(
          `/members?limit=${Math.min(left, 1000)}${cursor ? `&cursor=${cursor}` : ''}`,
        ));
      const spare = await Promise.all(Array.from({ length: ROUNDS }, deposit));
      return {
        'reading the collection': () => read(''),
        'reading its first 50 members': () => read('/members?limit=50'),
        'reading its last 50 members': () => read(`/members?limit=50&cursor=${cursor}`),
        'adding a member': () => add([spare.pop()]),
      };
    },
  };
}

/** What a collection's size costs: the same requests in turn to a small one and a large one. */
export default async function growth() {
  const [small, large] = [await startCollection(), await startCollection()];
  await small.growTo(SIZES[0]);
  for (const size of SIZES.slice(1)) {
    await large.growTo(size);
    console.log(`${size} members: ${Math.round(large.bytes() / size)} bytes each, with object and index`);
  }
  const pair = [await small.tasks(), await large.tasks()];
  for (const name of Object.keys(pair[0])) {
    // The small server has run less code, so both are warmed up.
    for (let round = 0; round < 300 && name.startsWith('reading'); round++)
      for (const tasks of pair) await tasks[name]();
    const times = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, tasks] of pair.entries()) times[at].push(await millisecondsOf(tasks[name]));
    }
    const [few, many] = times.map(median);
    console.log(
      `${name}: ${few.toFixed(2)} ms at ${SIZES[0]}, ${many.toFixed(2)} ms at ${SIZES.at(-1)}, ratio ${(many / few).toFixed(2)}`,
    );
    if (many / few > TARGET) process.exitCode = 1;
  }
}
