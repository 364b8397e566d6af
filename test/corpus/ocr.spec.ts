import { readFileSync } from 'node:fs';
import { file, ok } from '../harness/client.js';
import { corpusPath } from '../harness/files.js';
import { errorRate, GROUND_TRUTH, textOfAlto } from '../harness/ground-truth.js';
import { blankScan, ocrEnded } from '../harness/ocr.js';
import { expectValidXml } from '../harness/schemas.js';
import { TestServer } from '../harness/server.js';

/** tesseract.js is slower, so it reads only the small pages here. The benchmark has it read all. */
const SMALL = ['eng-book-c016', 'eng-book-d015', 'frk-clauren-0122'];

test.each([
  ['Tesseract', {}, GROUND_TRUTH],
  [
    'tesseract.js',
    { SCRINIUM_TESSERACT: 'bundled' },
    GROUND_TRUTH.filter(({ name }) => SMALL.includes(name)),
  ],
])('%s gives valid ALTO, within one point of the stated error rates', async (engine, settings, pages) => {
  const server = await new TestServer(settings).start();
  const { admin } = server;
  const altoOf = async (object) => {
    expect((await ocrEnded(admin, object)).result).toMatchObject({ stored: 1, failures: [] });
    const alto = ok(await admin.get(`${object.path}/datastreams/OCR`)).text;
    expectValidXml(alto, 'alto/alto-4-4.xsd');
    expect(alto).toMatch(new RegExp(`<softwareName>${engine}</softwareName><softwareVersion>\\d+\\.`));
    return alto;
  };
  const objects = [];
  for (const { image, language } of pages)
    objects.push(await admin.deposit({ file: file(readFileSync(corpusPath(image))), ocr: language }));
  const rates = [];
  for (const [at, { name, truth, stated }] of pages.entries()) {
    const rate = errorRate(textOfAlto(await altoOf(objects[at])), readFileSync(corpusPath(truth), 'utf8'));
    rates.push({ name, rate, stated });
  }
  expect(rates.filter(({ rate, stated }) => rate > stated + 1)).toEqual([]);
  expect(await altoOf(await admin.deposit({ file: await blankScan(200), ocr: 'eng' }))).not.toContain(
    '<String',
  );
  await server.stop();
});
