import sharp from 'sharp';
import type { PageFacts, Size } from '../facts.js';
import { type Directory, readDirectories, TAGS } from './tiff.js';

/** The bits of a subfile type that mark a reduced copy and a mask. */
const NOT_A_PAGE = 0b101;
/** Pictures of more pixels than this take too long to compare. */
const MAX_COMPARED_PIXELS = 16_000_000;
const COMPARED_SIDE = 64;
/** The mean difference, of 255, that compression and another way of scaling can make. */
const MAX_DIFFERENCE = 6;

/** A TIFF's pages, without its masks and the levels of its pyramids. */
export async function tiffPages(file: string): Promise<PageFacts[]> {
  const directories = await readDirectories(file);
  const pages: PageFacts[] = [];
  let previous: PageFacts | undefined;
  for (const [index, directory] of directories.entries()) {
    const picture = pictureOf(directory, index);
    if ((directory.get(TAGS.subfileType) ?? 0) & NOT_A_PAGE || picture.width * picture.height === 0) continue;
    // Some writers tag each level as a page, or not at all. A true page can be half the size of the last, too.
    const page = pages.at(-1);
    const isLevel =
      page &&
      previous &&
      isReduction(page, picture) &&
      picture.width < previous.width &&
      ((await lookAlike(file, previous, picture)) ?? directory.has(TAGS.tileWidth));
    if (!isLevel) pages.push(picture);
    previous = picture;
  }
  return pages.length > 0 ? pages : directories.slice(0, 1).map(pictureOf);
}

function pictureOf(directory: Directory, index: number): PageFacts {
  const [across, down] = withSquarePixels(directory);
  const orientation = directory.get(TAGS.orientation) ?? 1;
  const photometric = directory.get(TAGS.photometric) ?? 2;
  const size =
    orientation >= 5 && orientation <= 8 ? { width: down, height: across } : { width: across, height: down };
  const colours = [0, 1, 3].includes(photometric) ? 1 : photometric === 5 ? 4 : 3;
  return { ...size, index, alpha: (directory.get(TAGS.samples) ?? 1) > colours };
}

/** A fax has half as many lines to the inch as dots. A wilder ratio is taken for a mistake. */
function withSquarePixels(directory: Directory): [number, number] {
  const across = directory.get(TAGS.width) ?? 0;
  const down = directory.get(TAGS.height) ?? 0;
  const x = directory.get(TAGS.xResolution) ?? 1;
  const y = directory.get(TAGS.yResolution) ?? x;
  const isOblong = (ratio: number) => ratio > 1.1 && ratio <= 4.5;
  return [
    isOblong(y / x) ? Math.round((across * y) / x) : across,
    isOblong(x / y) ? Math.round((down * x) / y) : down,
  ];
}

/** Whether both sides are the page's divided by the same power of two or three, rounded either way. */
function isReduction(page: Size, { width, height }: Size): boolean {
  return [2, 3].some((base) => {
    const factor = base ** Math.round(Math.log(page.width / width) / Math.log(base));
    return (
      factor > 1 && Math.abs(page.width / factor - width) < 1 && Math.abs(page.height / factor - height) < 1
    );
  });
}

/** Whether two directories show the same picture. Undefined where they are too large, or cannot be decoded. */
async function lookAlike(file: string, larger: PageFacts, smaller: PageFacts): Promise<boolean | undefined> {
  if (larger.width * larger.height > MAX_COMPARED_PIXELS) return undefined;
  // Each compared pixel averages at least 8 by 8, which evens out the ways of scaling.
  const sideFor = (pixels: number) => Math.min(Math.ceil(pixels / 8), COMPARED_SIDE);
  const reduced = ({ index }: PageFacts) =>
    sharp(file, { page: index, limitInputPixels: MAX_COMPARED_PIXELS })
      .resize(sideFor(smaller.width), sideFor(smaller.height), { fit: 'fill' })
      .removeAlpha()
      .toColourspace('srgb')
      .raw()
      .toBuffer();
  const both = await Promise.all([reduced(larger), reduced(smaller)]).catch(() => undefined);
  if (!both) return undefined;
  const [one, other] = both;
  const difference = one.reduce((sum, value, at) => sum + Math.abs(value - (other[at] ?? 0)), 0);
  return difference / one.length <= MAX_DIFFERENCE;
}
