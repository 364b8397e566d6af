import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument } from 'pdf-lib';
import { ended, runBatch, undo } from './harness/batches.js';
import { expectProblem, file, form, ok } from './harness/client.js';
import { deliver } from './harness/deliveries.js';
import { multiPageTiff } from './harness/documents.js';
import { PROJECT, temporaryFolder } from './harness/files.js';
import { hits } from './harness/lists.js';
import {
  blankScan,
  bookOf,
  heldEngine,
  ocrEnded,
  pageText,
  printedPdf,
  runOcr,
  startOcr,
} from './harness/ocr.js';
import { wav } from './harness/samples.js';
import { suiteServer, TestServer, until } from './harness/server.js';
import { expectCause, review } from './harness/teams.js';

const engine = heldEngine();
const { server, visitor, admin, ada, bob } = suiteServer({
  SCRINIUM_TESSERACT: engine.program,
  SCRINIUM_OCR_PAGES: '2',
});

const scan = async (width, fields = {}) => ada.deposit({ file: await blankScan(width), ...fields });
const book = async (...widths) => bookOf(ada, await Promise.all(widths.map(blankScan)));
const tiff = (...widths) =>
  file(multiPageTiff(widths.map((width) => ({ width, height: 20, grey: 255 }))), 'a.tif');
const put = async ({ path }, id, body) => ok(await ada.put(`${path}/datastreams/${id}`, body));
const hasOcr = async ({ path }) => (await ada.status(`${path}/datastreams/OCR`)) === 200;
const versionOf = async ({ path }) => ok(await ada.get(path)).body.version;
const OCR_CHANGE = [{ op: 'ocr', languages: ['eng'] }];

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("a Book's pages without text get ALTO, with the engine in their provenance, and are found", async () => {
  const made = await book(101, 102, 103);
  const [first, second, third] = made.pages;
  await put(second, 'FULLTEXT', 'Typed by a person');
  await put(third, 'OCR', 'Supplied with the scan');
  expect(ok(await ada.get(`${made.path}/ocr`)).body).toEqual({ state: 'none' });

  const answer = await ada.post(`${made.path}/ocr`, { languages: ['eng'] });
  expect([answer.status, answer.body]).toMatchObject([
    200,
    { state: 'done', progress: { done: 1, total: 1 }, result: { stored: 1, skipped: 0, failed: 0 } },
  ]);
  expect(await Promise.all([1, 2, 3].map((page) => pageText(visitor, made, page)))).toEqual([
    'eng101',
    'Typed by a person',
    'Supplied with the scan',
  ]);
  await until(async () => (await hits(visitor, 'eng101')).length === 1);
  expect(ok(await visitor.get(first.path)).body.datastreams.at(-1).recognised).toEqual({
    engine: 'Tesseract',
    version: '5.9.9',
    languages: ['eng'],
  });
  const { items } = ok(await ada.get(`${first.path}/versions`)).body;
  expect(items.find(({ version }) => version === 2)).toMatchObject({
    author: 'ada',
    message: 'Recognised the text with Tesseract 5.9.9 (eng)',
  });
  expect(ok(await ada.get(`${first.path}/oais/provenance?format=premis`)).text).toMatch(
    /creatingApplicationName>Tesseract<.*Version>5\.9\.9<.*Tesseract 5\.9\.9 \(eng\)/s,
  );

  expect((await runOcr(ada, made)).progress.total).toBe(0);
  expect(await versionOf(first)).toBe(2);
  await runOcr(ada, made, ['deu', 'eng']);
  expect([await pageText(visitor, made), await versionOf(first), await versionOf(third)]).toEqual([
    'deu+eng101',
    3,
    2,
  ]);
});

