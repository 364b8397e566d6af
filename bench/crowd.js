import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from './compare.js';
import { fill } from './crowd/repository.js';
import { visitorAt } from './crowd/visitor.js';
import { PAGE } from './finding.js';
import { proseWriter, seededRandom } from './stalls/prose.js';
import { launch, megabytesOf, millisecondsOf, processorMsOf, startScrinium } from './support.js';

const CRAWLERS = 200;
const OBJECTS = Number(process.env.CROWD_OBJECTS ?? 5000);
const SECONDS = Number(process.env.CROWD_SECONDS ?? 120);
/** The queue tells crawlers from readers by their not pausing, which takes it some seconds to see. */
const ONSET_SECONDS = 15;
const PAUSE_MS = 50;
const MAX_MEGABYTES = 500;

const percentile95 = (times) =>
  times.map(({ ms }) => ms).sort((a, b) => a - b)[Math.ceil(times.length * 0.95) - 1];

/** The times of the reader's requests. Each call asks for the same in the same order. */
async function read({ ask }, { first, size, picture }, seconds) {
  const random = seededRandom(3);
  const below = (limit) => Math.floor(random() * limit);
  const write = proseWriter(5);
  const requests = {
    page: () => `/detail/o:${first + below(size)}`,
    tile: () => `/iiif/3/${picture}/${512 * below(7)},${512 * below(5)},512,512/512,512/0/default.jpg`,
    search: () => `/api/v1/objects?${PAGE}&q=${write(2)}`,
  };
  const times = { page: [], tile: [], search: [] };
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  while (elapsed() < seconds) {
    for (const [name, pathOf] of Object.entries(requests)) {
      const path = pathOf();
      const demand = async () => {
        const { statusCode } = await ask(path);
        if (statusCode !== 200) throw new Error(`The reader got ${statusCode} for ${path}.`);
      };
      times[name].push({ isEarly: elapsed() < ONSET_SECONDS, ms: await millisecondsOf(demand) });
      await sleep(PAUSE_MS);
    }
  }
  return times;
}

/** With its decoders and ffmpeg. Pss counts what they share, such as Node's own code, once. */
function megabytesWithChildren(pid) {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return children.reduce(
      (sum, child) => sum + megabytesWithChildren(child),
      megabytesOf(pid, 'Pss', 'smaps_rollup'),
    );
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(error.code)) return 0;
    throw error;
  }
}

function reportAnswers(answers) {
  for (const [kind, counts] of Object.entries(answers).sort()) {
    const { 200: served = 0, refused = 0, ...others } = counts;
    const isWrong = Object.keys(others).length > 0;
    const wrong = isWrong ? `, FAILED: ${JSON.stringify(others)}` : '';
    console.log(`the crawlers' requests, ${kind}: ${served} served, ${refused} refused${wrong}`);
    if (isWrong) process.exitCode = 1;
  }
}

/** A visitor's requests beside 200 crawlers, against the same on the idle server. */
export default async function crowd() {
  const { settings, contents } = await fill(OBJECTS);
  const { url, pid } = await startScrinium(settings);
  const port = Number(new URL(url).port);
  const reader = visitorAt('127.2.0.1', port);
  await read(reader, contents, ONSET_SECONDS);
  const idle = await read(reader, contents, SECONDS);

  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, megabytesWithChildren(pid))), 1000).unref();
  const crawlers = launch(process.execPath, ['bench/crowd/crawlers.js'], {}, true);
  const tell = async (message) => {
    crawlers.send(message);
    return (await once(crawlers, 'message'))[0];
  };
  const before = processorMsOf(pid);
  await tell({ port, count: CRAWLERS, ...contents });
  const crowded = await read(reader, contents, SECONDS);
  const share = (processorMsOf(pid) - before) / (SECONDS * 1000);
  clearInterval(watch);
  reader.leave();

  for (const name of Object.keys(idle)) {
    const against = (times) => [times, idle[name]].map(percentile95);
    report(`the reader's ${name}`, against(crowded[name]), 'ms', { atMost: 3 });
    report(
      `  in the first ${ONSET_SECONDS} s alone`,
      against(crowded[name].filter(({ isEarly }) => isEarly)),
      'ms',
      {},
    );
  }
  report(`the peak of memory with the decoders, against the limit`, [peak, MAX_MEGABYTES], 'MB', {
    atMost: 1,
  });
  console.log(
    `the server alone: ${megabytesOf(pid, 'VmHWM')} MB at its peak, and ${share.toFixed(2)} of a core`,
  );
  reportAnswers(await tell('count'));
}
