import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { startIipImage } from './iipimage.js';
import { rateOf } from './load.js';
import { photographLike } from './pictures.js';
import { formWith, median, startScrinium, temporaryFolder } from './support.js';

const [WIDTH, HEIGHT, QUALITY] = [8000, 6000, 85];
const [ROUNDS, SECONDS] = [9, 2];

/** Every tile of every level, edge tiles too, as a viewer asks for it. */
function gridOf(tileSize) {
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

/** Grid tiles a second from Scrinium and from IIPImage, taking turns. */
export default async function tiles() {
  const folder = temporaryFolder();
  const picture = await photographLike(WIDTH, HEIGHT);
  await picture().tiff({ compression: 'none' }).toFile(join(folder, 'original.tif'));
  const iip = await startIipImage(folder, QUALITY);

  for (const size of [256, 512]) {
    const pyramid = {
      tile: true,
      pyramid: true,
      tileWidth: size,
      tileHeight: size,
      compression: 'jpeg',
      quality: QUALITY,
    };
    await picture()
      .tiff(pyramid)
      .toFile(join(folder, `${size}.tif`));
    const scrinium = await startScrinium({ SCRINIUM_TILE_SIZE: size, SCRINIUM_JPEG_QUALITY: QUALITY });
    const { pid } = await scrinium.api(
      'POST',
      'objects',
      formWith(await openAsBlob(join(folder, 'original.tif')), 'a.tif'),
    );

    const grid = gridOf(size);
    const servers = [
      { origin: scrinium.url, prefix: `/iiif/2/${pid}/`, rates: [] },
      { origin: iip, prefix: `/iiif/${size}.tif/`, rates: [] },
    ];
    for (const server of servers) server.kilobytes = await meanKilobytes(server.origin + server.prefix, grid);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { origin, prefix, rates } of servers)
        rates.push(
          await rateOf(
            origin,
            grid.map(({ path }) => prefix + path),
            SECONDS,
          ),
        );
    }
    const [ours, theirs] = servers.map(({ rates, kilobytes }) => ({
      rate: Math.round(median(rates)),
      kilobytes,
    }));
    console.log(
      `${size} px, ${grid.length} tiles: Scrinium ${ours.rate}/s (${ours.kilobytes} KB each), ` +
        `IIPImage ${theirs.rate}/s (${theirs.kilobytes} KB each): ${(ours.rate / theirs.rate).toFixed(1)} times`,
    );
    await scrinium.stop();
  }
}
