// The program of a decoder process. It does one job at a time for `DecoderPool`.
import { codeOf, messageOf } from '@scrinium/model';
import sharp from 'sharp';
import { writeView } from '../documents/views.js';
import { drawSvg } from '../documents/svg.js';
import { readEmbedded } from '../embedded/read.js';
import { readWithBundled } from '../ocr/bundled-engine.js';
import { drawScan } from '../ocr/draw-scan.js';
import { pdfLacksText } from '../ocr/lacks-text.js';
import { buildPyramid } from '../pictures/build-pyramid.js';
import { cutFromPyramid, drawPdfPage } from '../pictures/cut.js';
import { renderIcon } from '../pictures/icon.js';
import { inspectPicture } from '../pictures/inspect.js';
import { findMissingFonts, readPdfContents } from '../pictures/pdf.js';
import { drawPreview } from '../pictures/preview.js';
import { extractText } from '../text/extract.js';
import { writeParts } from '../text/parts.js';
import { fromDecoder } from '../undecodable.js';

const JOBS = {
  inspectPicture,
  buildPyramid,
  cutFromPyramid,
  drawPdfPage,
  drawPreview,
  drawScan,
  readWithBundled,
  pdfLacksText,
  drawSvg,
  writeView,
  renderIcon,
  extractText,
  writeParts,
  readPdfContents,
  findMissingFonts,
  readEmbedded,
};
export type Jobs = typeof JOBS;

export interface JobRequest {
  name: keyof Jobs;
  args: unknown[];
}

export interface JobReply {
  result?: unknown;
  error?: { code: string; message: string };
  memory: number;
}

// Sharp's cache would keep purged files open.
sharp.cache(false);
// These loaders can be made to read other files.
sharp.block({ operation: ['VipsForeignLoadSvgFile', 'VipsForeignLoadVips'] });

async function run({ name, args }: JobRequest): Promise<Omit<JobReply, 'memory'>> {
  // Small jobs gain nothing from threads, as other processes run beside them.
  sharp.concurrency(name === 'buildPyramid' ? 2 : 1);
  try {
    return {
      result: await (JOBS[name] as (...given: unknown[]) => Promise<unknown>)(...args),
    };
  } catch (thrown) {
    const hasKnownCode = /^(undecodable|E[A-Z]+)$/.test(codeOf(thrown) ?? '');
    const error = hasKnownCode ? thrown : fromDecoder(messageOf(thrown));
    return { error: { code: codeOf(error) ?? '', message: messageOf(error) } };
  }
}

process.on('message', (request: JobRequest) => {
  void run(request).then((answer) => process.send?.({ ...answer, memory: process.memoryUsage.rss() }));
});
// The server is gone. An orderly exit would wait for the running job.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
