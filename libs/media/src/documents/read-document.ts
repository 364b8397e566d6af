import { documentFormatOf, type TextPart } from '@scrinium/model';
import type { SourceFile } from '../facts.js';
import { undecodable } from '../undecodable.js';
import { Sections, TextIsFull } from './sections.js';

const ZIPPED = {
  docx: async () => (await import('./docx.js')).readDocx,
  pptx: async () => (await import('./pptx.js')).readPptx,
  xlsx: async () => (await import('./xlsx.js')).readXlsx,
  odf: async () => (await import('./odf.js')).readOdf,
  epub: async () => (await import('./epub.js')).readEpub,
};

/** The text of a file whose type `isDocumentType`, in reading order. It belongs in a decoder process. */
export async function* readDocument(source: SourceFile): AsyncGenerator<TextPart> {
  const sections = new Sections();
  try {
    await readInto(sections, source);
  } catch (error) {
    if (!(error instanceof TextIsFull)) throw error;
  }
  yield* sections.parts;
}

async function readInto(sections: Sections, { file, mimeType }: SourceFile): Promise<void> {
  const format = documentFormatOf(mimeType);
  if (!format) throw undecodable(`${mimeType} is no document`);
  if (format === 'rtf') return (await import('./rtf.js')).readRtf(file, sections);
  if (format === 'mail') return (await import('./mail.js')).readMail(file, sections);
  if (format === 'web') return (await import('./web-archive.js')).readWebArchive(file, mimeType, sections);
  const read = await ZIPPED[format]();
  return (await import('./zip.js')).Zip.with(file, (zip) => read(zip, sections));
}
