import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { multiPageTiff } from '../../../../test/harness/documents.js';
import { inspectPicture } from './inspect.js';

// Each case writes the same file.
sharp.cache(false);
const folder = mkdtempSync(join(tmpdir(), 'scrinium-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Lines of dark words on white, which differ with the seed. */
function printed(seed) {
  const pixels = Buffer.alloc(803 * 601, 255);
  for (let line = 0; line < 14; line++)
    for (let left = 40 + ((line * seed * 37) % 90); left < 700; left += 90)
      for (let y = 0; y < 14; y++) {
        const start = (30 + line * 38 + y) * 803 + left;
        pixels.fill(20, start, start + 60);
      }
  return sharp(pixels, { raw: { width: 803, height: 601, channels: 1 } });
}

/** No directory is marked as a reduced copy. */
async function tiffOf(pictures) {
  const directories = pictures.map(async ([seed, width, height, kernel = 'lanczos3']) => {
    const scaled = printed(seed).resize(width, height, { fit: 'fill', kernel });
    return { width, height, grey: await scaled.greyscale().raw().toBuffer() };
  });
  return multiPageTiff(await Promise.all(directories));
}

const pyramid = (seed) => [
  [seed, 803, 601],
  [seed, 401, 300],
  [seed, 200, 150],
  [seed, 100, 75],
];

test.each([
  ['levels that are rounded down', pyramid(1), [0]],
  [
    'levels that are rounded up',
    [
      [1, 803, 601],
      [1, 402, 301],
      [1, 201, 151],
    ],
    [0],
  ],
  [
    'levels of a quarter each, scaled in another way',
    [
      [1, 803, 601],
      [1, 200, 150, 'linear'],
    ],
    [0],
  ],
  ['two pages, each with its levels', [...pyramid(1), ...pyramid(2)], [0, 4]],
  [
    'pages that each are half the last',
    [
      [1, 803, 601],
      [2, 401, 300],
      [3, 200, 150],
    ],
    [0, 1, 2],
  ],
  [
    'the same page twice',
    [
      [1, 803, 601],
      [1, 803, 601],
    ],
    [0, 1],
  ],
  [
    'pages of unrelated sizes',
    [
      [1, 803, 601],
      [1, 600, 450],
      [1, 300, 600],
    ],
    [0, 1, 2],
  ],
])('the pages of a TIFF with %s', async (_name, pictures, indexes) => {
  const file = join(folder, 'file.tif');
  writeFileSync(file, await tiffOf(pictures));

  const { pages } = await inspectPicture({ file, mimeType: 'image/tiff' });
  expect(pages.map(({ index }) => index)).toEqual(indexes);
});
