import { createHash, randomBytes } from 'node:crypto';
import { appendFileSync, createReadStream, createWriteStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { inTurns, report } from './compare.js';
import { program, run } from './load.js';
import { startNginx } from './nginx.js';
import { AUTHORIZATION, megabytesOf, millisecondsOf, startScrinium, temporaryFolder } from './support.js';

const [ROUNDS, MIB] = [3, 1024 * 1024];

/** In one pass, as quick as Node does it. */
async function hashCopyAndSync(file, copy) {
  const hash = createHash('sha512');
  const source = createReadStream(file, { highWaterMark: MIB }).on('data', (chunk) => hash.update(chunk));
  await pipeline(source, createWriteStream(copy, { highWaterMark: 4 * MIB, flush: true }));
  hash.digest();
}

/** 1 GiB in and out, through curl. */
export default async function large() {
  const folder = temporaryFolder();
  const [file, copy] = [join(folder, 'large.bin'), join(folder, 'copy')];
  for (let count = 0; count < 16; count++) appendFileSync(file, randomBytes(64 * MIB));
  await run('sync', [file]);
  const { api, url, pid } = await startScrinium();
  await api('GET', 'session');
  const curl = (...args) =>
    millisecondsOf(() => run(program('curl', 'curl'), ['-fsS', '-o', '/dev/null', ...args]));

  const deposits = await inTurns(
    ROUNDS,
    () => curl('-H', `Authorization: ${AUTHORIZATION}`, '-F', `file=@${file}`, `${url}/api/v1/objects`),
    () => millisecondsOf(() => hashCopyAndSync(file, copy)).finally(() => rmSync(copy)),
  );
  report('depositing 1 GiB, against SHA-512, copy and sync', deposits, 'ms', { atMost: 1.3 });

  const nginx = await startNginx(`root ${folder};`);
  const sources = [`${url}/api/v1/objects/o:${ROUNDS}/datastreams/OCTETS`, `${nginx}/large.bin`];
  const rates = await inTurns(
    2 * ROUNDS + 1,
    ...sources.map((source) => async () => 1_024_000 / (await curl(source))),
  );
  report('downloading 1 GiB, against nginx', rates, 'MiB a second', { atLeast: 0.5 });
  report('peak memory in both, against the limit', [megabytesOf(pid, 'VmHWM'), 300], 'MB', { atMost: 1 });
}
