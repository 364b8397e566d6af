import sharp from 'sharp';
import { fitInside, type MediaFacts, type PageFacts, type Size, type SourceFile } from '../facts.js';
import { undecodable } from '../undecodable.js';
import { inspectBmp } from './bmp.js';
import { inspectJpeg2000 } from './jpeg2000.js';
import { withPdf } from './pdf.js';
import { tiffPages } from './tiff-pages.js';

const SHARP_HEADERS = /^image\/(jpeg|png|gif|webp|avif|heic|heif)(-sequence)?$/;
export const JPEG_2000 = /^image\/(jp2|jpx|j2c)$/;

/** A PDF page is a picture at this resolution, unless that would be too large. */
const PDF_DPI = 300;
const PDF_MAX_SIZE = { width: 7000, height: 7000 };
const A4 = { width: 595, height: 842 };

/** Reads a picture's or a PDF's facts from its headers. */
export async function inspectPicture({ file, mimeType }: SourceFile): Promise<MediaFacts> {
  if (mimeType === 'application/pdf') return inspectPdf(file);
  if (mimeType === 'image/tiff') return factsOf(await tiffPages(file));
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
  const width = Number(first.width.toFixed(2));
  const height = Number(first.height.toFixed(2));
  return {
    technical: { width, height, unit: 'pt', pages: pages.length },
    pages,
  };
}
