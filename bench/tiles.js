import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { inTurns, report } from './compare.js';
import { startIipImage } from './iipimage.js';
import { rateOf } from './load.js';
import { startNginx } from './nginx.js';
import { photographLike, QUALITY, startWithPicture } from './pictures.js';
import { temporaryFolder } from './support.js';

export const [WIDTH, HEIGHT] = [8000, 6000];
const [ROUNDS, SECONDS] = [7, 1];

/** Every tile of every level, edge tiles too, as a viewer asks for it. */
export function gridOf(tileSize) {
  const tiles = [];
  for (let scale = 1; scale * tileSize < 2 * WIDTH; scale *= 2) {
    const span = tileSize * scale;
    for (let y = 0; y < HEIGHT; y += span) {
      for (let x = 0; x < WIDTH; x += span) {
        const [w, h] = [Math.min(span, WIDTH - x), Math.min(span, HEIGHT - y)];
        const width = Math.ceil(w / scale);
        tiles.push({ path: `${x},${y},${w},${h}/${width},/0/default.jpg`, width });
      }
    }
  }
  return tiles;
}

/** Makes sure that both servers are measured on real tiles, and gives their mean size. */
async function meanKilobytes(base, tiles) {
  let bytes = 0;
  for (const { path, width } of tiles) {
    const image = Buffer.from(await (await fetch(base + path)).arrayBuffer());
    if ((await sharp(image).metadata()).width !== width)
      throw new Error(`${base + path} has the wrong size.`);
    bytes += image.length;
  }
  return Math.round(bytes / tiles.length / 1000);
}

/** nginx with one worker, and Scrinium's tiles as its files. */
async function startWithCopies(base, tiles) {
  const folder = temporaryFolder();
  for (const { path } of tiles) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), Buffer.from(await (await fetch(base + path)).arrayBuffer()));
  }
  return startNginx(`root ${folder};`);
}

/** Grid tiles a second from Scrinium, IIPImage and nginx, taking turns. */
export default async function tiles() {
  const folder = temporaryFolder();
  const picture = await photographLike(WIDTH, HEIGHT);
  const iip = await startIipImage(folder, QUALITY);

  for (const size of [256, 512]) {
    const [scrinium, grid] = [await startWithPicture(picture, folder, size), gridOf(size)];
    const servers = [
      [scrinium.url, '/iiif/2/o:1/'],
      [iip, `/iiif/${size}.tif/`],
      [await startWithCopies(`${scrinium.url}/iiif/2/o:1/`, grid), '/'],
    ];
    const kilobytes = [];
    for (const [origin, prefix] of servers) kilobytes.push(await meanKilobytes(origin + prefix, grid));
    const rates = await inTurns(
      ROUNDS,
      ...servers.map(
        ([origin, prefix]) =>
          () =>
            rateOf(
              origin,
              grid.map(({ path }) => prefix + path),
              SECONDS,
            ),
      ),
    );
    const [ours, ofIip, ofNginx] = rates;
    const name = `tiles of ${size} px`;
    report(`${name} (${kilobytes[0]} and ${kilobytes[1]} KB), against IIPImage`, [ours, ofIip], 'a second', {
      atLeast: size === 512 ? 7 : 3,
    });
    report(`${name}, against nginx`, [ours, ofNginx], 'a second', size === 512 ? { atLeast: 0.35 } : {});
    await scrinium.stop();
  }
}
