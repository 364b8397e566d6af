import { writeFile } from 'node:fs/promises';
import { fitInside, type PageFacts, type Size, type SourceFile } from '../facts.js';
import { openPage } from '../pictures/open-page.js';

/** A larger page is scaled down, which bounds an engine's memory. Tesseract counts a side in 16 bits. */
const MAX_PIXELS = 64_000_000;
const MAX_SIDE = 32_000;
const BLACK = 0;
const WHITE = 255;

/** Draws a page upright and in grey, as PGM or PBM, which cost nothing to write or to read. */
export async function drawScan(
  source: SourceFile,
  page: PageFacts,
  scratch: string,
  target: string,
): Promise<void> {
  const scale = Math.sqrt(MAX_PIXELS / (page.width * page.height));
  const size = fitInside(page, {
    width: Math.min(page.width * scale, MAX_SIDE),
    height: Math.min(page.height * scale, MAX_SIDE),
  });
  const image = await openPage(source, page, scratch);
  if (size.width !== page.width || size.height !== page.height)
    image.resize(size.width, size.height, { fit: 'fill' });
  const greys = await image.flatten({ background: 'white' }).toColourspace('b-w').raw().toBuffer();
  const bits = packed(greys, size);
  const dimensions = `${size.width} ${size.height}`;
  await writeFile(target, bits ? [`P4\n${dimensions}\n`, bits] : [`P5\n${dimensions}\n255\n`, greys]);
}

/** Undefined unless all is black or white. The engine then need not look for a threshold. */
function packed(greys: Buffer, { width, height }: Size): Buffer | undefined {
  const rowBytes = Math.ceil(width / 8);
  const bits = Buffer.alloc(rowBytes * height);
  for (let y = 0, from = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const grey = greys[from++];
      if (grey === WHITE) continue;
      if (grey !== BLACK) return undefined;
      const at = y * rowBytes + (x >> 3);
      bits[at] = (bits[at] ?? 0) | (0x80 >> (x & 7));
    }
  return bits;
}
