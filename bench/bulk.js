import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, report } from './compare.js';
import { plainStoreOf } from './fedora-stores.js';
import { run } from './load.js';
import { ADMIN, launch, MAIN, millisecondsOf, startScrinium, temporaryFolder } from './support.js';

const COUNT = Number(process.env.OBJECTS ?? 10_000);
const [ROUNDS, BYTES] = [3, 10_000];
const READ_ARCHIVE = new URL('read-archive.js', import.meta.url).pathname;

const noise = () => Buffer.concat([Buffer.from([0, 1, 2, 3]), randomBytes(BYTES - 4)]);
const secondsOf = async (work) => (await millisecondsOf(work)) / 1000;

/** A program's whole run, with its start. What earlier work left unflushed is not counted. */
async function timeProgram(args, env = {}) {
  await run('sync', ['-f', temporaryFolder()]);
  return secondsOf(async () => {
    const child = launch(process.execPath, args, env);
    child.stdout.resume();
    const [code] = await once(child, 'exit');
    if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}.`);
  });
}

function timeCopy(data) {
  const copy = temporaryFolder();
  return secondsOf(async () => {
    await run('cp', ['-r', join(data, 'ocfl'), copy]);
    await run('sync', ['-f', copy]);
  });
}

async function ingest(folder, data) {
  const { url, api, stop } = await startScrinium({ SCRINIUM_DATA: data });
  const seconds = await timeProgram([MAIN, 'ingest', folder, '--url', url, '--user', ADMIN]);
  if ((await api('GET', 'objects?limit=1')).total !== COUNT) throw new Error('Some files did not arrive.');
  await stop();
  return seconds;
}

/** Many small objects coming in, and their index rebuilt. */
export default async function bulk() {
  const folder = temporaryFolder();
  for (let number = 1; number <= COUNT; number++) writeFileSync(join(folder, `file-${number}.bin`), noise());
  const store = plainStoreOf(COUNT, noise);
  let data;
  const ways = {
    ingest: () => ingest(folder, data),
    import: () => timeProgram([MAIN, 'import', store], { SCRINIUM_DATA: data }),
  };
  for (const [name, bringIn] of Object.entries(ways)) {
    const times = await inTurns(
      ROUNDS,
      () => bringIn((data = temporaryFolder())),
      () => timeCopy(data),
    );
    report(`${name} of ${COUNT} objects, against cp -r and sync`, times, 's', { atMost: 5 });
  }
  const times = await inTurns(
    ROUNDS,
    () => timeProgram([MAIN, 'reindex'], { SCRINIUM_DATA: data }),
    () => timeProgram([READ_ARCHIVE, join(data, 'ocfl')]),
  );
  report('reindex, against reading each inventory and object.json', times, 's', { atMost: 4 });
}
