import type { Sharp } from 'sharp';
import { type Directory, TAGS } from './tiff.js';

const JPEG = 7;
const YCBCR = 6;
const FLOAT = 3;

/**
 * Corrects two misreadings by sharp: YCbCr that is not JPEG-compressed as RGB, and floating-point grey as running
 * up to 255. `stored` is a second reader of the same page.
 */
export async function correctTiffColours(image: Sharp, directory: Directory, stored: Sharp): Promise<void> {
  if (directory.get(TAGS.photometric) === YCBCR && directory.get(TAGS.compression) !== JPEG) {
    // ITU-R BT.601 at full range, where Cb and Cr lie around 128.
    image
      .recomb([
        [1, 0, 1.402],
        [1, -0.344136, -0.714136],
        [1, 1.772, 0],
      ])
      .linear([1, 1, 1], [-179.456, 135.459, -226.816]);
  } else if (directory.get(TAGS.sampleFormat) === FLOAT && (directory.get(TAGS.samples) ?? 1) === 1) {
    const brightest = (await stored.stats()).channels[0]?.max ?? 1;
    image.pipelineColourspace('b-w').linear(255 / Math.max(brightest, 1), 0);
  }
}