test('only editors start it, in a language that is there, on something with pages', async () => {
  const picture = await scan(110);
  expect(ok(await ada.get('ocr/languages')).body.items.map(({ code }) => code)).toEqual(['deu', 'eng']);
  expect((await startOcr(bob, picture)).status).toBe(403);
  expect([await bob.status(`${picture.path}/ocr`), await visitor.status(`${picture.path}/ocr`)]).toEqual([
    403, 401,
  ]);
  expectProblem(await startOcr(ada, picture, ['fra']), 400, 'invalid-request', /reads fra.*has deu, eng/);
  for (const languages of [[], ['../eng'], ['-c'], 'eng', Array(6).fill('eng')])
    expectProblem(await startOcr(ada, picture, languages), 400, 'invalid-request', /languages/);
  expectCause(await startOcr(ada, await ada.deposit({ file: file(wav()) })), 400, 'ocr-no-scans');
  expectCause(
    await ada.post('objects', form({ file: await blankScan(111), ocr: 'fra' })),
    400,
    'ocr-language',
  );
});

test("a PDF's own text stays, and its other pages are one version", async () => {
  const document = await PDFDocument.load(await printedPdf(['Born digital']));
  for (const width of [36, 48]) document.addPage([width, 12]);
  const made = await ada.deposit({ file: file(await document.save()), ocr: 'eng' });
  expect((await ocrEnded(ada, made)).result.stored).toBe(2);
  expect(await Promise.all([1, 2, 3].map((page) => pageText(visitor, made, page)))).toEqual([
    'Born digital',
    'eng150',
    'eng200',
  ]);
  expect(await versionOf(made)).toBe(2);
});

test('a delivery has those of its scans read that came without text', async () => {
  const png = async (width) => Buffer.from(await (await blankScan(width)).arrayBuffer());
  const files = { '1.png': await png(115), '1.txt': 'Delivered', '2.png': await png(116) };
  const { pid } = ok(await deliver(ada, files, { as: 'book', ocr: 'deu+eng' })).body;
  const made = { path: `objects/${pid}` };
  await ocrEnded(ada, made);
  expect([await pageText(ada, made, 1), await pageText(ada, made, 2)]).toEqual(['Delivered', 'deu+eng116']);
});

test('a page or a file that cannot be read is listed, and the others are stored', async () => {
  const cut = file((await (await blankScan(122)).arrayBuffer()).slice(0, 60), 'cut.png');
  const made = await bookOf(ada, [tiff(120, 13, 121), cut]);
  const { state, result } = await runOcr(ada, made);
  expect([state, result]).toMatchObject([
    'done',
    {
      stored: 2,
      failed: 2,
      failures: [
        { pid: made.pages[0].pid, page: 2, error: { message: expect.stringContaining('Unlucky page') } },
        { pid: made.pages[1].pid, page: 1, error: { code: 'undecodable' } },
      ],
    },
  ]);
  expect(await pageText(ada, made.pages[0], 3)).toBe('eng121');
});

test('text and files that arrive while it runs are left as they are', async () => {
  const made = await book(130, 130, 130, 131);
  const [transcribed, supplied, replaced] = made.pages;
  const held = engine.hold(130);
  const answer = await startOcr(ada, made);
  expect([answer.status, answer.headers.location]).toEqual([202, `${server.url}/api/v1/${made.path}/ocr`]);
  await held.reached();
  expect(ok(await startOcr(ada, made)).body).toMatchObject({ id: answer.body.id, progress: { total: 4 } });
  expectCause(await startOcr(ada, made, ['deu']), 409, 'ocr-running');
  await put(transcribed, 'FULLTEXT', 'Transcribed');
  await put(supplied, 'OCR', 'Supplied');
  await put(replaced, 'OCTETS', await blankScan(132));
  held.release();
  expect((await ocrEnded(ada, made)).result).toMatchObject({ stored: 1, skipped: 3 });
  expect(await Promise.all([1, 2, 3, 4].map((page) => pageText(ada, made, page)))).toEqual([
    'Transcribed',
    'Supplied',
    '',
    'eng131',
  ]);
});

