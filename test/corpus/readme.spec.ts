import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { corpusPath } from '../harness/files.js';
import { runReadmeExample } from '../harness/readme.js';
import { decode } from '../harness/samples.js';
import { passwordOf, TestServer } from '../harness/server.js';

test("the README's lines give the same bytes back, and an upright preview", async () => {
  const server = await new TestServer().start();
  const picture = corpusPath('media/jpeg-orientation-6.jpg');
  const folder = runReadmeExample(server.url, passwordOf('admin'), picture);
  expect(readFileSync(join(folder, 'copy.jpg')).equals(readFileSync(picture))).toBe(true);

  const preview = await decode(readFileSync(join(folder, 'preview.png')));
  expect(preview).toMatchObject({ format: 'png', width: 300, height: 200 });
  // The same scene, stored upright. Only the digit in its middle differs.
  const upright = await sharp(corpusPath('media/jpeg-orientation-1.jpg')).resize(300, 200).raw().toBuffer();
  expect(
    upright.reduce((sum, value, at) => sum + Math.abs(value - preview.data[at]), 0) / upright.length,
  ).toBeLessThan(5);
});
