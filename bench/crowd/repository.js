import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { locateFfmpeg } from '../../dist/libs/media/src/index.js';
import { objectFiles, placeObject } from '../bare-objects.js';
import { recordOf } from '../finding.js';
import { run } from '../load.js';
import { photographLike } from '../pictures.js';
import { deliveryOf } from '../reading.js';
import { proseWriter } from '../stalls/prose.js';
import { formWith, MAIN, startScrinium, temporaryFolder } from '../support.js';

const FIRST = 1000;
const PAGES = 10;
const SECONDS = 120;

/** `size` described objects from the PID `first` on, a picture, a Book and a recording, with no background work left. */
export async function fill(size) {
  const data = temporaryFolder();
  const settings = { SCRINIUM_DATA: data, SCRINIUM_AUDIT_DAYS: '0' };
  await (await startScrinium(settings)).stop();
  const write = proseWriter(13);
  for (let at = 0; at < size; at++)
    placeObject(data, objectFiles(FIRST + at, write(4 + (at % 5)), 'x', recordOf(at)));
  await run(process.execPath, [MAIN, 'reindex'], settings);

  const { api, stop } = await startScrinium(settings);
  const deposit = async (blob, name) => (await api('POST', 'objects', formWith(blob, name))).pid;
  const photograph = await (await photographLike(4000, 3000))().jpeg().toBuffer();
  const picture = await deposit(new Blob([photograph]), 'picture.jpg');
  const file = join(temporaryFolder(), 'sound.flac');
  const options = `-v error -f lavfi -i anoisesrc=duration=${SECONDS}`;
  await run(locateFfmpeg('bundled', false).ffmpeg, [...options.split(' '), file]);
  const sound = await deposit(await openAsBlob(file), 'sound.flac');
  let delivery = await api('POST', 'deliveries?as=book', await deliveryOf(PAGES));
  for (; delivery.state === 'running'; await sleep(100)) delivery = await api('GET', `jobs/${delivery.id}`);
  const book = (delivery.result ?? delivery).pid;
  while ((await api('GET', 'tasks')).items.some(({ nextAttempt }) => nextAttempt === null)) await sleep(500);
  await stop();
  return { settings, contents: { first: FIRST, size, picture, book, pages: PAGES, sound, seconds: SECONDS } };
}
