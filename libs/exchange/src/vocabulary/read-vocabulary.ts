import { decodeText, encodingOfXml } from '@scrinium/metadata';
import { because, ScriniumError } from '@scrinium/model';
import { parseCsv } from '../sheet/csv.js';
import { parseXlsx } from '../sheet/xlsx.js';
import { invalidVocabulary, MAX_CONCEPTS, type ReadConcepts } from './concepts.js';
import { readSkos } from './skos.js';
import { conceptsInSheet, scoreOfTerms } from './term-sheet.js';

export const VOCABULARY_FORMATS = {
  turtle: { mimeType: 'text/turtle', extension: 'ttl' },
  rdfxml: { mimeType: 'application/rdf+xml', extension: 'rdf' },
  csv: { mimeType: 'text/csv', extension: 'csv' },
  xlsx: { mimeType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet', extension: 'xlsx' },
};
export type VocabularyFormat = keyof typeof VOCABULARY_FORMATS;

const SNIFFED_BYTES = 64 * 1024;

/** By its bytes, as names and stated types are often wrong. Undefined for what is none of them. */
function formatOf(bytes: Buffer): VocabularyFormat | undefined {
  if (bytes.toString('hex', 0, 4) === '504b0304') return bytes.includes('xl/workbook') ? 'xlsx' : undefined;
  const encoding = /^utf-16.e$/.exec(encodingOfXml(bytes))?.[0] ?? 'utf-8';
  const start = new TextDecoder(encoding).decode(bytes.subarray(0, SNIFFED_BYTES)).trimStart();
  if (/^<([?!]|[\w.-]+(:[\w.-]+)?(\s|>))/.test(start))
    return start.includes('/22-rdf-syntax-ns#') && !/<html[\s>]/i.test(start) ? 'rdfxml' : undefined;
  if (/^[ \t]*(@?(prefix\s+\S*:|base)\s*<|<\S+>\s+(a\s|<))/im.test(start)) return 'turtle';
  // JSON, and files that are not text.
  return /^(\[\s*)?\{\s*"|^%PDF|[^\P{Cc}\t\n\v\f\r\x80-\x9F]/u.test(start) ? undefined : 'csv';
}

async function conceptsIn(
  bytes: Buffer,
  format: VocabularyFormat,
  language: string | undefined,
): Promise<ReadConcepts> {
  const textIn = (encoding?: string) => decodeText(bytes, 'The vocabulary', 'invalid-request', encoding);
  if (format === 'turtle') return readSkos(textIn(), 'Turtle', language);
  if (format === 'rdfxml') return readSkos(textIn(encodingOfXml(bytes)).trimStart(), 'RDF/XML', language);
  const tables = format === 'xlsx' ? await parseXlsx(bytes) : [parseCsv(bytes, scoreOfTerms)];
  const [table = []] = tables.toSorted((a, b) => scoreOfTerms(b) - scoreOfTerms(a) || b.length - a.length);
  return { concepts: conceptsInSheet(table, language) };
}

/** Reads SKOS or a sheet. `language` is that of the main labels, and of any that state none. */
export async function readVocabulary(
  bytes: Buffer,
  language?: string,
): Promise<ReadConcepts & { format: VocabularyFormat }> {
  const format = formatOf(bytes);
  if (!format)
    throw invalidVocabulary(
      'A vocabulary is SKOS in Turtle or RDF/XML, or a sheet in CSV or xlsx, and this is none of them. Unpack an archive first.',
      because('vocabulary-format'),
    );
  const read = await conceptsIn(bytes, format, language);
  if (read.concepts.length === 0)
    throw invalidVocabulary(
      'It holds no terms: no skos:Concept with a label, and no row with one.',
      because('vocabulary-empty'),
    );
  if (read.concepts.length > MAX_CONCEPTS)
    throw new ScriniumError(
      'too-large',
      `It holds ${read.concepts.length} terms, and the limit is ${MAX_CONCEPTS}. Name a larger one as an authority.`,
      because('vocabulary-too-large', { most: MAX_CONCEPTS }),
    );
  return { ...read, format };
}
