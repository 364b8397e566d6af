// tesseract.js, as a job of a decoder process.
import { copyFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Worker } from 'tesseract.js';

/** Loading takes as long as a small page, so the last languages stay loaded. */
let loaded: { key: string; worker: Worker } | undefined;

/** `files` has each language's data, the main one first. Gives TSV. */
export async function readWithBundled(
  files: [language: string, file: string][],
  picture: string,
  scratch: string,
): Promise<string> {
  const key = JSON.stringify(files);
  if (loaded?.key !== key) {
    await loaded?.worker.terminate();
    loaded = { key, worker: await load(files, scratch) };
  }
  const { data } = await loaded.worker.recognize(await readFile(picture), {}, { text: false, tsv: true });
  return data.tsv ?? '';
}

async function load(files: [string, string][], scratch: string): Promise<Worker> {
  const { createWorker, OEM, PSM } = (await import('tesseract.js')).default;
  // It takes all languages from one folder, and knows packed data by its first bytes.
  for (const [language, file] of files) await copyFile(file, join(scratch, `${language}.traineddata`));
  const languages = files.map(([language]) => language);
  const worker = await new Promise<Worker>((resolve, reject) => {
    // Its own promise never ends if the data is damaged.
    const errorHandler = () => reject(new Error(`the data for ${languages.join('+')} cannot be loaded`));
    // Without a folder it would ask a CDN, and its cache would be the working directory.
    const options = { langPath: scratch, gzip: false, cacheMethod: 'none', errorHandler };
    createWorker(languages, OEM.LSTM_ONLY, options).then(resolve, errorHandler);
  });
  // Unlike the program, it would take a page for one column.
  await worker.setParameters({ tessedit_pageseg_mode: PSM.AUTO });
  return worker;
}
