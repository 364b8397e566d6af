import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { locateFfmpeg } from '../../dist/libs/media/src/index.js';
import { run } from '../load.js';
import { photographLike } from '../pictures.js';
import { formWith, inParallel, millisecondsOf, temporaryFolder } from '../support.js';
import { abandon, send } from './client.js';

export function mediaRequests({ server, scaled }) {
  const deposit = async (blob, name) => (await server.api('POST', 'objects', formWith(blob, name))).pid;
  const nextReader = async (path) =>
    `the next reader waits ${Math.round(await millisecondsOf(() => send(server, path)))} ms`;
  const sizes = scaled(200);
  const clips = scaled(120);
  const seconds = scaled(3600);
  return {
    [`${sizes} abandoned IIIF sizes`]: async () => {
      const picture = await photographLike(4000, 3000);
      const pid = await deposit(new Blob([await picture().jpeg().toBuffer()]), 'picture.jpg');
      const sized = (width) => `/iiif/3/${pid}/full/${width},/0/default.jpg`;
      await send(server, sized(100));
      return async () => {
        await inParallel(sizes, 20, (at) => abandon(server, sized(3000 + at), 50));
        return nextReader(sized(200));
      };
    },

    [`${clips} abandoned clips of a video of ${seconds} s`]: async () => {
      const file = join(temporaryFolder(), 'video.mkv');
      const source = `testsrc=size=320x240:rate=5:duration=${seconds}`;
      const options = `-v error -f lavfi -i ${source} -c:v libx264 -preset ultrafast -pix_fmt yuv420p`;
      await run(locateFfmpeg('bundled', false).ffmpeg, [...options.split(' '), file]);
      const pid = await deposit(await openAsBlob(file), 'video.mkv');
      const clip = `/api/v1/objects/${pid}/disseminators/VIDEO_PRESENTATION`;
      await send(server, `${clip}?maxMilliSecs=500`);
      return async () => {
        await inParallel(clips, 4, (at) =>
          abandon(server, `${clip}?startMilliSecs=${at + 1}`, 200, at % 2 === 0 ? 'GET' : 'HEAD'),
        );
        await sleep(500);
        return nextReader(`${clip}?maxMilliSecs=1000`);
      };
    },
  };
}
