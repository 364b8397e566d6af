import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, StandardFonts } from 'pdf-lib';
import sharp from 'sharp';
import { file, ok } from './client.js';
import { temporaryFolder } from './files.js';
import { until } from './server.js';

/**
 * A program in Tesseract's place, for tests that must act while a page is being read. It finds one word, such as
 * `eng120` for a picture 120 pixels wide, and fails on one that is 13 wide.
 */
export function heldEngine() {
  const folder = temporaryFolder();
  const program = join(folder, 'tesseract');
  const log = join(folder, 'log');
  const script = String.raw`#!/bin/sh
[ "$1" = --version ] && exec echo tesseract 5.9.9
[ "$1" = --list-langs ] && exec printf 'List of available languages (3):\ndeu\neng\nosd\n'
set -- $(sed -n '2{p;q}' "$1") "$4"
echo "$3$1 $$" >> ${log}
while [ -e "${folder}/hold-$1" ]; do sleep 0.05; done
[ "$1" = 13 ] && echo 'Unlucky page' >&2 && exit 1
printf '1\t1\t0\t0\t0\t0\t0\t0\t%s\t%s\t-1\t\n' "$1" "$2"
for level in 2 3 4; do printf '%s\t1\t1\t1\t1\t0\t2\t2\t8\t4\t-1\t\n' $level; done
printf '5\t1\t1\t1\t1\t1\t2\t2\t8\t4\t96\t%s\n' "$3$1"
`;
  writeFileSync(program, script, { mode: 0o755 });
  const calls = () =>
    (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []).map((line) => line.split(' '));
  const callsOf = (word) => calls().filter(([read]) => read === word);
  return {
    program,
    timesRead: (word) => callsOf(word).length,
    /** Keeps pages of this width waiting. */
    hold(width, language = 'eng') {
      const gate = join(folder, `hold-${width}`);
      writeFileSync(gate, '');
      return {
        /** Gives the id of the process that waits. */
        async reached() {
          await until(() => callsOf(language + width).length > 0);
          return Number(callsOf(language + width).at(-1)[1]);
        },
        release: () => rmSync(gate),
      };
    },
  };
}

export const blankScan = async (width) =>
  file(
    await sharp({ create: { width, height: 20, channels: 3, background: 'white' } })
      .png()
      .toBuffer(),
    `${width}.png`,
  );

/** A Book with a page for each file. Gives it with its `pages`. */
export async function bookOf(client, files, fields = {}) {
  const members = Object.fromEntries(files.map((one, at) => [`member_${at}`, one]));
  const book = await client.deposit({ title: 'Book', model: 'Book', ...members, ...fields });
  const { items } = ok(await client.get(`${book.path}/members`)).body;
  return { ...book, pages: items.map(({ pid }) => ({ pid, path: `objects/${pid}` })) };
}

/** A PDF whose pages show these words in large type. */
export async function printedPdf(texts) {
  const document = await PDFDocument.create();
  const font = await document.embedFont(StandardFonts.Helvetica);
  for (const text of texts) document.addPage([200, 60]).drawText(text, { x: 15, y: 25, size: 14, font });
  return Buffer.from(await document.save());
}

export const startOcr = (client, { path }, languages = ['eng']) =>
  client.post(`${path}/ocr`, { languages }, { Prefer: 'respond-async' });

export async function ocrEnded(client, { path }) {
  let run;
  await until(async () => (run = ok(await client.get(`${path}/ocr`)).body).state !== 'running', 280_000);
  return run;
}

export const runOcr = async (client, { path }, languages = ['eng']) =>
  ok(await client.post(`${path}/ocr`, { languages }, { Prefer: 'wait=280' })).body;

export const pageText = async (client, { path }, page = 1) =>
  ok(await client.get(`${path}/pages/${page}/text`)).body.text.trim();
