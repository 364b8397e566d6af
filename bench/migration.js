import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { report } from './compare.js';
import { islandoraStoreOf } from './fedora-stores.js';
import { MAIN, megabytesOf, temporaryFolder } from './support.js';

const COUNT = Number(process.env.OBJECTS ?? 100_000);

/** Runs a command to its end, or stops it as Ctrl-C does once its progress shows `stopAt` objects. */
async function run(args, data, stopAt = Infinity) {
  const began = Date.now();
  const child = spawn(process.execPath, [resolve(MAIN), ...args], {
    cwd: temporaryFolder(),
    env: { PATH: process.env.PATH, SCRINIUM_DATA: data },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'close');
  let megabytes = 0;
  const watch = setInterval(() => (megabytes = Math.max(megabytes, megabytesOf(child.pid, 'VmHWM'))), 200);
  child.on('exit', () => clearInterval(watch));
  let last = '';
  for await (last of createInterface(child.stderr))
    if (Number(/\] (\d+)\//.exec(last)?.[1]) >= stopAt && !child.killed) child.kill('SIGINT');
  const [code] = await ended;
  if (code !== (stopAt < Infinity ? 130 : 0)) throw new Error(`${args[0]} ended with ${code}: ${last}`);
  return { megabytes, seconds: (Date.now() - began) / 1000 };
}

/** Each command is stopped halfway and resumed. The proof must find no difference. */
async function migrate(count) {
  const store = islandoraStoreOf(count);
  const data = temporaryFolder();
  const results = {};
  for (const command of ['import', 'prove']) {
    const runs = [await run([command, store], data, count / 2), await run([command, store], data)];
    const megabytes = Math.max(...runs.map((one) => one.megabytes));
    results[command] = megabytes;
    const times = runs.map(({ seconds }) => seconds.toFixed(0)).join(' s and ');
    console.log(`${command} of ${count} objects: ${times} s, ${megabytes} MB`);
  }
  return results;
}

/** The memory of an import and of its proof, against the same for a tenth of the objects. */
export default async function migration() {
  const small = await migrate(COUNT / 10);
  const large = await migrate(COUNT);
  for (const command of ['import', 'prove'])
    report(`peak memory of ${command}, against a tenth`, [large[command], small[command]], 'MB', {
      atMost: 1.2,
    });
}
