import sharp, { type Sharp } from 'sharp';
import type { Cut, PageFacts, SourceFile } from '../facts.js';
import { joinTiles } from './join-tiles.js';
import { withPdf } from './pdf.js';
import { placeOfTile, readPyramidIndex } from './pyramid.js';

/** A very narrow cut of a huge picture could otherwise ask for all its pixels. */
const MAX_SOURCE_PIXELS = 300_000_000;

/** Cuts from the smallest level that still has enough pixels. */
export async function cutFromPyramid(
  pyramid: string,
  cut: Cut,
  quality: number,
  target: string,
): Promise<void> {
  const { tileSize, levels } = await readPyramidIndex(pyramid);
  const { region } = cut;
  const spare = Math.min(region.width / cut.width, region.height / cut.height);
  const excess = Math.sqrt((region.width * region.height) / MAX_SOURCE_PIXELS);
  const wanted = Math.max(Math.floor(Math.log2(spare)), Math.ceil(Math.log2(excess)), 0);
  const depth = Math.min(wanted, levels.length - 1);
  const level = levels[depth];
  if (!level) throw new Error('The pyramid has no levels.');

  const across = span(region.left, region.width, 2 ** depth, tileSize);
  const down = span(region.top, region.height, 2 ** depth, tileSize);
  const places = down.tiles.flatMap((row) =>
    across.tiles.map((column) => placeOfTile(level, tileSize, column, row)),
  );
  const isWholeLevel = places.length === level.offsets.length - 1;
  const image = await joinTiles(pyramid, places, across.tiles.length, tileSize, isWholeLevel);
  image.extract({
    left: across.offset,
    top: down.offset,
    width: across.length,
    height: down.length,
  });
  await finish(image.resize(cut.width, cut.height, { fit: 'fill' }), cut, quality, target);
}

/** A stretch of the full picture on one axis of a level: the tiles that hold it, and where in them it is. */
function span(
  start: number,
  length: number,
  scale: number,
  tileSize: number,
): { tiles: number[]; offset: number; length: number } {
  const from = Math.floor(start / scale);
  const to = Math.ceil((start + length) / scale);
  const first = Math.floor(from / tileSize);
  const last = Math.floor((to - 1) / tileSize);
  const tiles = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  return { tiles, offset: from - first * tileSize, length: to - from };
}

/** A whole PDF page is drawn at its final size, which is sharper and quicker than a pyramid. */
export async function drawPdfPage(
  { file }: SourceFile,
  page: PageFacts,
  cut: Cut,
  quality: number,
  target: string,
): Promise<void> {
  const { data, width, height, channels } = await withPdf(file, (pdf) => pdf.render(page.index, cut));
  await finish(sharp(data, { raw: { width, height, channels } }), cut, quality, target);
}

async function finish(
  image: Sharp,
  { mirror, rotation, tone, format }: Cut,
  quality: number,
  target: string,
): Promise<void> {
  if (mirror) image.flop();
  if (rotation !== 0)
    image.rotate(rotation, {
      background: format === 'jpeg' || rotation % 90 === 0 ? 'white' : '#fff0',
    });
  if (tone === 'bitonal') image.flatten({ background: 'white' }).threshold(128);
  if (tone !== 'colour') image.greyscale();
  if (tone !== 'colour' && format === 'jpeg') image.toColourspace('b-w');
  if (format === 'jpeg') image.jpeg({ quality, optimiseCoding: false });
  else if (format === 'png') image.png({ compressionLevel: 3 });
  else if (format === 'webp') image.webp({ quality, effort: 2 });
  else image.avif({ effort: 1 });
  await image.toFile(target);
}
