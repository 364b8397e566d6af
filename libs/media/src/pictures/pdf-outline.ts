import {
  type Mark,
  MAX_CONTENTS_DEPTH,
  MAX_CONTENTS_ENTRIES,
  MAX_CONTENTS_LABEL,
  type StoredContents,
  type StoredEntry,
  writableText,
} from '@scrinium/model';
import { memoryAt, type Pdfium, utf16From, withMemory } from './pdfium.js';

const labelOf = (text: string): string =>
  writableText(text.replace(/\s+/g, ' ').trim().slice(0, MAX_CONTENTS_LABEL));

/** A loaded PDF's bookmarks, page labels and reading direction. */
export function contentsOf(pdfium: Pdfium, document: number, pageCount: number): StoredContents {
  // Bookmarks can point to each other in a circle.
  const seen = new Set<number>();
  const entriesUnder = (parent: number, depth: number): StoredEntry[] => {
    const entries: StoredEntry[] = [];
    let mark = depth > MAX_CONTENTS_DEPTH ? 0 : pdfium._FPDFBookmark_GetFirstChild(document, parent);
    while (mark && !seen.has(mark) && seen.size < MAX_CONTENTS_ENTRIES) {
      const own = mark;
      seen.add(own);
      const label = labelOf(utf16From(pdfium, (...buffer) => pdfium._FPDFBookmark_GetTitle(own, ...buffer)));
      const destination = pdfium._FPDFBookmark_GetDest(document, own);
      const index = destination ? pdfium._FPDFDest_GetDestPageIndex(document, destination) : -1;
      const items = entriesUnder(own, depth + 1);
      const page = index >= 0 && index < pageCount ? index + 1 : items[0]?.page;
      entries.push(...(label && page ? [{ label, page, items }] : items));
      mark = pdfium._FPDFBookmark_GetNextSibling(document, own);
    }
    return entries;
  };

  const pageLabels = Array.from({ length: Math.min(pageCount, MAX_CONTENTS_ENTRIES) }, (_, index): Mark => {
    const label = utf16From(pdfium, (...buffer) => pdfium._FPDF_GetPageLabel(document, index, ...buffer));
    return { page: index + 1, label: labelOf(label) };
  });
  return {
    format: 1,
    direction: isRightToLeft(pdfium, document) ? 'right-to-left' : undefined,
    items: entriesUnder(0, 1),
    pageLabels: pageLabels.filter(({ label }) => label !== ''),
  };
}

function isRightToLeft(pdfium: Pdfium, document: number): boolean {
  return withMemory(pdfium, 32, (key) => {
    const value = key + 16;
    memoryAt(pdfium, key, 32).fill(0).write('Direction', 'latin1');
    pdfium._FPDF_VIEWERREF_GetName(document, key, value, 16);
    return memoryAt(pdfium, value, 3).toString('latin1') === 'R2L';
  });
}
