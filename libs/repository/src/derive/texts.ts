import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { byteSpanOf } from '@scrinium/media';
import { type ByteRange, isDocumentType, quoted, ScriniumError } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import type { Bytes } from '../core/access/delivery.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives, Recipe } from './derivatives.js';
import { type Source, sourceOf } from '../core/archive/source.js';
import { holdsText, type TextSources, textSourcesOf } from '../core/archive/text-sources.js';
import { byPage, type Section, type TextParts } from './text-parts.js';

export const readableTextOf = (view: ObjectView): TextSources =>
  textSourcesOf(view.object, ({ action }) => view.may(action));

/** An object's text: its FULLTEXT, or else what is extracted from its file, its OCR or its captions. */
export class Texts {
  constructor(
    private readonly choice: SourceChoice,
    private readonly derivatives: Derivatives,
    private readonly parts: TextParts,
  ) {}

  /** Judged by the media types of the datastreams that the caller may read, without decoding any. */
  hasText(view: ObjectView): boolean {
    const { main, ocr, captions } = readableTextOf(view);
    return main.length > 0 || ocr !== undefined || captions.length > 0;
  }

  /** `start` and `count` are in code points. */
  async presentation(view: ObjectView, start: number, count: number, waiter?: Waiter): Promise<Bytes> {
    const source = await this.demandSource(view, waiter);
    const { ocr } = readableTextOf(view);
    const scanned = source.kind === 'pdf' ? ocr : undefined;
    const recipe = (await this.isAsStored(source, scanned, waiter))
      ? this.derivatives.recipe(source, 'text', (file, target, signal) =>
          this.derivatives.media.text(file, source.size, target, signal),
        )
      : this.wordsOf(source, scanned);
    const sources = scanned ? [source, scanned] : [source];
    const isPublic = sources.every(({ action }) => view.isPublic(action));
    const stretch = await this.stretchOf({ ...recipe, mayBeEmpty: true }, start, count, waiter);
    return { mimeType: 'text/plain', charset: 'utf-8', isPublic, ...stretch };
  }

  /** `from` counts from 1. `id` names a datastream other than the one that is the object's text. */
  async sections(
    view: ObjectView,
    { from, limit, id }: { from: number; limit: number; id?: string | undefined },
    waiter?: Waiter,
  ): Promise<{ total: number; items: Section[] }> {
    view.demand('read');
    const source = id === undefined ? await this.demandSource(view, waiter) : namedText(view, id);
    const parts = await this.parts.of(source, waiter);
    const items: Section[] = [];
    for (let part; items.length < limit && (part = await parts.at(from + items.length));) items.push(part);
    return { total: parts.pages.length, items };
  }

  private async demandSource(view: ObjectView, waiter?: Waiter): Promise<Source> {
    const { main, ocr, captions } = readableTextOf(view);
    const source = (await this.parts.firstWithText(main, waiter)) ?? ocr ?? captions[0];
    if (source) return source;
    const { pid, mimeType } = await this.choice.demand(view, waiter);
    throw new ScriniumError(
      'undecodable',
      `${pid} has no FULLTEXT, and no text can be extracted from ${mimeType}.`,
    );
  }

  /** A deposited text file is given with its markup. OCR, captions and documents give their words. */
  private async isAsStored(source: Source, ocr: Source | undefined, waiter?: Waiter): Promise<boolean> {
    if (ocr) return false;
    if (source.id === 'OCTETS' || source.id === 'WEBVERSION') return !isDocumentType(source.mimeType);
    if (source.id === 'FULLTEXT' && !/xml|html/.test(source.mimeType)) return true;
    return (await this.parts.of(source, waiter)).format === 'plain';
  }

  /** A page that has `ocr` is given as that reads it. */
  private wordsOf(source: Source, ocr: Source | undefined): Recipe {
    const { parts } = this;
    async function* words(waiter: Waiter): AsyncGenerator<string> {
      const own = (await parts.of(source, waiter)).all();
      let last: Section | undefined;
      for await (const part of ocr ? byPage((await parts.of(ocr, waiter)).all(), own) : own) {
        const isRepeat =
          part.page !== undefined && last?.page === part.page && last.datastream !== part.datastream;
        if (isRepeat) continue;
        last = part;
        yield `${part.label ? `${part.label}\n` : ''}${part.text.trimEnd()}\n\n`;
      }
    }
    return {
      ...this.derivatives.keyOf(source, `words${ocr ? `-${ocr.digest.slice(0, 40)}` : ''}`),
      make: (target, signal) => pipeline(words({ signal }), createWriteStream(target), { signal }),
    };
  }

  private async stretchOf(recipe: Recipe, start: number, count: number, waiter?: Waiter) {
    const whole = await this.derivatives.get(recipe, waiter);
    const isWhole = start === 0 && count >= whole.size;
    const { from, to } = isWhole
      ? { from: 0, to: whole.size }
      : await this.derivatives.use(recipe, ({ file }) => byteSpanOf(file, start, count), waiter);
    const open = async (range: ByteRange = { start: 0, end: to - from - 1 }) =>
      to === from ? Buffer.alloc(0) : whole.open({ start: from + range.start, end: from + range.end });
    return { size: to - from, tag: `${whole.tag}-${from}-${to}`, open };
  }
}

function namedText(view: ObjectView, id: string): Source {
  const source = sourceOf(view.object, id);
  if (source && view.may(source.action) && source.action === 'read' && holdsText(source)) return source;
  throw new ScriniumError('not-found', `${view.object.record.pid} has no text ${quoted(id)}.`);
}
