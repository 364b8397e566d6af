import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { formWith, startScrinium } from './support.js';

export const QUALITY = 85;

/** Blotches at three scales and a little grain, which compress about as a photograph does. */
export async function photographLike(width, height) {
  const noise = (shrink, sigma) => {
    const size = { width: Math.ceil(width / shrink), height: Math.ceil(height / shrink) };
    return sharp({
      create: { ...size, channels: 3, background: 'grey', noise: { type: 'gaussian', mean: 128, sigma } },
    })
      .resize(width, height, { fit: 'fill' })
      .raw()
      .toBuffer();
  };
  const data = await noise(400, 50);
  for (const detail of [await noise(30, 15), await noise(3, 10)]) {
    for (let at = 0; at < data.length; at++)
      data[at] = Math.min(Math.max(data[at] + detail[at] - 128, 0), 255);
  }
  return () => sharp(data, { raw: { width, height, channels: 3 } });
}

/** A server with the picture as o:1. `folder` gets the same pyramid as a TIFF, named for its tile size. */
export async function startWithPicture(picture, folder, size) {
  const original = join(folder, 'original.tif');
  await picture().tiff({ compression: 'none' }).toFile(original);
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
  await scrinium.api('POST', 'objects', formWith(await openAsBlob(original), 'a.tif'));
  return scrinium;
}
