import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expectProblem, file } from './harness/client.js';
import { linearGreyProfile, withProfile } from './harness/colour-profiles.js';
import { cachedFiles, disseminate, imageOf, prepared } from './harness/derivatives.js';
import { flatTiff, multiPageTiff, pdf } from './harness/documents.js';
import { hash } from './harness/files.js';
import { pdfInFont } from './harness/fonts.js';
import { generate } from './harness/recordings.js';
import { BLUE, expectColour, markedPicture, RED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import { removeStored, storedFile } from './harness/store.js';

const { server, visitor, ada } = suiteServer();
const WHITE = [255, 255, 255];
const show = (object, query = '') => imageOf(disseminate(visitor, object, 'IMAGE_PRESENTATION', query));
const thumbnail = (object, query = '') => imageOf(disseminate(visitor, object, 'THUMBNAIL', query));
const deposit = async (bytes, more = {}) => ada.deposit({ file: file(await bytes), ...more });
const png = await markedPicture().png().toBuffer();

test('a preview is upright, fitted inside its box, never enlarged, and free of EXIF and GPS data', async () => {
  const exif = { IFD0: { Artist: 'private' }, IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '48/1 12/1 0/1' } };
  const object = await deposit(
    markedPicture(400, 200).withMetadata({ orientation: 6 }).withExifMerge(exif).jpeg().toBuffer(),
  );
  const image = await show(object, 'maxWidth=100&maxHeight=100');
  expect(image).toMatchObject({ format: 'png', width: 50, height: 100 });
  expectColour(image.pixel(45, 5), RED);
  expectColour(image.pixel(5, 5), BLUE);
  expect(await show(object, 'maxWidth=5000&maxHeight=')).toMatchObject({ width: 200, height: 400 });
  expect(await thumbnail(object, 'size=64')).toMatchObject({ format: 'jpeg', width: 32, height: 64 });
  for (const format of ['png', 'jpeg', 'webp', 'avif']) {
    const { bytes, headers } = await disseminate(visitor, object, 'IMAGE_PRESENTATION', `format=${format}`);
    const { exif, xmp, width, mediaType } = await sharp(bytes).metadata();
    expect([headers['content-type'], mediaType, width, exif, xmp]).toEqual([
      `image/${format}`,
      `image/${format}`,
      200,
      undefined,
      undefined,
    ]);
  }
  expect((await prepared(visitor, object)).technical).toEqual({
    width: 200,
    height: 400,
    unit: 'px',
    pages: 1,
  });
});

test.each([
  ['an unprofiled TIFF', () => markedPicture().tiff({ compression: 'lzw' }).toBuffer(), 0],
  [
    'a 16-bit TIFF',
    () => markedPicture().toColourspace('rgb16').tiff({ compression: 'deflate' }).toBuffer(),
    1,
  ],
  [
    'a TIFF in Display P3',
    () => markedPicture().withIccProfile('p3').tiff({ compression: 'lzw' }).toBuffer(),
    4,
  ],
  [
    'a BigTIFF pyramid',
    () => markedPicture().tiff({ bigtiff: true, pyramid: true, tile: true, compression: 'lzw' }).toBuffer(),
    0,
  ],
  ['a GIF', () => markedPicture().gif().toBuffer(), 4],
  ['a WebP', () => markedPicture().webp({ lossless: true }).toBuffer(), 0],
  ['an AVIF', () => markedPicture().avif({ effort: 0, quality: 90 }).toBuffer(), 6],
  ['a BMP', () => generate('a.bmp', '-pix_fmt bgr24', png), 0],
  ['a JPEG 2000', () => generate('a.jp2', '-c:v libopenjpeg -pix_fmt rgb24', png), 2],
  ['a 16-bit JPEG 2000', () => generate('a.jp2', '-c:v libopenjpeg -pix_fmt rgb48', png), 3],
  ['a JPEG 2000 with alpha', () => generate('a.jp2', '-c:v libopenjpeg -pix_fmt rgba', png), 2],
])('%s keeps its colours, and its original', async (_name, make, tolerance) => {
  const bytes = await make();
  const object = await prepared(visitor, await deposit(bytes));
  expect(object).toMatchObject({
    model: 'Picture',
    derivatives: { state: 'ready' },
    technical: { width: 400, height: 200, pages: 1 },
  });
  const image = await show(object);
  expectColour(image.pixel(50, 50), RED, tolerance);
  expectColour(image.pixel(300, 150), BLUE, tolerance);
  expect((await visitor.get(`${object.path}/datastreams/OCTETS`)).bytes.equals(bytes)).toBe(true);
});

