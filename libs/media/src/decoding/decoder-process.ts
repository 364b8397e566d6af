// The program of a decoder process. It does one job at a time for `DecoderPool`.
import { codeOf, messageOf } from '@scrinium/model';
import sharp from 'sharp';
import { buildPyramid } from '../pictures/build-pyramid.js';
import { cutFromPyramid, drawPdfPage } from '../pictures/cut.js';
import { renderIcon } from '../pictures/icon.js';
import { inspectPicture } from '../pictures/inspect.js';
import { findMissingFonts } from '../pictures/pdf.js';
import { drawPreview } from '../pictures/preview.js';
import { extractText } from '../text/extract.js';
import { fromDecoder } from '../undecodable.js';

const JOBS = {
  inspectPicture,
  buildPyramid,
  cutFromPyramid,
  drawPdfPage,
  drawPreview,
  renderIcon,
  extractText,
  findMissingFonts,
};
export type Jobs = typeof JOBS;

export interface Order {
  name: keyof Jobs;
  args: unknown[];
}

export interface Answer {
  result?: unknown;
  error?: { code: string; message: string };
  memory: number;
}

// Its cache would keep purged files open.
sharp.cache(false);
// These can be made to read other files.
sharp.block({ operation: ['VipsForeignLoadSvgFile', 'VipsForeignLoadVips'] });

async function run({ name, args }: Order): Promise<Omit<Answer, 'memory'>> {
  // Small jobs gain nothing from threads, as other processes run beside them.
  sharp.concurrency(name === 'buildPyramid' ? 2 : 1);
  try {
    return {
      result: await (JOBS[name] as (...given: unknown[]) => Promise<unknown>)(...args),
    };
  } catch (thrown) {
    const isOursOrTheDisks = /^(undecodable|E[A-Z]+)$/.test(codeOf(thrown) ?? '');
    const error = isOursOrTheDisks ? thrown : fromDecoder(messageOf(thrown));
    return { error: { code: codeOf(error) ?? '', message: messageOf(error) } };
  }
}

process.on('message', (order: Order) => {
  void run(order).then((answer) => process.send?.({ ...answer, memory: process.memoryUsage.rss() }));
});
// An orderly exit would wait for the work in hand.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
