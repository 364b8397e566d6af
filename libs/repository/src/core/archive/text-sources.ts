// Which of an object's datastreams its pages and its text come from.
import { baseId, isDocumentType, isSystemPid, type StoredObject } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import { candidatesOf, type Source, sourceOf } from './source.js';

type IsAllowed = (source: Source) => boolean;

export const holdsText = ({ kind, mimeType }: Source): boolean =>
  kind === 'text' || kind === 'pdf' || isDocumentType(mimeType);

export const canHaveManyPages = ({ kind, mimeType }: Source): boolean =>
  kind === 'pdf' || mimeType === 'image/tiff';

/** Its picture or PDF, best first. */
export const pageSourcesOf = (object: StoredObject): Source[] =>
  candidatesOf(object).filter(({ kind }) => kind === 'picture' || kind === 'pdf');

/** Null if it has no pages, and empty if it can have only one. */
export function pageSourceKey(object: StoredObject): string | null {
  const sources = pageSourcesOf(object);
  if (sources.length === 0) return null;
  return sources.some(canHaveManyPages)
    ? digestOf(sources.map(({ digest }) => digest).join(' '), 'sha1')
    : '';
}

export interface TextSources {
  /** FULLTEXT, or else its file; best first. */
  main: Source[];
  /** On a page that both have, this comes before `main`. */
  ocr: Source | undefined;
  captions: Source[];
}

export function textSourcesOf(object: StoredObject, isAllowed: IsAllowed): TextSources {
  const fulltext = sourceOf(object, 'FULLTEXT');
  const texts = (base: string) =>
    familyOf(object, base).filter((source) => source.kind === 'text' && isAllowed(source));
  const main =
    fulltext && isAllowed(fulltext)
      ? [fulltext]
      : candidatesOf(object).filter((source) => holdsText(source) && isAllowed(source));
  const captions = texts('CAPTIONS');
  const [ocr, hocr] = ['OCR', 'HOCR'].map((wanted) => texts(wanted).find(({ id }) => id === wanted));
  if (!hocr || (ocr && ocr.mimeType !== 'text/plain')) return { main, ocr, captions };
  // Islandora has the boxes in HOCR, and in OCR the plain text, which people correct.
  return { main: ocr && main.length === 0 ? [ocr] : main, ocr: hocr, captions };
}

/** What search may use, which is nothing that only the owner reads. */
export function searchSourcesOf(object: StoredObject): TextSources & { further: Source[] } {
  const isShared: IsAllowed = ({ action }) => action === 'read' && !isSystemPid(object.record.pid);
  const files = familyOf(object, 'OCTETS').filter((source) => source.id !== 'OCTETS' && holdsText(source));
  const further = [...files, sourceOf(object, 'ANNOTATIONS') ?? []].flat().filter(isShared);
  const sources = textSourcesOf(object, isShared);
  // Islandora extracts FULL_TEXT from the PDF, which has the boxes too.
  const isExtracted = sources.main.some(({ digest }) => digest === sourceOf(object, 'FULL_TEXT')?.digest);
  const pdf = isExtracted
    ? pageSourcesOf(object).find((one) => one.kind === 'pdf' && isShared(one))
    : undefined;
  return { ...sources, ocr: sources.ocr ?? pdf, further };
}

/** The pages count too, as each passage names its page. */
export function textSourceKey(object: StoredObject): string | null {
  const { main, ocr = [], captions, further } = searchSourcesOf(object);
  const sources = [main, ocr, captions, further].flat().map(({ id, digest }) => `${id} ${digest}`);
  return sources.length > 0 ? digestOf(JSON.stringify([sources, pageSourceKey(object)]), 'sha1') : null;
}

const familyOf = (object: StoredObject, base: string): Source[] =>
  object.record.datastreams.flatMap(({ id }) => (baseId(id) === base && sourceOf(object, id)) || []);
