import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expectProblem, file, ok } from './harness/client.js';
import { filesIn } from './harness/files.js';
import { BLUE, decode, expectColour, markedPicture, RED } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';

const { server, visitor, ada } = suiteServer({ SCRINIUM_CACHE_SIZE: '200KiB' });
const show = async ({ path }, query = '', name = 'IMAGE_PRESENTATION') =>
  decode(ok(await visitor.get(`${path}/disseminators/${name}?${query}`)).bytes);
const deposit = async (image, more = {}) => ada.deposit({ file: file(await image.toBuffer()), ...more });

test('a preview is upright, fitted inside its box and never enlarged', async () => {
  const object = await deposit(markedPicture(400, 200).withMetadata({ orientation: 6 }).jpeg());
  const image = await show(object, 'maxWidth=100&maxHeight=100');
  expect(image).toMatchObject({ format: 'png', width: 50, height: 100 });
  expectColour(image.pixel(45, 5), RED);
  expectColour(image.pixel(5, 5), BLUE);
  expect(await show(object, 'maxWidth=5000')).toMatchObject({
    width: 200,
    height: 400,
  });
  expect(await show(object, 'maxHeight=40&format=webp')).toMatchObject({
    format: 'webp',
    width: 20,
    height: 40,
  });
  expect(await show(object, 'size=64', 'THUMBNAIL')).toMatchObject({
    format: 'jpeg',
    width: 32,
    height: 64,
  });
  for (const { url } of object.disseminators) ok(await visitor.get(new URL(url).pathname));
});

test('PNG keeps transparency, and JPEG is on white', async () => {
  const object = await deposit(
    sharp({
      create: { width: 20, height: 20, channels: 4, background: '#0000' },
    }).png(),
  );
  expect((await show(object)).pixel(5, 5)[3]).toBe(0);
  expectColour((await show(object, 'format=jpeg')).pixel(5, 5), [255, 255, 255]);
});

test('a WEBVERSION of the same kind is preferred', async () => {
  const WEBVERSION = file(await markedPicture(40, 20).png().toBuffer());
  expect(await show(await deposit(markedPicture().tiff(), { WEBVERSION }))).toMatchObject({ width: 40 });
  expect(await show(await deposit(markedPicture().tiff(), { WEBVERSION: file('text') }))).toMatchObject({
    width: 400,
  });
});

test('what cannot be shown is preserved, with an icon and a reason', async () => {
  const broken = await ada.deposit({
    file: file((await markedPicture().jpeg().toBuffer()).subarray(0, 200)),
  });
  const answer = await visitor.get(`${broken.path}/disseminators/IMAGE_PRESENTATION`);
  expectProblem(answer, 422, 'undecodable');
  expect(answer.text).not.toContain(server.data);
  for (const object of [broken, await ada.deposit({ title: 'T', model: 'Collection' })]) {
    expect(await show(object, '', 'THUMBNAIL')).toMatchObject({
      format: 'jpeg',
      width: 256,
      height: 256,
    });
  }
});

test.each(['maxWidth=0', 'maxWidth=wide', 'maxHeight=1.5', 'format=gif', 'page=2'])(
  '%s is refused',
  async (query) => {
    expectProblem(
      await visitor.get(`objects/o:1/disseminators/IMAGE_PRESENTATION?${query}`),
      400,
      'invalid-request',
      query.split('=')[0],
    );
  },
);

test('the cache stays under its cap, and deleting it loses nothing', async () => {
  const object = await deposit(markedPicture().png());
  const cache = join(server.data, 'cache');
  for (let width = 300; width < 400; width++)
    expect((await show(object, `maxWidth=${width}`)).width).toBe(width);
  const onDisk = (name) =>
    Math.ceil((statSync(join(cache, name), { throwIfNoEntry: false })?.size ?? 0) / 4096) * 4096;
  await until(() => filesIn(cache).reduce((sum, name) => sum + onDisk(name), 0) <= 200 * 1024);
  rmSync(cache, { recursive: true });
  expect((await show(object, 'maxWidth=399')).width).toBe(399);
});
