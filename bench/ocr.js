import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { errorRate, GROUND_TRUTH, textOfAlto } from '../test/harness/ground-truth.js';
import { inTurns, report } from './compare.js';
import { inParallel, millisecondsOf, startScrinium } from './support.js';

const CORPUS = '../shared/corpus';
const AT_ONCE = Math.min(availableParallelism(), 4);
const ROUNDS = 3;
/** A run has one set of languages, so each language is a Book. They are read one after the other, by both sides. */
const BOOKS = ['eng', 'deu', 'frk'].map((language) => ({
  language,
  pages: GROUND_TRUTH.filter((page) => page.language === language),
}));

/** The corpus's six transcribed pages: each engine through the server, beside the system's Tesseract by itself. */
export default async function ocr() {
  const rates = Object.fromEntries(GROUND_TRUTH.map(({ name, stated }) => [name, { stated }]));
  const noteFor = (column) => (page, text) => {
    const rate = errorRate(text, readFileSync(join(CORPUS, page.truth), 'utf8'));
    rates[page.name][column] = Number(rate.toFixed(1));
    if (rate > page.stated + 1) process.exitCode = 1;
  };
  const [direct, system, bundled] = await inTurns(
    ROUNDS,
    () => directly(noteFor('directly')),
    () => throughServer('Tesseract', {}, noteFor('Tesseract')),
    () => throughServer('tesseract.js', { SCRINIUM_TESSERACT: 'bundled' }, noteFor('tesseract.js')),
  );
  console.log('Character error rates in per cent (at most one point above the stated):');
  console.table(rates);
  const name = (engine) => `six pages, ${AT_ONCE} at once, with ${engine}, against Tesseract directly`;
  report(name('Tesseract'), [system, direct], 's', { atMost: 1.2 });
  report(name('tesseract.js'), [bundled, direct], 's', {});
}

async function directly(note) {
  const env = { ...process.env, OMP_THREAD_LIMIT: '1' };
  const texts = new Map();
  const read = async (page) => {
    const args = [join(CORPUS, page.image), 'stdout', '-l', page.language];
    texts.set(page, (await promisify(execFile)('tesseract', args, { env })).stdout);
  };
  const ms = await millisecondsOf(async () => {
    for (const { pages } of BOOKS) await inParallel(pages.length, AT_ONCE, (at) => read(pages[at]));
  });
  for (const [page, text] of texts) note(page, text);
  return ms / 1000;
}

/** On a new server each time, as one that has read a page remembers it. From the request until the ALTO is stored. */
async function throughServer(engine, settings, note) {
  const { api, stop } = await startScrinium({ SCRINIUM_OCR_PAGES: String(AT_ONCE), ...settings });
  const pids = [];
  for (const { language, pages } of BOOKS) {
    const form = new FormData();
    form.append('model', 'Book');
    form.append('title', language);
    for (const [at, { image, name }] of pages.entries())
      form.append(`member_${at}`, new Blob([readFileSync(join(CORPUS, image))]), name);
    pids.push((await api('POST', 'objects', form)).pid);
  }
  // The previews that follow a deposit are no part of OCR.
  while ((await api('GET', 'tasks')).total > 0) await sleep(100);
  const ms = await millisecondsOf(async () => {
    for (const [at, { language }] of BOOKS.entries()) {
      const path = `objects/${pids[at]}/ocr`;
      let run = await api('POST', path, { languages: [language] });
      for (; run.state === 'running'; await sleep(50)) run = await api('GET', path);
    }
  });
  for (const [at, { pages }] of BOOKS.entries()) {
    const { items } = await api('GET', `objects/${pids[at]}/members`);
    for (const [place, page] of pages.entries()) {
      const alto = Buffer.from(await api('GET', `objects/${items[place].pid}/datastreams/OCR`)).toString();
      if (!alto.includes(`<softwareName>${engine}<`)) throw new Error(`${engine} did not read ${page.name}.`);
      note(page, textOfAlto(alto));
    }
  }
  await stop();
  return ms / 1000;
}
