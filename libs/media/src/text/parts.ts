import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { type Cue, isDocumentType, MAIL_TYPE, type TextPart } from '@scrinium/model';
import { readCues } from '../captions/read-cues.js';
import { readDocument } from '../documents/read-document.js';
import type { SourceFile } from '../facts.js';
import { identifyFile } from '../identify.js';
import { withPdf } from '../pictures/pdf.js';
import { textIn } from './encoding.js';
import { pageOf } from './lines.js';
import { ocrFormatIn, readOcr } from './ocr-formats.js';
import { lengthOf, MAX_TEXT_LENGTH, packPart, type PartsIndex } from './parts-file.js';
import { plainParts, sectionsOf } from './plain.js';

const MAX_PARTS = 100_000;
const MAX_PAGE_LENGTH = 1_000_000;
const CUES_LENGTH = 3000;

type Parts = AsyncIterable<TextPart> | Iterable<TextPart>;

/** Reads any file that holds text, for `readPart`. */
export async function writeParts(source: SourceFile, target: string): Promise<void> {
  const write = (format: PartsIndex['format'], parts: Parts) =>
    pipeline(withIndex(format, parts), createWriteStream(target));
  if (source.mimeType === 'application/pdf')
    return withPdf(source.file, (pdf) => {
      function* pages(): Generator<TextPart> {
        for (let index = 0; index < pdf.pageCount; index++) yield pageOf(index + 1, pdf.lines(index));
      }
      return write('pdf', pages());
    });
  if (isDocumentType(source.mimeType)) return write('document', documentParts(source));
  // Earlier releases stored an e-mail as plain text.
  if (source.mimeType === 'text/plain' && (await identifyFile(source.file)).mimeType === MAIL_TYPE)
    return write('document', documentParts({ ...source, mimeType: MAIL_TYPE }));
  if (await ocrFormatIn(source.file)) return write('ocr', readOcr(source.file));
  const cues = await cuesIn(source.file);
  return cues ? write('captions', cueParts(cues)) : write('plain', plainParts(textIn(source.file)));
}

async function* withIndex(format: PartsIndex['format'], parts: Parts): AsyncGenerator<Buffer> {
  const index: PartsIndex = { format, parts: [] };
  let offset = 0;
  let length = 0;
  for await (const part of parts) {
    if (part.text.trim() === '' && !part.label) continue;
    const text = part.text.slice(0, MAX_PAGE_LENGTH).toWellFormed();
    const bytes = packPart({ ...part, text });
    index.parts.push({ offset, size: bytes.length, page: part.page });
    offset += bytes.length;
    yield bytes;
    if ((length += text.length) > MAX_TEXT_LENGTH || index.parts.length === MAX_PARTS) break;
  }
  const bytes = Buffer.from(JSON.stringify(index));
  yield Buffer.concat([bytes, lengthOf(bytes)]);
}

async function* documentParts(source: SourceFile): AsyncGenerator<TextPart> {
  for await (const part of readDocument(source)) yield* sectionsOf(part);
}

async function cuesIn(file: string): Promise<Cue[] | undefined> {
  let text = '';
  for await (const chunk of textIn(file)) {
    text += chunk;
    if (!text.includes('-->') || text.length > MAX_TEXT_LENGTH) return undefined;
  }
  return readCues(text);
}

function* cueParts(cues: Cue[]): Generator<TextPart> {
  let part: Required<Pick<TextPart, 'text'>> & { cues: NonNullable<TextPart['cues']> } = {
    text: '',
    cues: [],
  };
  for (const { text, start, end } of cues) {
    if (part.text.length > CUES_LENGTH) {
      yield part;
      part = { text: '', cues: [] };
    }
    part.cues.push({ from: part.text.length, to: part.text.length + text.length, start, end });
    part.text += `${text}\n`;
  }
  yield part;
}
