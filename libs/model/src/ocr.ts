// Text that the server recognises in scans: its runs, and how it gives way to what people supply.
import { z } from 'zod';
import type { Refusal } from './causes.js';
import type { Datastream } from './datastream.js';
import { findDatastream, type ObjectRecord } from './object.js';

export const MAX_OCR_LANGUAGES = 5;
export const OCR_LANGUAGE = /^[A-Za-z]\w{1,39}$/;

export const ocrLanguagesSchema = z
  .array(z.string().regex(OCR_LANGUAGE, 'must be the name of a language\'s data, such as "eng" or "deu"'))
  .min(1)
  .max(MAX_OCR_LANGUAGES)
  .describe('As GET /ocr/languages lists them, the main one first.');

/** The pages of one object's file that a run is to read. */
export interface OcrWork {
  pid: string;
  /** Of the file, so that a later one is told apart. */
  digest: string;
  /** From 1. */
  pages: number[];
}

export interface OcrFailure {
  pid: string;
  page?: number | undefined;
  error: Refusal;
}

/** One request for OCR of an object and of all that it encloses. It counts in pages. */
export interface OcrRun {
  id: string;
  pid: string;
  owner: string;
  languages: string[];
  /** The batch that its versions name. */
  batch?: string | undefined;
  state: 'running' | 'done' | 'failed';
  started: string;
  finished?: string | undefined;
  error?: Refusal | undefined;
  /** Unknown until the pages without text have been found. */
  total?: number | undefined;
  done: number;
  stored: number;
  /** They got text or another file meanwhile. */
  skipped: number;
  failed: number;
  /** The first few. */
  failures: OcrFailure[];
  /** Where it goes on: the place in its plan, how many of those pages are done, and which of them failed. */
  next: { work: number; done: number; failed: number[] };
}

/** An empty FULLTEXT says nothing, but an empty OCR would still have to be replaced. */
export function hasSuppliedText(record: ObjectRecord): boolean {
  const ocr = findDatastream(record, 'OCR');
  const texts = ['FULLTEXT', 'HOCR'].flatMap((id) => findDatastream(record, id) ?? []);
  return (ocr !== undefined && !ocr.recognised) || texts.some(isText);
}

const isText = ({ size, state }: Datastream): boolean => size !== 0 && state !== 'Deleted';

/**
 * Recognised text leaves with the scan that it was read from, which may have been replaced to hide some words.
 * It closes with that scan, and gives way to a FULLTEXT. A person's OCR is never touched.
 */
export function withOcrInStep(record: ObjectRecord): ObjectRecord {
  const ocr = findDatastream(record, 'OCR');
  if (!ocr?.recognised) return record;
  const { from } = ocr.recognised;
  const scans = record.datastreams.filter(
    ({ id, digest }) => (id === 'OCTETS' || id === 'WEBVERSION') && digest === from,
  );
  const fulltext = findDatastream(record, 'FULLTEXT');
  const isSuperseded = fulltext?.state === 'Active' && Boolean(fulltext.size);
  const others = record.datastreams.filter((one) => one !== ocr);
  if (scans.length === 0 || isSuperseded) return { ...record, datastreams: others };
  if (ocr.state !== 'Active' || scans.some(({ state }) => state === 'Active')) return record;
  return { ...record, datastreams: [...others, { ...ocr, state: 'Inactive' }] };
}
