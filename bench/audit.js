import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inTurns, report } from './compare.js';
import { depositBytes } from './deposits.js';
import { run } from './load.js';
import { inParallel, millisecondsOf, startScrinium } from './support.js';

const ROUNDS = 3;
const STORES = {
  '10 files of 100 MB': [10, 100_000_000, 1.2],
  '200 files of 5 MB': [200, 5_000_000, 1.2],
  '500 files of 10 KB': [500, 10_000, 2.5],
  '5,000 files of 10 KB': [5000, 10_000, 2.5],
};

/** The server's audit, without its limit on the rate. */
export default async function audit() {
  for (const [name, [count, bytes, atMost]] of Object.entries(STORES)) {
    const { api, url, data, stop } = await startScrinium({ SCRINIUM_AUDIT_RATE: '1TB' });
    await inParallel(count, 4, () => depositBytes(url, randomBytes(bytes)));
    const checkAll = async () => {
      let status = await api('POST', 'audit');
      while (status.state !== 'idle') status = await sleep(50).then(() => api('GET', 'audit'));
      if (status.failed + status.neverChecked > 0) throw new Error('The audit did not pass.');
    };
    const sha512sum = () => run('find', [join(data, 'ocfl'), '-type', 'f', '-exec', 'sha512sum', '{}', '+']);
    const times = await inTurns(ROUNDS, ...[checkAll, sha512sum].map((work) => () => millisecondsOf(work)));
    report(`auditing ${name}, against sha512sum`, times, 'ms', { atMost });
    await stop();
  }
}
