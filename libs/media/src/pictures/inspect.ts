import sharp from 'sharp';
import { fitInside, type MediaFacts, type PageFacts, type Size, type SourceFile } from '../facts.js';
import { undecodable } from '../undecodable.js';
import { inspectBmp } from './bmp.js';
import { inspectJpeg2000 } from './jpeg2000.js';
import { withPdf } from './pdf.js';
import { type Directory, readDirectories, TAGS } from './tiff.js';

const SHARP_HEADERS = /^image\/(jpeg|png|gif|webp|avif|heic|heif)(-sequence)?$/;
export const JPEG_2000 = /^image\/(jp2|jpx|j2c)$/;

/** A PDF page is a picture at this resolution, unless that would be too large. */
const PDF_DPI = 300;
const PDF_MAX_SIZE = { width: 7000, height: 7000 };
const A4 = { width: 595, height: 842 };

/** Reads a picture's or a PDF's facts from its headers, without decoding it. */
export async function inspectPicture({ file, mimeType }: SourceFile): Promise<MediaFacts> {
  if (mimeType === 'application/pdf') return inspectPdf(file);
  if (mimeType === 'image/tiff') return factsOf(tiffPages(await readDirectories(file)));
  if (mimeType === 'image/bmp') return factsOf([await inspectBmp(file)]);
  if (JPEG_2000.test(mimeType)) {
    const { size, page } = await inspectJpeg2000(file);
    return factsOf([page], size);
  }
  if (!SHARP_HEADERS.test(mimeType)) throw undecodable(`there is no decoder for ${mimeType}`);
  const {
    autoOrient,
    hasAlpha,
    pages = 1,
    pagePrimary = 0,
    format,
  } = await sharp(file, { limitInputPixels: false }).metadata();
  const facts = factsOf([{ ...autoOrient, index: pagePrimary, alpha: hasAlpha }]);
  if (pages > 1 && format !== 'heif') facts.technical.frames = pages;
  return facts;
}

function factsOf(pages: PageFacts[], size: Size | undefined = pages[0]): MediaFacts {
  if (!size || pages.some(({ width, height }) => !(width >= 1 && height >= 1)))
    throw undecodable('it holds no picture');
  return {
    technical: {
      width: size.width,
      height: size.height,
      unit: 'px',
      pages: pages.length,
    },
    pages,
  };
}

function tiffPages(directories: Directory[]): PageFacts[] {
  const all = directories.map((directory, index) => {
    const [across, down] = withSquarePixels(directory);
    const [orientation = 1, samples = 1, photometric = 2, kind = 0] = [
      TAGS.orientation,
      TAGS.samples,
      TAGS.photometric,
      TAGS.subfileType,
    ].map((tag) => directory.get(tag));
    const [width, height] = orientation >= 5 && orientation <= 8 ? [down, across] : [across, down];
    const colours = [0, 1, 3].includes(photometric) ? 1 : photometric === 5 ? 4 : 3;
    // Bits 0 and 2 mark a reduced copy and a mask.
    return {
      page: { width, height, index, alpha: samples > colours },
      isPage: (kind & 0b101) === 0 && width * height > 0,
    };
  });
  const pages = all.filter(({ isPage }) => isPage);
  return (pages.length > 0 ? pages : all.slice(0, 1)).map(({ page }) => page);
}

/** A fax has half as many lines to the inch as dots. A wilder ratio is taken for a mistake. */
function withSquarePixels(directory: Directory): [number, number] {
  const [across = 0, down = 0, x = 1, y = x] = [
    TAGS.width,
    TAGS.height,
    TAGS.xResolution,
    TAGS.yResolution,
  ].map((tag) => directory.get(tag));
  const isOblong = (ratio: number) => ratio > 1.1 && ratio <= 4.5;
  return [
    isOblong(y / x) ? Math.round((across * y) / x) : across,
    isOblong(x / y) ? Math.round((down * x) / y) : down,
  ];
}

async function inspectPdf(file: string): Promise<MediaFacts> {
  const sizes = await withPdf(file, (pdf) =>
    Array.from({ length: pdf.pageCount }, (_, index) => pdf.size(index) ?? A4),
  );
  const [first] = sizes;
  if (!first) throw undecodable('the PDF has no pages');
  const pages = sizes.map(({ width, height }, index) => ({
    ...fitInside({ width: (width * PDF_DPI) / 72, height: (height * PDF_DPI) / 72 }, PDF_MAX_SIZE),
    index,
  }));
  const [width, height] = [Number(first.width.toFixed(2)), Number(first.height.toFixed(2))];
  return {
    technical: { width, height, unit: 'pt', pages: pages.length },
    pages,
  };
}
