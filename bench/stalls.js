import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { bulkRequests } from './stalls/bulk.js';
import { connectionRequests } from './stalls/connections.js';
import { mediaRequests } from './stalls/media.js';
import { repositoryOf } from './stalls/repository.js';
import { comparePastedTitle, searchRequests, textRequests } from './stalls/search.js';
import { vocabularyRequests } from './stalls/vocabulary.js';
import { millisecondsOf, startScrinium } from './support.js';

const TARGET_MS = 100;
const FULL_SIZE = 20_000;
const MONITOR = new URL('./stalls/loop-monitor.js', import.meta.url).href;

/** The longest delay of the server's event loop since the last call, in milliseconds. */
async function takeLongestDelay({ child }) {
  // The monitor notes a delay only at its next tick.
  await sleep(20);
  child.send('take');
  const [delay] = await once(child, 'message');
  await sleep(20);
  return delay;
}

/** `prepare` is not measured. It returns the work that is, which can return a remark. */
async function measure(server, name, prepare) {
  try {
    const work = await prepare();
    await takeLongestDelay(server);
    let remark;
    const time = await millisecondsOf(async () => (remark = await work()));
    const held = await takeLongestDelay(server);
    const verdict = held < TARGET_MS ? '' : ': MISSED';
    const details = [`took ${Math.round(time)} ms`, ...(typeof remark === 'string' ? [remark] : [])];
    console.log(`${name}: held ${Math.round(held)} ms (under ${TARGET_MS}${verdict}); ${details.join('; ')}`);
    if (verdict) process.exitCode = 1;
  } catch (error) {
    console.log(`${name}: FAILED: ${error.message.slice(0, 300)}`);
    process.exitCode = 1;
  }
}

/**
 * How long one caller's request keeps the server from answering others. STALLS_OBJECTS sets the size, to which the
 * requests are scaled too. STALLS_KEEP names a folder that keeps the repository between runs, and STALLS_ONLY is a
 * pattern for the rows to run.
 */
export default async function stalls() {
  const size = Number(process.env.STALLS_OBJECTS ?? FULL_SIZE);
  const only = new RegExp(process.env.STALLS_ONLY ?? '');
  const scaled = (count) => Math.ceil((count * size) / FULL_SIZE);
  const repository = await repositoryOf(size, scaled(300), process.env.STALLS_KEEP);
  const server = await startScrinium({ SCRINIUM_DATA: repository.data, SCRINIUM_AUDIT_DAYS: '0' }, MONITOR);
  const context = { ...repository, server, scaled };
  await measure(server, 'an idle second', () => () => sleep(1000));
  if (only.test('the pasted title')) await comparePastedTitle(context);
  // Rows that leave work in the background come last, so that it is not counted against others.
  for (const requests of [
    searchRequests,
    connectionRequests,
    bulkRequests,
    vocabularyRequests,
    textRequests,
    mediaRequests,
  ]) {
    for (const [name, prepare] of Object.entries(requests(context)))
      if (only.test(name)) await measure(server, name, prepare);
  }
  await server.stop('SIGKILL');
}
