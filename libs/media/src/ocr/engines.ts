// Finds the engines of this machine, and the languages that each has.
import { readdir } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ignoreMissing, OCR_LANGUAGE } from '@scrinium/model';
import { runTesseract } from './system-engine.js';

const require = createRequire(import.meta.url);
/** This data finds a page's direction or its formulas. */
const NO_LANGUAGES = ['osd', 'equ'];
const ASK_SECONDS = 30;

export interface OcrOptions {
  /** The path of Tesseract, or `bundled`. Without it, the one on PATH comes first and tesseract.js second. */
  tesseract: string | undefined;
  /** A folder with further languages for tesseract.js. */
  data: string | undefined;
  /** How many pages are read at once. */
  pages: number;
}

export type OcrEngine = { version: string; languages: string[] } & (
  { name: 'Tesseract'; program: string } | { name: 'tesseract.js'; files: Record<string, string> }
);

/** The faster one first. */
export async function findEngines({ tesseract, data }: OcrOptions): Promise<OcrEngine[]> {
  const system = tesseract === 'bundled' ? undefined : await systemEngine(tesseract ?? 'tesseract');
  const bundled = (tesseract ?? 'bundled') === 'bundled' ? await bundledEngine(data) : undefined;
  return [system, bundled].filter((engine) => engine !== undefined);
}

const isLanguage = (name: string): boolean => OCR_LANGUAGE.test(name) && !NO_LANGUAGES.includes(name);

async function systemEngine(program: string): Promise<OcrEngine | undefined> {
  const ask = (option: string) => runTesseract(program, [option], ASK_SECONDS).catch(() => '');
  const [about, listed] = await Promise.all([ask('--version'), ask('--list-langs')]);
  const version = /^tesseract v?(\d[\w.-]*)/.exec(about)?.[1];
  if (version === undefined || parseInt(version) < 4) return undefined;
  return { name: 'Tesseract', version, program, languages: listed.split(/\r?\n/).filter(isLanguage) };
}

async function bundledEngine(folder: string | undefined): Promise<OcrEngine> {
  const { version } = require('tesseract.js/package.json') as { version: string };
  const packages = dirname(dirname(require.resolve('@tesseract.js-data/eng/package.json')));
  const files: Record<string, string> = {};
  for (const language of await readdir(packages)) {
    const file = join(packages, language, '4.0.0_best_int', `${language}.traineddata.gz`);
    if (existsSync(file)) files[language] = file;
  }
  if (folder !== undefined)
    for (const name of (await ignoreMissing(readdir(folder))) ?? []) {
      const language = /^(.+)\.traineddata(\.gz)?$/.exec(name)?.[1];
      if (language) files[language] = join(folder, name);
    }
  return { name: 'tesseract.js', version, files, languages: Object.keys(files).filter(isLanguage) };
}
