import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { locateFfmpeg } from '@scrinium/media';
import sharp from 'sharp';
import { expectProblem, file, ok } from '../harness/client.js';
import { disseminate, imageOf, prepared } from '../harness/derivatives.js';
import { corpusPath, temporaryFolder } from '../harness/files.js';
import { pdfInFont } from '../harness/fonts.js';
import { expectNear, listen, probe, watch } from '../harness/recordings.js';
import { expectColour } from '../harness/samples.js';
import { expectValidManifest } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const README = readFileSync(corpusPath('README.md'), 'utf8');

/** Each file with what the corpus says about it. */
const FILES = readdirSync(corpusPath('media')).map((name) => {
  const facts = README.split('\n')
    .find((line) => line.startsWith(`| \`${name}\``))
    .split('|')
    .at(-2);
  const numbers = (pattern) => pattern.exec(facts)?.slice(1).map(Number);
  return {
    name,
    size: numbers(/displayed (\d+)×(\d+)/),
    points: numbers(/([\d.]+) x ([\d.]+) pts/),
    pages: numbers(/(\d+) page/)?.[0] ?? 1,
    seconds: numbers(/([\d.]+) s;/)?.[0],
    video: /s; (\w+) (\d+)×(\d+)/.exec(facts)?.slice(1),
    audio: /(\w+) (\d+) Hz (\d) ch/.exec(facts)?.slice(1),
    words: /(\d+) words of text, starting "(.*?)"/.exec(facts)?.slice(1),
  };
});
const [PICTURES, DOCUMENTS, RECORDINGS] = ['size', 'points', 'seconds'].map((key) =>
  FILES.filter((one) => one[key]),
);
const REST = FILES.filter(({ size, points, seconds }) => !size && !points && !seconds).map(
  ({ name }) => name,
);

