import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import sharp, { type Sharp } from 'sharp';
import type { PageFacts, SourceFile } from '../facts.js';
import { readAt, withFile } from '../read-at.js';
import { undecodable } from '../undecodable.js';
import { decodeBmp } from './bmp.js';
import { decodeHeic } from './heic.js';
import { JPEG_2000 } from './inspect.js';
import { decodeJpeg2000 } from './jpeg2000.js';
import { withPdf } from './pdf.js';
import { type Pixels, writeTiff } from './pixels.js';
import { correctTiffColours } from './tiff-colours.js';
import { type Directory, readDirectories, TAGS } from './tiff.js';

const OLD_JPEG = 6;
const TURN_IN_MEMORY_PIXELS = 50_000_000;

/** A page as sharp's input: upright, in sRGB, and of the size that its facts state. */
export async function openPage(source: SourceFile, page: PageFacts, scratch: string): Promise<Sharp> {
  const between = join(scratch, 'decoded');
  const pixels = await decodeWithoutSharp(source, page);
  if (pixels) await writeTiff(pixels, between);
  const directory =
    source.mimeType === 'image/tiff' ? (await readDirectories(source.file))[page.index] : undefined;
  const isBetween = pixels !== undefined || (await unwrapOldJpeg(source.file, directory, between));

  const file = isBetween ? between : source.file;
  // The limit is the size that was checked, in case the decoder reads the header differently.
  const options = {
    page: isBetween ? 0 : page.index,
    limitInputPixels: Math.ceil(page.width * page.height * 1.1),
    failOn: 'error',
  } as const;
  const { orientation = 1, autoOrient } = await sharp(file, options).metadata();
  const isHugeAndTurned = orientation > 1 && page.width * page.height > TURN_IN_MEMORY_PIXELS;
  const image = isHugeAndTurned
    ? await turnOnDisk(sharp(file, options), orientation, scratch)
    : sharp(file, { ...options, autoOrient: true });
  if (autoOrient.width !== page.width || autoOrient.height !== page.height)
    image.resize(page.width, page.height, { fit: 'fill' });
  if (directory && !isBetween) await correctTiffColours(image, directory, sharp(file, options));
  return image.toColourspace('srgb');
}

/** Turning needs the whole picture at once, unless it is first cut into tiles that can be read in any order. */
export async function turnOnDisk(stored: Sharp, orientation: number, scratch: string): Promise<Sharp> {
  const tiled = join(scratch, 'tiled');
  await stored.toColourspace('srgb').tiff({ tile: true, bigtiff: true, compression: 'none' }).toFile(tiled);
  // Each EXIF orientation is a mirroring or none, and then a turn.
  const degrees = [0, 0, 0, 180, 180, 270, 90, 90, 270][orientation] ?? 0;
  const image = sharp(tiled, { limitInputPixels: false, sequentialRead: false });
  return image.flop([2, 4, 5, 7].includes(orientation)).rotate(degrees);
}

async function decodeWithoutSharp(
  { file, mimeType }: SourceFile,
  page: PageFacts,
): Promise<Pixels | undefined> {
  if (mimeType === 'application/pdf') return withPdf(file, (pdf) => pdf.render(page.index, page));
  if (mimeType === 'image/bmp') return decodeBmp(file, page);
  if (JPEG_2000.test(mimeType)) return decodeJpeg2000(file);
  return /^image\/hei[cf]/.test(mimeType) ? decodeHeic(file) : undefined;
}

/** Sharp has no old-style JPEG, but scanners mostly wrote a whole JPEG file into such a TIFF. */
async function unwrapOldJpeg(
  file: string,
  directory: Directory | undefined,
  target: string,
): Promise<boolean> {
  if (directory?.get(TAGS.compression) !== OLD_JPEG) return false;
  const start = directory.get(TAGS.oldJpegStart) ?? 0;
  const isJpeg = (await withFile(file, (handle) => readAt(handle, start, 2))).toString('hex') === 'ffd8';
  if (!isJpeg || (directory.get(TAGS.orientation) ?? 1) !== 1) {
    throw undecodable('there is no decoder for this kind of old-style JPEG in TIFF');
  }
  await pipeline(createReadStream(file, { start }), createWriteStream(target));
  return true;
}
