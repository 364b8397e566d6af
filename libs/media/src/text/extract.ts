import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { SourceFile } from '../facts.js';
import { withPdf } from '../pictures/pdf.js';
import { textIn } from './encoding.js';

/** Writes a PDF's or a text file's text as UTF-8. */
export async function extractText({ file, mimeType }: SourceFile, target: string): Promise<void> {
  if (mimeType !== 'application/pdf') return pipeline(textIn(file), createWriteStream(target));
  await withPdf(file, (pdf) => {
    function* pages(): Generator<string> {
      for (let index = 0; index < pdf.pageCount; index++) {
        const text = pdf.text(index).trim();
        if (text) yield `${text}\n\n`;
      }
    }
    return pipeline(pages(), createWriteStream(target));
  });
}