test('grey with a profile, and CMYK, come out in sRGB', async () => {
  const flat = ([r, g, b]) =>
    sharp({ create: { width: 40, height: 40, channels: 3, background: { r, g, b } } });
  const grey = withProfile(
    await flat([128, 128, 128]).toColourspace('b-w').png().toBuffer(),
    linearGreyProfile(),
  );
  expectColour((await show(await deposit(grey))).pixel(20, 20), [188, 188, 188], 3);
  const cmyk = await flat([180, 110, 70]).toColourspace('cmyk').jpeg({ quality: 95 }).toBuffer();
  expect((await sharp(cmyk).metadata()).space).toBe('cmyk');
  expectColour((await show(await deposit(cmyk))).pixel(20, 20), [180, 110, 70], 15);
});

test('black lines on a transparent PNG are on white in JPEG, and keep their alpha in PNG', async () => {
  const lines =
    '<svg width="1200" height="600"><path d="M0 300H1200" stroke="black" stroke-width="100"/></svg>';
  const object = await deposit(sharp(Buffer.from(lines)).png().toBuffer());
  const [clear, flat] = [await show(object, 'maxWidth=600'), await show(object, 'maxWidth=600&format=jpeg')];
  expect([clear.pixel(550, 10)[3], clear.pixel(550, 150)]).toEqual([0, [0, 0, 0, 255]]);
  expectColour(flat.pixel(550, 10), WHITE);
  expectColour(flat.pixel(550, 150), [0, 0, 0]);
});

test("a TIFF's pages have their own sizes, and a reduced copy is no page", async () => {
  const pages = [
    { width: 60, height: 40, grey: 50 },
    { width: 6, height: 4, grey: 50, reduced: true },
    { width: 30, height: 70, grey: 200 },
  ];
  const object = await prepared(visitor, await deposit(multiPageTiff(pages)));
  expect(object.technical).toMatchObject({ width: 60, height: 40, pages: 2 });
  const second = await show(object, 'page=2');
  expect([second.width, second.height, second.pixel(5, 5)]).toEqual([30, 70, [200, 200, 200]]);
  expectProblem(
    await disseminate(visitor, object, 'IMAGE_PRESENTATION', 'page=3'),
    400,
    'invalid-request',
    /no page 3.* has 2/,
  );
});

/** Leaves derivatives of `bytes` in the cache under the names that release 0.1.0 gave them. */
function cacheAsReleased(bytes, files) {
  const folder = join(server.data, 'cache', hash(bytes).slice(0, 2), hash(bytes).slice(0, 40));
  mkdirSync(folder, { recursive: true });
  const outcome = JSON.stringify({ outcome: { state: 'ready' }, toolchain: '' });
  for (const [name, content] of Object.entries({ ...files, 'outcome.json': outcome }))
    writeFileSync(join(folder, name), content);
}

test("a pyramid's levels are no pages, even where an earlier release cached them as such", async () => {
  const levels = [80, 40, 20].map((width, index) => ({ width, height: width / 2, grey: 90, index }));
  const bytes = multiPageTiff(levels);
  const facts = { technical: { width: 80, height: 40, unit: 'px', pages: 3 }, pages: levels };
  cacheAsReleased(bytes, { 'facts-2.json': JSON.stringify(facts) });
  const object = await prepared(visitor, await deposit(bytes));
  expect(object.technical).toMatchObject({ width: 80, height: 40, pages: 1 });
  expect((await visitor.get(`/iiif/3/${object.pid}/manifest`)).body.items).toHaveLength(1);
});

test('a PDF names the fonts that nothing can replace, and is drawn anew after an earlier release', async () => {
  // Unicode has not assigned U+0530, so no machine has a font for it.
  const bytes = await pdfInFont('Rare-Bold', ['uni0530']);
  const stale = await markedPicture(300, 120).png().toBuffer();
  cacheAsReleased(bytes, { 'cut-0-0,0,1250,500-300x120-0-colour-q85.png': stale });
  const object = await prepared(visitor, await deposit(bytes));
  expectColour((await show(object, 'maxWidth=300')).pixel(5, 5), WHITE);
  expect(object.derivatives).toEqual({ state: 'ready', missingFonts: ['Rare-Bold'] });
});

test.each([
  ['Western letters', ['A', 'odieresis', 'fi', 'Euro', 'endash'], {}],
  ['the invisible text of OCR', ['uni0530'], { isInvisible: true }],
])('%s need no font', async (_name, glyphs, options) => {
  const object = await prepared(visitor, await deposit(pdfInFont('Rare', glyphs, options)));
  expect(object.derivatives).toEqual({ state: 'ready' });
});

test('a PDF page is drawn on white', async () => {
  const object = await deposit(pdf(['one', 'two']));
  for (const format of ['png', 'jpeg']) {
    const image = await show(object, `maxWidth=400&page=2&format=${format}`);
    expect([image.width, image.height]).toEqual([400, 200]);
    expectColour(image.pixel(100, 100), [255, 0, 0]);
    expectColour(image.pixel(300, 100), WHITE);
  }
});

