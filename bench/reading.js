import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import yazl from 'yazl';
import { inTurns, report } from './compare.js';
import { proseWriter } from './stalls/prose.js';
import { formWith, millisecondsOf, startScrinium } from './support.js';

const [SHORT, LONG] = [20, Number(process.env.READING_PAGES ?? 2000)];
const [LINES, WORDS] = [30, 11];
const PAGE = { width: 1000, height: 1400 };
const ROUNDS = 51;
/** It stands on one page of each Book. */
const RARE = 'barrage';

const write = proseWriter(19);

function altoOf(lines) {
  const wordOf = (row) => (word, at) =>
    `<String HPOS="${60 + 80 * at}" VPOS="${100 + 40 * row}" WIDTH="72" HEIGHT="24" CONTENT="${word}"/>`;
  const text = lines.map((line, row) => `<TextLine>${line.split(' ').map(wordOf(row)).join('')}</TextLine>`);
  return `<alto><Layout><Page WIDTH="${PAGE.width}" HEIGHT="${PAGE.height}"><PrintSpace><TextBlock>${text.join('')}</TextBlock></PrintSpace></Page></Layout></alto>`;
}

/** Scans with their ALTO. Each scan has other bytes, so that none shares another's derivatives. */
export async function deliveryOf(length) {
  const noise = { type: 'gaussian', mean: 220, sigma: 8 };
  const scan = await sharp({ create: { ...PAGE, channels: 3, background: 'white', noise } })
    .jpeg({ quality: 40 })
    .toBuffer();
  const archive = new yazl.ZipFile();
  for (let page = 1; page <= length; page++) {
    const lines = Array.from({ length: LINES }, () => write(WORDS));
    if (page === length - 3) lines.push(RARE);
    archive.addBuffer(Buffer.concat([scan, Buffer.from(`${length} ${page}`)]), `${page}.jpg`, {
      compress: false,
    });
    archive.addBuffer(Buffer.from(altoOf(lines)), `${page}.xml`);
  }
  archive.end();
  return formWith(new Blob([await buffer(archive.outputStream)]), `${length} pages.zip`);
}

const waiting = async ({ api }, kind) => (await api('GET', `tasks?kind=${kind}`)).total;

/** From asking for the Book's page, right after its delivery, until the browser has drawn the first scan. */
async function deliverAndOpen(server, browser, length) {
  const form = await deliveryOf(length);
  let answer;
  const stored = await millisecondsOf(async () => {
    answer = await server.api('POST', 'deliveries?as=book', form);
    for (; answer.state === 'running'; await sleep(100))
      answer = await server.api('GET', `jobs/${answer.id}`);
  });
  const { pid } = answer.result ?? answer;
  const page = await browser.newPage();
  const shown = await millisecondsOf(async () => {
    await page.goto(`${server.url}/detail/${pid}`);
    await page.locator('.reader .stage[aria-busy=false] canvas').first().waitFor({ timeout: 120_000 });
  });
  const unprepared = await waiting(server, 'derivatives');
  await page.close();
  const prepared = await millisecondsOf(async () => {
    while ((await waiting(server, 'derivatives')) + (await waiting(server, 'text')) > 0) await sleep(500);
  });
  console.log(
    `${length} pages: stored in ${(stored / 1000).toFixed(1)} s; the first showed while ${unprepared} had no derivatives, which took ${Math.round(prepared / 1000)} s more`,
  );
  return { pid, shown };
}

/** A long Book beside a short one, in one repository. */
export default async function reading() {
  const server = await startScrinium({ SCRINIUM_AUDIT_DAYS: '0' });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  const books = [];
  try {
    // The first Book only warms the server and the browser.
    for (const length of [SHORT + 1, SHORT, LONG])
      books.unshift(await deliverAndOpen(server, browser, length));
  } finally {
    await browser.close();
  }
  const [long, short] = books;
  report('The first page, right after the delivery', [long.shown, short.shown], 'ms', {});

  for (const [name, q] of Object.entries({
    'a word on one page': RARE,
    'a word on every second page': 'valley',
    'the most common word': 'the',
    'three common words': 'the rivers and',
    'a phrase of common words': '"of the"',
  })) {
    const search = ({ pid }) =>
      millisecondsOf(async () => {
        const url = `${server.url}/api/v1/objects/${pid}/search?q=${encodeURIComponent(q)}`;
        const { items } = await (await fetch(url)).json();
        if (!items?.[0]?.boxes.length) throw new Error(`${url} finds nothing.`);
      });
    const times = await inTurns(
      ROUNDS,
      () => search(long),
      () => search(short),
    );
    report(`Searching inside for ${name}`, times, 'ms', { atMost: 3 });
  }
}
