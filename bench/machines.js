import { randomBytes } from 'node:crypto';
import { startPostgres } from '../test/services/postgres.js';
import { inTurns, report } from './compare.js';
import { depositBytes } from './deposits.js';
import { inParallel, millisecondsOf, startScrinium, temporaryFolder } from './support.js';

const [ROUNDS, WARM_UP, COUNT, CLIENTS] = [5, 2, 200, 16];

/** Deposits through two servers against one, on one PostgreSQL database and one disk. */
export default async function machines() {
  const postgres = await startPostgres(['max_connections=200']);
  const settings = { SCRINIUM_DATABASE_URL: postgres.url, SCRINIUM_DATA: temporaryFolder() };
  const servers = [];
  try {
    for (let count = 0; count < 2; count++) servers.push(await startScrinium(settings));
    const rates = [2, 1].map((used) => async () => {
      const deposit = (at) => depositBytes(servers[at % used].url, randomBytes(9996));
      return (COUNT * 1000) / (await millisecondsOf(() => inParallel(COUNT, CLIENTS, deposit)));
    });
    await inTurns(WARM_UP, ...rates);
    report('deposits through two servers, against one', await inTurns(ROUNDS, ...rates), 'a second', {});
  } finally {
    for (const { stop } of servers) await stop();
    await postgres.remove();
  }
}
