import type { TextPart } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import { pageSourcesOf } from '../core/archive/text-sources.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Paging } from './paging.js';
import { pageAmong, type TextParts } from './text-parts.js';
import { readableTextOf } from './texts.js';

/** The text on a page of an object's own file. */
export class PageTexts {
  constructor(
    private readonly parts: TextParts,
    private readonly paging: Paging,
  ) {}

  /** From OCR, FULLTEXT or the PDF: the first of them that has boxes there, or else the first that has text. */
  async of(view: ObjectView, pageInFile: number, waiter?: Waiter): Promise<TextPart | undefined> {
    view.demand('read');
    const { main, ocr = [] } = readableTextOf(view);
    const pdfs = pageSourcesOf(view.object).filter(({ kind, action }) => kind === 'pdf' && view.may(action));
    const count = await this.paging.countOf(view.object, waiter);
    let plain: TextPart | undefined;
    for (const source of [ocr, main.filter(({ id }) => id === 'FULLTEXT' || id === 'OCR'), pdfs].flat()) {
      const parts = await this.parts.ifReadable(source, waiter);
      const at = parts?.pages.findIndex((stated) => pageAmong(count, stated) === pageInFile) ?? -1;
      const part = await parts?.at(at + 1);
      if (part?.words?.length) return part;
      plain ??= part;
    }
    return plain;
  }
}
