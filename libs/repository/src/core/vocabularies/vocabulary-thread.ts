// The thread that parses one vocabulary for `Vocabularies`.
import { parentPort, workerData } from 'node:worker_threads';
import { readVocabulary, type VocabularyFormat } from '@scrinium/exchange';
import { ScriniumError } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { ThreadRefusal } from '../../platform/parse-in-thread.js';

export interface VocabularyJob {
  bytes: Uint8Array;
  language: string | undefined;
}

export interface ParsedVocabulary {
  format: VocabularyFormat;
  title: string | undefined;
  terms: number;
  languages: string[];
  /** A line of JSON for each concept. */
  lines: Uint8Array;
  /** Hashing such files would hold the event loop too. */
  digests: { source: string; lines: string };
}

const { bytes, language } = workerData as VocabularyJob;
try {
  const source = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { format, title, concepts } = await readVocabulary(source, language);
  const lines = new TextEncoder().encode(concepts.map((concept) => `${JSON.stringify(concept)}\n`).join(''));
  const languages = new Set(
    concepts.flatMap(({ labels }) => labels.flatMap((label) => label.language ?? [])),
  );
  const parsed: ParsedVocabulary = {
    format,
    title,
    terms: concepts.length,
    languages: [...languages].sort(),
    lines,
    digests: { source: digestOf(source), lines: digestOf(Buffer.from(lines.buffer)) },
  };
  parentPort?.postMessage(parsed, [lines.buffer]);
} catch (error) {
  if (!(error instanceof ScriniumError)) throw error;
  const { code, message, facts } = error;
  parentPort?.postMessage({ code, message, facts } satisfies ThreadRefusal);
}