test('recognised text leaves with its scan and gives way to a person, whose OCR stays', async () => {
  const made = await book(140, 141, 142, 143);
  const [replaced, transcribed, corrected, closed] = made.pages;
  await runOcr(ada, made);
  await put(replaced, 'OCTETS', await blankScan(144));
  await put(transcribed, 'FULLTEXT', 'Transcribed');
  await put(
    corrected,
    'OCR',
    ok(await ada.get(`${corrected.path}/datastreams/OCR`)).text.replace('eng142', 'Right'),
  );
  await put(corrected, 'OCTETS', await blankScan(145));
  ok(await ada.patch(`${closed.path}/datastreams/OCTETS`, { state: 'Inactive' }));
  await runOcr(ada, corrected, ['deu']);
  expect(await Promise.all([1, 2, 3, 4].map((page) => pageText(visitor, made, page)))).toEqual([
    '',
    'Transcribed',
    'Right',
    '',
  ]);
  ok(await ada.post(`${replaced.path}/versions/2/restore?datastream=OCR`));
  expect(await pageText(visitor, made)).toBe('eng140');
});

test('a stop ends its engine and stores no more, while pictures and other objects do not wait', async () => {
  const made = await book(160, 161);
  const held = engine.hold(161);
  ok(await startOcr(ada, made));
  const reader = await held.reached();
  await until(() => hasOcr(made.pages[0]));
  const other = await scan(162);
  expect((await runOcr(ada, other)).result.stored).toBe(1);

  const second = await scan(163);
  const heldToo = engine.hold(163);
  ok(await startOcr(ada, second));
  await heldToo.reached();
  ok(await visitor.get(`/iiif/3/${second.pid}/full/50,/0/default.png`));
  heldToo.release();

  expect((await bob.delete(`${made.path}/ocr`)).status).toBe(403);
  ok(await ada.delete(`${made.path}/ocr`));
  await until(() => !isAlive(reader));
  expect(await ocrEnded(ada, made)).toMatchObject({
    state: 'failed',
    error: { cause: 'ocr-stopped' },
    result: { stored: 1 },
  });
  expect(await hasOcr(made.pages[1])).toBe(false);
});

test('a long run gives its place to one that waits, and then goes on where it was', async () => {
  const long = await ada.deposit({ file: tiff(220, 221, 222, 223, 224, 225) });
  const [first, last, other] = [220, 225, 226].map((width) => engine.hold(width));
  ok(await startOcr(ada, long));
  await until(() => engine.timesRead('eng223') > 0);
  await scan(226, { ocr: 'eng' });
  await other.reached();
  const short = await bob.deposit({ file: await blankScan(227), ocr: 'eng' });
  await server.instrument('moveClock', 6000);
  first.release();
  expect((await ocrEnded(bob, short)).result.stored).toBe(1);
  last.release();
  other.release();
  expect(await ocrEnded(ada, long)).toMatchObject({ progress: { done: 6, total: 6 }, result: { stored: 6 } });
});

test('it is finished for a deposit that was submitted meanwhile, but not for a user who lost the right', async () => {
  const home = await admin.deposit({ title: 'Home', model: 'Collection' });
  ok(await admin.put(`${home.path}/grants`, { items: [{ user: 'ada', role: 'contributor' }] }));
  ok(await admin.put(`${home.path}/deposit-rules`, { review: true }));
  const held = engine.hold(170);
  const submitted = await scan(170, { home: home.pid, ocr: 'eng' });
  const given = await scan(170, { ocr: 'eng' });
  await held.reached();
  ok(await review(ada, submitted, 'submit'));
  ok(await admin.patch(given.path, { owner: 'bob' }));
  held.release();
  expect((await ocrEnded(ada, submitted)).result.stored).toBe(1);
  expect(ok(await ada.get(submitted.path)).body).toMatchObject({ review: { state: 'submitted' } });
  expect((await ocrEnded(bob, given)).result).toMatchObject({
    stored: 0,
    failures: [{ error: { code: 'forbidden' } }],
  });
});