test('the thumbnail of 500 cropped pages is of the cropped first page', async () => {
  const object = await deposit(pdf(Array(500).fill('page'), (page) => page.setCropBox(200, 0, 200, 200)));
  const image = await thumbnail(object, 'size=100');
  expect([image.width, image.height]).toEqual([100, 100]);
  expectColour(image.pixel(10, 3), [0, 0, 255], 20);
  expectColour(image.pixel(10, 50), WHITE);
  expect((await prepared(visitor, object)).technical).toEqual({
    width: 200,
    height: 200,
    unit: 'pt',
    pages: 500,
  });
});

test('a WEBVERSION is preferred if it is of the same kind, Active, and can be decoded', async () => {
  const small = await markedPicture(40, 20).png().toBuffer();
  const widthWith = async (bytes) => (await show(await deposit(png, { WEBVERSION: file(bytes) }))).width;
  const cutShort = (await markedPicture(380, 200).jpeg().toBuffer()).subarray(0, 600);
  expect([await widthWith(small), await widthWith(await pdf(['a'])), await widthWith(cutShort)]).toEqual([
    40, 400, 400,
  ]);
  const object = await deposit(png, { WEBVERSION: file(small) });
  await ada.patch(`${object.path}/datastreams/WEBVERSION`, { state: 'Inactive' });
  expect((await show(object)).width).toBe(400);
  expect((await thumbnail(await deposit(png, { THUMBNAIL: file(small) }))).width).toBe(40);
});

test.each([
  ['a JPEG', async () => (await markedPicture().jpeg().toBuffer()).subarray(0, 700)],
  ['a TIFF', () => Buffer.from('II*\0\xff\xff\0\0 no directory', 'latin1')],
  ['a JPEG 2000', () => generate('a.jp2', '-c:v libopenjpeg -pix_fmt rgb24', png).subarray(0, 130)],
  ['a BMP', () => generate('a.bmp', '-pix_fmt bgr24', png).subarray(0, 500)],
  ['a PDF', () => '%PDF-1.4\nand no more'],
])('%s that cannot be decoded is preserved, with an icon and a reason', async (_name, make) => {
  const object = await prepared(visitor, await deposit(make()));
  const answer = await disseminate(visitor, object, 'IMAGE_PRESENTATION');
  expectProblem(answer, 422, 'undecodable');
  expect(object.derivatives).toEqual({
    state: 'failed',
    reason: expect.stringContaining('cannot be decoded'),
  });
  expect(answer.text).not.toMatch(/scrinium-test|ocfl/);
  expect(await thumbnail(object)).toMatchObject({ format: 'jpeg', width: 256, height: 256 });
});

test('every model has a thumbnail', async () => {
  for (const { id } of (await visitor.get('models')).body.items) {
    const object = await ada.deposit({ title: 'T', model: id, state: 'Inactive' });
    expect(await imageOf(disseminate(ada, object, 'THUMBNAIL', 'size=32'))).toMatchObject({
      format: 'jpeg',
      width: 32,
    });
  }
});

test('a stored file that is missing is damage, not a bad picture', async () => {
  const object = await prepared(visitor, await deposit(markedPicture(30, 30).png().toBuffer()));
  removeStored(storedFile(server, object.pid, 'datastreams/OCTETS'));
  // The copy that a machine keeps of a file in a bucket.
  for (const name of cachedFiles(server).filter((one) => one.endsWith('/original')))
    rmSync(join(server.data, 'cache', name));
  expectProblem(await disseminate(visitor, object, 'IMAGE_PRESENTATION'), 500, 'damaged', object.pid);
});

test('a number out of range is told its range', async () => {
  const object = await ada.deposit({ title: 'Range' });
  expectProblem(
    await disseminate(ada, object, 'THUMBNAIL', 'size=2000'),
    400,
    'invalid-request',
    /size: .* from 1 to 1024/,
  );
});

test.each(['maxWidth=0', 'maxWidth=wide', 'maxHeight=1.5', 'format=gif', 'page=0'])(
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

test.each([
  ['YCbCr', flatTiff([80, 94, 228], { 258: 8, 262: 6, 277: 3, 530: [1, 1] }), RED],
  ['grey from 0 to 1', flatTiff(Float32Array.of(0.5).buffer, { 258: 32, 262: 1, 339: 3 }), [128, 128, 128]],
])('a TIFF in %s keeps its colour', async (_name, bytes, colour) => {
  const object = await deposit(bytes);
  for (const image of [await show(object), await thumbnail(object)]) expectColour(image.pixel(4, 4), colour);
});

test('a fax is stretched to square pixels', async () => {
  const object = await deposit(markedPicture(400, 100).tiff({ xres: 8, yres: 4 }).toBuffer());
  expect(await show(object)).toMatchObject({ width: 400, height: 200 });
});
