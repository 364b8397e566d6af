// `npm run soak -- [count] [--power-cuts]`: kills the server under mixed load, again and again, and counts what was lost.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { VolatileFolder } from '../test/harness/power-cut.js';
import { checkContainers, checks, faults, isOverBatchLimit, pick, prepare, WORK } from './soak/work.js';
import { cleanUp, inParallel, MAIN, startScrinium, temporaryFolder } from './support.js';

const CLIENTS = 8;

const { values, positionals } = parseArgs({
  options: { 'power-cuts': { type: 'boolean' } },
  allowPositionals: true,
});
const count = Number(positionals[0] ?? 200);
const data = temporaryFolder();
const volatile = values['power-cuts'] ? new VolatileFolder(data, temporaryFolder()) : undefined;
const stops = volatile ? 'power cuts' : 'kills';
const start = () => startScrinium({ SCRINIUM_DATA: data, ...volatile?.settings });
let refusedBatches = 0;

/** It ends when the server is gone, which fetch reports as a TypeError. */
async function client() {
  for (;;) {
    const error = await pick(WORK)().then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error instanceof TypeError) return;
    if (!error) continue;
    if (isOverBatchLimit(error)) refusedBatches++;
    else faults.push(error.message);
  }
}

try {
  let server = await start();
  await prepare((...request) => server.api(...request));
  for (let kill = 1; kill <= count; kill++) {
    const enough = checks.length + randomInt(5, 25);
    const clients = Array.from({ length: CLIENTS }, client);
    while (checks.length < enough) await sleep(5);
    await sleep(randomInt(50));
    await server.stop('SIGKILL');
    await Promise.all(clients);
    volatile?.cutPower();
    server = await start();
    if (kill % 20 === 0) console.log(`${kill} ${stops}, ${checks.length} acknowledged facts`);
  }
  let lost = 0;
  await inParallel(checks.length, CLIENTS, async (at) => {
    const outcome = await checks[at]().catch((error) => error.message);
    if (outcome === true) return;
    lost++;
    console.log(`Lost: ${checks[at]} gave ${outcome}`);
  });
  await checkContainers();
  const verify = spawnSync(process.execPath, [MAIN, 'verify'], {
    env: { SCRINIUM_DATA: data },
    stdio: 'inherit',
  });
  for (const fault of faults) console.log(fault);
  console.log(
    `${count} ${stops}: ${lost} of ${checks.length} acknowledged facts lost, ${faults.length} other faults, ${refusedBatches} batches over the limit`,
  );
  process.exitCode = lost + faults.length === 0 && verify.status === 0 ? 0 : 1;
} finally {
  await cleanUp();
}