test('a batch previews, runs until the text is stored, and is undone but for what was corrected', async () => {
  const made = await book(180, 181);
  const typed = await scan(182, { FULLTEXT: file('Typed') });
  const foreign = await bob.deposit({ file: await blankScan(183) });
  const objects = [made, typed, foreign];
  const counts = { changed: 1, unchanged: 1, failed: 1 };
  expect(await runBatch(ada, objects, OCR_CHANGE, { dryRun: true })).toMatchObject(counts);
  expect(engine.timesRead('eng180')).toBe(0);
  const mixed = {
    select: { pids: [made.pid] },
    changes: [...OCR_CHANGE, { op: 'remove', field: 'keyword' }],
  };
  expectProblem(await ada.post('batches', mixed), 400, 'invalid-request', /no other change/);

  const batch = await runBatch(ada, objects, OCR_CHANGE);
  expect([batch, await pageText(ada, made, 2)]).toMatchObject([counts, 'eng181']);
  await put(made.pages[1], 'OCR', 'Corrected');
  const undone = await undo(ada, batch);
  expect(undone).toMatchObject({ changed: 1, kept: 1 });
  expect([await pageText(ada, made, 1), await pageText(ada, made, 2)]).toEqual(['', 'Corrected']);
});

test('a batch that is stopped stops its runs, and what they stored can be undone', async () => {
  const made = await book(190, 191);
  const held = engine.hold(191);
  const answer = await ada.post('batches', { select: { pids: [made.pid] }, changes: OCR_CHANGE });
  const reader = await held.reached();
  await until(() => hasOcr(made.pages[0]));
  expectCause(await ada.post(`batches/${answer.body.id}/undo`, {}), 409, 'batch-running');
  ok(await ada.post(`batches/${answer.body.id}/stop`));
  await until(() => !isAlive(reader));
  const batch = await ended(ada, answer);
  expect(batch).toMatchObject({ state: 'failed', changed: 1 });
  await undo(ada, batch);
  expect(await Promise.all(made.pages.map(hasOcr))).toEqual([false, false]);
});

test('after a crash its engine is gone, and it goes on without reading a finished page again', async () => {
  const made = await ada.deposit({ file: tiff(210, 211, 212) });
  const held = engine.hold(212);
  ok(await startOcr(ada, made));
  const reader = await held.reached();
  await until(async () => ok(await ada.get(`${made.path}/ocr`)).body.progress.done === 2);
  await server.stop('SIGKILL');
  await until(() => !isAlive(reader));
  held.release();
  await server.start();
  expect(await ocrEnded(ada, made)).toMatchObject({ progress: { done: 3, total: 3 }, result: { stored: 3 } });
  expect(['eng210', 'eng211', 'eng212'].map(engine.timesRead)).toEqual([1, 1, 2]);
  expect(await versionOf(made)).toBe(2);
  await server.expectSound();
});

test('tesseract.js reads with the English of the install, and with data from a folder', async () => {
  const data = temporaryFolder();
  const english = join(PROJECT, 'node_modules/@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz');
  copyFileSync(english, join(data, 'own.traineddata.gz'));
  writeFileSync(join(data, 'broken.traineddata'), 'A page that says 404');
  const { admin: client } = await new TestServer({
    SCRINIUM_TESSERACT: 'bundled',
    SCRINIUM_OCR_DATA: data,
  }).start();
  const printed = await client.deposit({ file: file(await printedPdf(['The <old> mill & wheel'])) });
  const picture = ok(await client.get(`${printed.path}/disseminators/IMAGE_PRESENTATION?format=webp`)).bytes;
  const made = await client.deposit({ file: file(picture) });
  expect((await runOcr(client, made, ['broken'])).result.failures[0].error.message).toMatch(
    /data for broken/,
  );
  expect((await runOcr(client, made, ['own', 'eng'])).result.stored).toBe(1);
  expect(await pageText(client, made)).toBe('The <old> mill & wheel');
  expect(ok(await client.get(`${made.path}/datastreams/OCR`)).text).toMatch(
    /softwareName>tesseract\.js<.*Version>7\./,
  );
});
