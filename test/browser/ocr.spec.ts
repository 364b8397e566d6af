import {
  chooseFiles,
  expectAccessible,
  field,
  follow,
  intercept,
  openAs,
  pidOf,
  press,
  pressAndAgree,
  see,
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { blankScan, bookOf, heldEngine, ocrEnded, pageText, printedPdf } from '../harness/ocr.js';
import { suiteServer } from '../harness/server.js';

const engine = heldEngine();
const { server, ada } = suiteServer({ SCRINIUM_TESSERACT: engine.program });
const openPage = suiteBrowser();
const LANGUAGE = 'Read the text in';

test('the deposit page offers OCR only once a PDF has a page without text', async () => {
  const { page, errors } = await openAs(openPage(), server, 'deposit');
  const looked = page.waitForResponse(/uploads\/.*\/text$/);
  await chooseFiles(page, { 'typed.pdf': await printedPdf(['Typed']) });
  await looked;
  await settled(page);
  expect(await field(page, LANGUAGE).count()).toBe(0);
  await page.getByRole('button', { name: /Remove.*typed\.pdf/ }).click();

  await chooseFiles(page, { 'scan.pdf': await printedPdf(['Typed', '']) });
  await field(page, LANGUAGE).selectOption('German');
  await field(page, 'And also in').selectOption('English');
  await expectAccessible(page);
  await pressAndAgree(page, 'Publish');
  await page.waitForURL(/o:\d+/);
  const made = { path: `objects/${pidOf(page)}` };
  await ocrEnded(ada, made);
  expect([await pageText(ada, made, 2), errors]).toEqual(['deu+eng833', []]);
});

test('the manage page shows a run across a reload, stops it, and starts it again', async () => {
  const book = await bookOf(ada, await Promise.all([13, 101, 102].map(blankScan)));
  const held = engine.hold(102);
  const { page } = await openAs(openPage(), server, `manage/${book.pid}/files`);
  await press(page, 'Recognise the text');
  await see(page, 'Choose the language of the text.');
  await field(page, LANGUAGE).selectOption('English');
  const restore = await intercept(page, 'POST', /ocr$/, unavailable);
  await press(page, 'Recognise the text');
  await page.getByRole('alert').waitFor();
  await restore();
  await page.getByRole('button', { name: 'Recognise the text' }).dblclick();
  await see(page, '2 of 3 pages read');
  await page.reload();
  await see(page, '2 of 3 pages read');
  await expectAccessible(page);
  await press(page, 'Stop');
  await see(page, 'Text recognition was stopped by ada.');
  held.release();
  await field(page, LANGUAGE).selectOption('English');
  await press(page, 'Recognise the text');
  await page.getByText('Text recognition was stopped').waitFor({ state: 'detached' });
  await see(page, 'Text stored for 1 page · 1 page failed');
  await expectAccessible(page);
  expect(await pageText(ada, book, 3)).toBe('eng102');
});

test('a batch reads what is held', async () => {
  const picture = await ada.deposit({ title: 'Unread', file: await blankScan(110) });
  const { page, errors } = await openAs(openPage(), server, 'search?q=unread');
  await press(page, 'Select');
  await page.getByRole('checkbox', { name: /Unread/ }).check();
  await follow(page, 'Change…');
  await field(page, 'What to change').selectOption('Recognise text (OCR)');
  await field(page, LANGUAGE).selectOption('German');
  await expectAccessible(page);
  await press(page, 'Preview');
  await see(page, 'Recognise text (OCR): German');
  await press(page, 'Apply to 1 object');
  await see(page, '1 changed');
  expect([await pageText(ada, picture), errors]).toEqual(['deu110', []]);
});
