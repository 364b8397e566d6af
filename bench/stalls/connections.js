import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { formWith, inParallel, median, megabytesOf, millisecondsOf } from '../support.js';
import { AS_ADMIN, openIdle } from './client.js';

const CONNECTIONS = 500;

/** Opens the connections 20 at a time, and closes them when `use` ends. */
async function withIdle(server, path, headers, use) {
  const opened = [];
  try {
    await inParallel(CONNECTIONS, 20, async () => opened.push(await openIdle(server, path, headers)));
    return `${opened.filter(({ status }) => status === 200).length} accepted; ${await use()}`;
  } finally {
    for (const { socket } of opened) socket.destroy();
  }
}

export function connectionRequests({ server }) {
  const depositTime = async () => {
    const times = [];
    for (let round = 0; round < 21; round++)
      times.push(await millisecondsOf(() => server.api('POST', 'objects', { title: 'Beside streams' })));
    return median(times);
  };
  return {
    [`${CONNECTIONS} idle downloads`]: async () => {
      const { pid } = await server.api(
        'POST',
        'objects',
        formWith(new Blob([randomBytes(50e6)]), 'large.bin'),
      );
      const before = megabytesOf(server.pid, 'VmRSS');
      return () =>
        withIdle(server, `/api/v1/objects/${pid}/datastreams/OCTETS`, {}, async () => {
          await sleep(2000);
          return `${megabytesOf(server.pid, 'VmRSS') - before} MB more memory`;
        });
    },

    [`${CONNECTIONS} event streams of one visitor`]: async () => {
      const accept = { Accept: 'text/event-stream' };
      const alone = await depositTime();
      return () =>
        withIdle(server, '/api/v1/events', accept, async () => {
          const { socket, status } = await openIdle(server, '/api/v1/events', { ...accept, ...AS_ADMIN });
          socket.destroy();
          if (status !== 200) throw new Error(`The admin's stream got ${status}.`);
          return `a deposit takes ${((await depositTime()) / alone).toFixed(1)} times as long`;
        });
    },
  };
}