function helpers({ ada, visitor }) {
  const deposit = async (name) =>
    prepared(visitor, await ada.deposit({ file: file(readFileSync(corpusPath(`media/${name}`))) }));
  return {
    deposit,
    show: async (name, query = '') =>
      imageOf(disseminate(visitor, await deposit(name), 'IMAGE_PRESENTATION', query)),
    manifestOf: async ({ pid }) => ok(await visitor.get(`/iiif/3/${pid}/manifest`)).body,
  };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const difference = (a, b) => mean(Array.from(a, (value, at) => Math.abs(value - b[at])));

test('every file is accounted for', () => {
  expect([PICTURES.length, DOCUMENTS.length, RECORDINGS.length]).toEqual([18, 5, 10]);
  expect(REST).toEqual(['pdf-open-password.pdf', 'web.wacz', 'web.warc', 'web.warc.gz']);
});

describe('pictures and documents', () => {
  const clients = suiteServer();
  const { visitor, ada } = clients;
  const { deposit, show, manifestOf } = helpers(clients);

  test.each(PICTURES)('$name', async ({ name, size: [width, height], pages }) => {
    const object = await deposit(name);
    expect(object).toMatchObject({
      model: 'Picture',
      derivatives: { state: 'ready' },
      technical: { width, height, pages },
    });
    const image = await show(name, `format=jpeg&page=${pages}`);
    expect(image).toMatchObject({ width, height });
    const manifest = await manifestOf(object);
    expectValidManifest(manifest);
    expect(manifest.items).toHaveLength(pages);

    const small = (input, options) =>
      sharp(input, options).flatten({ background: 'white' }).resize(32, 32, { fit: 'fill' }).raw().toBuffer();
    const ours = await small(image.data, { raw: image });
    if (/jp2|heic|bmp|old-style/.test(name))
      expect(Math.max(...ours) - Math.min(...ours)).toBeGreaterThan(50);
    else
      expect(
        difference(ours, await small(corpusPath(`media/${name}`), { autoOrient: true, page: pages - 1 })),
      ).toBeLessThan(4);
  });

  test('the BMP shows what the TIFF of the same scene does', async () => {
    expect(difference((await show('bitmap.bmp')).data, (await show('tiff-lzw.tif')).data)).toBeLessThan(3);
  });

  test('the arrow in the HEIC points up', async () => {
    const { pixel, width } = await show('photo.heic', 'maxHeight=400');
    const strokeWidth = (y) => {
      const dark = Array.from({ length: width }, (_, x) => x).filter((x) => pixel(x, y)[1] < 70);
      return dark.at(-1) - dark[0];
    };
    expect(strokeWidth(50) * 2).toBeLessThan(strokeWidth(150));
  });

  test('a HEIC that is cut short is refused, not painted in', async () => {
    const bytes = readFileSync(corpusPath('media/photo.heic'));
    const object = await ada.deposit({ file: file(bytes.subarray(0, bytes.length / 2)) });
    expectProblem(await disseminate(ada, object, 'IMAGE_PRESENTATION'), 422, 'undecodable');
  });

  test("the IIIF validator's JPEG 2000 has its colours", async () => {
    const { pid } = await ada.deposit({
      file: file(readFileSync(corpusPath('iiif/67352ccc-d1b0-11e1-89ae-279075081939.jp2'))),
    });
    expectColour(
      (await imageOf(visitor.get(`/iiif/3/${pid}/full/max/0/default.png`))).pixel(50, 50),
      [61, 170, 126],
      2,
    );
  });

  test.each(DOCUMENTS)('$name', async ({ name, points: [width, height], pages, words }) => {
    const object = await deposit(name);
    expect(object).toMatchObject({
      model: 'PDFDocument',
      derivatives: { state: 'ready' },
      technical: { width, height, pages },
    });
    expect(object.derivatives.missingFonts).toBeUndefined();
    const image = await show(name, 'maxHeight=500');
    expect(image).toMatchObject({ width: Math.round((500 * width) / height), height: 500 });
    expect([image.data.some((value) => value < 100), mean(image.data) > 150]).toEqual([true, true]);
    const manifest = await manifestOf(object);
    expectValidManifest(manifest);
    expect(manifest.items).toHaveLength(pages);

    const found = ok(await disseminate(visitor, object, 'TEXT_PRESENTATION'))
      .text.split(/\s+/)
      .filter(Boolean);
    if (words)
      expect([found.length, found.join(' ').slice(0, words[1].length)]).toEqual([Number(words[0]), words[1]]);
    else expect(found.length).toBeLessThan(pages === 1 ? 1 : 40);
  });

  test.each(REST)('%s is preserved, with an icon', async (name) => {
    const object = await deposit(name);
    expect(await imageOf(disseminate(visitor, object, 'THUMBNAIL'))).toMatchObject({
      width: 256,
      height: 256,
    });
    if (name.startsWith('web')) expect(object.model).toBe('Website');
    else
      expectProblem(await disseminate(visitor, object, 'IMAGE_PRESENTATION'), 422, 'undecodable', /password/);
  });

  test("manifests with PHAIDRA's records and with annotations pass the schema", async () => {
    const ANNOTATIONS = file(
      '[{"x": 0, "y": 0, "w": 1, "h": 1, "title": "A", "category": "B", "text": "C"}]',
    );
    for (const name of ['picture.json', 'api-calls-image.json', 'api-calls-container.json']) {
      const metadata = readFileSync(corpusPath(`phaidra/jsonld/${name}`), 'utf8');
      const object = await ada.deposit({
        file: file(readFileSync(corpusPath('media/bitmap.bmp'))),
        metadata,
        ANNOTATIONS,
      });
      expectValidManifest(await manifestOf(object));
    }
  });

  const depositBytes = async (bytes) => prepared(visitor, await ada.deposit({ file: file(await bytes) }));
  const odd = (name) => readFileSync(corpusPath(`faults/${name}`));

  test('padded.mpg is a video with a poster', async () => {
    const object = await depositBytes(odd('padded.mpg'));
    expect(object).toMatchObject({
      model: 'Video',
      derivatives: { state: 'ready' },
      technical: { width: 160 },
    });
    expect(await imageOf(disseminate(visitor, object, 'IMAGE_PRESENTATION'))).toMatchObject({ height: 120 });
  });

  test('pyramid.tif has one page', async () => {
    const object = await depositBytes(odd('pyramid.tif'));
    expect(object.technical).toMatchObject({ width: 800, height: 600, pages: 1 });
    expect((await manifestOf(object)).items).toHaveLength(1);
  });

  /** The dark pixels in each of `count` cells side by side, from a page drawn at one pixel to the point. */
  async function inkIn(object, { left, top, width, height, count }) {
    const query = `maxWidth=${object.technical.width}`;
    const { bytes } = ok(await disseminate(visitor, object, 'IMAGE_PRESENTATION', query));
    const ink = [];
    for (let at = 0; at < count; at++) {
      const cell = sharp(bytes).extract({ left: left + at * width, top, width, height });
      ink.push((await cell.greyscale().raw().toBuffer()).filter((value) => value < 128).length);
    }
    return ink;
  }
  const JAPANESE = { left: 30, top: 55, width: 48, height: 52, count: 7 };
  const LETTERS = { left: 10, top: 55, width: 28, height: 45, count: 4 };
  const GREEK = ['alpha', 'beta', 'gamma', 'xi'];

  // They need fontconfig, and fonts with Japanese, Cyrillic and Greek.
  test.each([
    ['japanese.pdf', () => odd('japanese.pdf'), JAPANESE],
    ['cyrillic.pdf', () => odd('cyrillic.pdf'), LETTERS],
    ['Greek in a Type 1 font', () => pdfInFont('Georgia-Italic', GREEK), LETTERS],
    ['a letter by itself', () => pdfInFont('Georgia', ['alpha']), { ...LETTERS, count: 1 }],
    ['Greek in a narrow font', () => pdfInFont('ArialNarrow', GREEK), LETTERS],
  ])("%s is drawn with the system's fonts", async (_name, bytes, cells) => {
    const object = await depositBytes(bytes());
    const ink = await inkIn(object, cells);
    expect(Math.min(...ink)).toBeGreaterThan(40);
    // A font that lacks them draws the same box for each.
    expect(new Set(ink).size).toBeGreaterThan(cells.count / 2);
    expect(object.derivatives).toEqual({ state: 'ready' });
  });

  test('cyrillic.pdf shows the letters that its encoding names, not the Latin ones with the same codes', async () => {
    const inkOf = async (bytes) => inkIn(await depositBytes(bytes), LETTERS);
    const ink = await inkOf(odd('cyrillic.pdf'));
    expect(ink).not.toContain(0);
    expect(ink).toEqual(await inkOf(pdfInFont('ArialMT', ['uni0411', 'uni0414', 'uni0416', 'uni042F'])));
    expect(ink).not.toEqual(await inkOf(pdfInFont('ArialMT', ['A', 'B', 'C', 'D', 'uni0411'])));
  });

  test('on a machine without fonts the PDFs say so, and are drawn once it has them', async () => {
    const { server } = clients;
    const FONTCONFIG_FILE = join(temporaryFolder(), 'fonts.conf');
    writeFileSync(FONTCONFIG_FILE, '<fontconfig/>');
    const { settings } = server;
    server.settings = { ...settings, FONTCONFIG_FILE };
    await server.restart();
    const japanese = await depositBytes(odd('japanese.pdf'));
    const cyrillic = await depositBytes(odd('cyrillic.pdf'));
    const inkWithout = await inkIn(japanese, JAPANESE);
    server.settings = settings;
    await server.restart();
    expect([japanese.derivatives, cyrillic.derivatives]).toEqual([
      { state: 'ready', missingFonts: ['HeiseiMin-W3'] },
      { state: 'ready', missingFonts: ['ArialMT'] },
    ]);
    expect(Math.max(...inkWithout)).toBe(0);
    expect((await prepared(visitor, japanese)).derivatives).toEqual({ state: 'ready' });
    expect(Math.min(...(await inkIn(japanese, JAPANESE)))).toBeGreaterThan(40);
  });
});

const current = locateFfmpeg(undefined, false);
if (!current) throw new Error('This suite needs a current ffmpeg on PATH.');

describe.each([
  ['a current ffmpeg', current.ffmpeg],
  ['the bundled ffmpeg', 'bundled'],
])('sound and video with %s', (_name, SCRINIUM_FFMPEG) => {
  const clients = suiteServer({ SCRINIUM_FFMPEG });
  const { deposit, show, manifestOf } = helpers(clients);

  test.each(RECORDINGS)('$name', async ({ name, seconds, video, audio }) => {
    const object = await deposit(name);
    const get = async (disseminator, query) =>
      ok(await disseminate(clients.visitor, object, disseminator, query));
    expect(object).toMatchObject({ model: video ? 'Video' : 'Audio', derivatives: { state: 'ready' } });
    expectNear(object.technical.duration, seconds, 0.1);
    const { audioCodec, sampleRate, channels, videoCodec, width, height } = object.technical;
    expect([
      audioCodec && [audioCodec, sampleRate, channels].join(),
      videoCodec && [videoCodec, width, height].join(),
    ]).toEqual([audio?.join(), video?.join()]);
    expectValidManifest(await manifestOf(object));

    if (!video) {
      expectNear(listen((await get('SOUND_PRESENTATION')).bytes).seconds, seconds, 0.1);
      expectNear((await get('WAVEFORM')).body.duration, seconds, 0.1);
      return;
    }
    expect(await show(name)).toMatchObject({ width, height });
    for (const format of ['mp4', 'mpeg2']) {
      const { bytes } = await get('VIDEO_PRESENTATION', `format=${format}`);
      expectNear(Math.max(watch(bytes).seconds, audio ? listen(bytes).seconds : 0), seconds, 0.15);
      expect(probe(bytes).video).toMatchObject({
        codec_name: format === 'mp4' ? 'h264' : 'mpeg2video',
        pix_fmt: 'yuv420p',
      });
      expectNear(
        watch((await get('VIDEO_PRESENTATION', `format=${format}&startMilliSecs=200&maxMilliSecs=800`)).bytes)
          .seconds,
        0.6,
        0.15,
      );
    }
  });
});
