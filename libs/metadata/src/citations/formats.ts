import { writeBibTex } from './bibtex.js';
import type { Citation } from './citation.js';
import { writeCsl } from './csl.js';
import { writeRis } from './ris.js';

export const CITATION_FORMATS = ['bibtex', 'ris', 'csl'] as const;
export type CitationFormat = (typeof CITATION_FORMATS)[number];

interface Format {
  mimeType: string;
  extension: string;
  write: (citation: Citation, keys: Set<string>) => string;
  /** What stands before, between and after the entries. */
  frame: [string, string, string];
}

export const CITATION_FILES: Record<CitationFormat, Format> = {
  bibtex: { mimeType: 'application/x-bibtex', extension: 'bib', write: writeBibTex, frame: ['', '\n', ''] },
  ris: {
    mimeType: 'application/x-research-info-systems',
    extension: 'ris',
    write: writeRis,
    frame: ['', '\r\n', ''],
  },
  csl: {
    mimeType: 'application/vnd.citationstyles.csl+json',
    extension: 'json',
    write: writeCsl,
    frame: ['[\n', ',\n', '\n]\n'],
  },
};

export const isCitationFormat = (format: string): format is CitationFormat =>
  Object.hasOwn(CITATION_FILES, format);

/** The text of one file, entry by entry. */
export async function* writeCitations(
  citations: Iterable<Citation> | AsyncIterable<Citation>,
  format: CitationFormat,
): AsyncGenerator<string> {
  const { write, frame } = CITATION_FILES[format];
  const [start, between, end] = frame;
  const keys = new Set<string>();
  let separator = '';
  yield start;
  for await (const citation of citations) {
    yield separator + write(citation, keys);
    separator = between;
  }
  yield end;
}
