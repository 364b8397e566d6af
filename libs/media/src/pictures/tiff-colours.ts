import type { Sharp } from 'sharp';
import { type Directory, TAGS } from './tiff.js';

const JPEG = 7;
const YCBCR = 6;
const FLOAT = 3;

/** Sharp takes YCbCr outside JPEG for RGB, and grey in floating point for values up to 255. `stored` is a second reading. */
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
