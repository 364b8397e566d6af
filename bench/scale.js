import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { objectFiles, placeObject } from './bare-objects.js';
import { inTurns, report } from './compare.js';
import { depositBytes } from './deposits.js';
import { run } from './load.js';
import { launch, MAIN, median, megabytesOf, millisecondsOf, startScrinium } from './support.js';

const SIZES = [1000, 10_000, 100_000];
const [REINDEXES, REQUESTS] = [3, 300];

/** Each title has a word that ten objects share. There are 50 years and 5 languages. */
async function storeOf(size) {
  const { data, stop } = await startScrinium();
  await stop();
  for (let number = 1; number <= size; number++) {
    const more = {
      'dcterms:issued': [`${1900 + (number % 50)}`],
      'dcterms:language': [['deu', 'eng', 'fra', 'ita', 'dan'][number % 5]],
    };
    placeObject(
      data,
      objectFiles(number, `Item ${number} of series${number % (size / 10)}x`, randomBytes(100), more),
    );
  }
  await run('sync', ['-f', data]);
  return { data, size, peaks: [] };
}

async function reindex({ data, peaks }) {
  const child = launch(process.execPath, [MAIN, 'reindex'], { SCRINIUM_DATA: data });
  let peak = 0;
  const watch = setInterval(() => (peak = megabytesOf(child.pid, 'VmHWM') || peak), 100);
  const time = await millisecondsOf(() => once(child, 'exit'));
  clearInterval(watch);
  if (child.exitCode !== 0) throw new Error('The reindex failed.');
  peaks.push(peak);
  return time / 1000;
}

async function requestsTo({ data, size }) {
  const { url, api } = await startScrinium({ SCRINIUM_DATA: data, SCRINIUM_AUDIT_DAYS: '0' });
  const read = async (path, isRight) => {
    if (!isRight(await (await fetch(`${url}/api/v1/objects${path}`)).json()))
      throw new Error(`${path} is answered wrongly.`);
  };
  const { pid } = await api('POST', 'objects', { title: 'List', model: 'Collection' });
  await api('POST', `objects/${pid}/members`, {
    members: Array.from({ length: 500 }, (_, at) => `o:${at + 1}`),
  });
  return {
    read: () => read(`/o:${randomInt(size) + 1}`, ({ model }) => model === 'Asset'),
    deposit: () => depositBytes(url, randomBytes(10_000)),
    'list page': () => read('', ({ total, items }) => total > size && items.length === 50),
    'selective search': () => read(`?q=series${randomInt(size / 10)}x`, ({ total }) => total === 10),
  };
}

/** What the number of objects costs. */
export default async function scale() {
  const stores = [];
  for (const size of SIZES) stores.push(await storeOf(size));
  const [small, middle, large] = stores;
  await reindex(small);
  const times = await inTurns(
    REINDEXES,
    () => reindex(large),
    () => reindex(middle),
  );
  report('reindex of 100,000, against 10,000', times, 's', { atMost: 11 });
  report('its peak memory', [median(large.peaks), median(middle.peaks)], 'MB', { atMost: 1.2 });

  // The four kinds alternate, so that each list follows a write.
  const servers = [await requestsTo(large), await requestsTo(small)];
  const names = Object.keys(servers[0]);
  const medians = await inTurns(
    REQUESTS,
    ...names.flatMap((name) => servers.map((requests) => () => millisecondsOf(requests[name]))),
  );
  for (const [at, name] of names.entries())
    report(`${name} at 100,000, against 1,000`, medians.slice(2 * at), 'ms', { atMost: 1.5 });
}
