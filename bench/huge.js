import { openAsBlob, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { photographLike } from './pictures.js';
import { formWith, median, megabytesOf, millisecondsOf, startScrinium, temporaryFolder } from './support.js';

/** The server's memory and that of its decoders, together. */
function megabytesInAll(pid) {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return [pid, ...children].reduce((sum, one) => sum + megabytesOf(one, 'VmRSS'), 0);
}

/** Memory while a 20000×15000 TIFF is tiled, and how other requests fare meanwhile. */
export default async function huge() {
  const picture = await photographLike(4000, 3000);
  const small = new Blob([await picture().jpeg().toBuffer()]);
  for (const [name, orientation] of Object.entries({ upright: 1, 'stored turned': 6 })) {
    const file = join(temporaryFolder(), 'huge.tif');
    const large = picture().resize(20_000, 15_000, { kernel: 'linear' }).tiff({ compression: 'none' });
    await (orientation === 1 ? large : large.withMetadata({ orientation })).toFile(file);

    const { api, url, pid, stop } = await startScrinium();
    await api('POST', 'objects', formWith(small, 'small.jpg'));
    const tile = () =>
      millisecondsOf(async () =>
        (await fetch(`${url}/iiif/3/o:1/0,0,512,512/max/0/default.jpg`)).arrayBuffer(),
      );
    const [idle, busy, memory] = [[], [], []];
    for (let count = 0; count < 200; count++, await sleep(10)) idle.push(await tile());

    await api('POST', 'objects', formWith(await openAsBlob(file), 'huge.tif'));
    let state = 'pending';
    const took = await millisecondsOf(async () => {
      for (; state === 'pending'; await sleep(10)) {
        busy.push(await tile());
        memory.push(megabytesInAll(pid));
        state = (await api('GET', 'objects/o:2')).derivatives.state;
      }
    });
    if (state !== 'ready') throw new Error('The picture was not tiled.');
    console.log(
      `${name}: tiled in ${(took / 1000).toFixed(0)} s with at most ${Math.max(...memory)} MB; another picture's tile takes ` +
        `${(median(busy) / median(idle)).toFixed(1)} times as long as when idle, and ${Math.max(...busy).toFixed(0)} ms at worst`,
    );
    await stop();
  }
}
