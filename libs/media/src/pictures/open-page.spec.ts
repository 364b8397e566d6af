import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { turnOnDisk } from './open-page.js';

test.each([2, 3, 4, 5, 6, 7, 8])(
  'turning on disk gives what sharp gives for orientation %i',
  async (orientation) => {
    const pixels = Buffer.from(Array.from({ length: 18 }, (_, at) => at * 10));
    const stored = await sharp(pixels, { raw: { width: 3, height: 2, channels: 3 } })
      .withMetadata({ orientation })
      .png()
      .toBuffer();
    const scratch = mkdtempSync(join(tmpdir(), 'scrinium-test-'));
    try {
      const turned = await turnOnDisk(sharp(stored), orientation, scratch);
      expect(await turned.raw().toBuffer()).toEqual(await sharp(stored).autoOrient().raw().toBuffer());
    } finally {
      rmSync(scratch, { recursive: true });
    }
  },
);
