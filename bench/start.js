import { setTimeout as sleep } from 'node:timers/promises';
import { report } from './compare.js';
import { median, megabytesOf, millisecondsOf, startScrinium } from './support.js';

/** The time until the server is ready, and its memory a moment later. */
export default async function start() {
  const [first, later, memory] = [[], [], []];
  for (let round = 0; round < 5; round++) {
    let server;
    first.push(await millisecondsOf(async () => (server = await startScrinium())));
    await server.stop();
    later.push(
      await millisecondsOf(async () => (server = await startScrinium({ SCRINIUM_DATA: server.data }))),
    );
    await sleep(500);
    memory.push(megabytesOf(server.pid, 'VmRSS'));
    await server.stop();
  }
  report('first start, against the aim', [median(first), 3000], 'ms', { atMost: 1 });
  report('later start, against the aim', [median(later), 3000], 'ms', { atMost: 1 });
  report('idle memory, against the aim', [median(memory), 200], 'MB', { atMost: 1 });
}
