import { byteSpanOf, isLastingFailure } from '@scrinium/media';
import { type ByteRange, ScriniumError } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import type { Bytes } from '../core/access/delivery.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives, Recipe } from './derivatives.js';
import { type Source, textSourcesOf } from '../core/archive/source.js';

/** An object's text: its FULLTEXT, or else what is extracted from its file. */
export class Texts {
  constructor(
    private readonly choice: SourceChoice,
    private readonly derivatives: Derivatives,
  ) {}

  /** Judged by the media types of the datastreams that the caller may read, without decoding any. */
  hasText(view: ObjectView): boolean {
    return this.sourcesFor(view).length > 0;
  }

  /** A WEBVERSION gives way if it cannot be decoded, or is only pictures of the pages. */
  async firstWithText([best, fallback]: Source[], waiter?: Waiter): Promise<Source> {
    if (!best) throw new Error('There is no source of text.');
    if (!fallback) return best;
    const found = await this.derivatives.get(this.recipe(best), waiter).catch((error: unknown) => {
      if (isLastingFailure(error)) return undefined;
      throw error;
    });
    return found?.size ? best : fallback;
  }

  /** `start` and `count` are in code points. */
  async presentation(view: ObjectView, start: number, count: number, waiter?: Waiter): Promise<Bytes> {
    if (!this.hasText(view)) {
      const { pid, mimeType } = await this.choice.demand(view, waiter);
      throw new ScriniumError(
        'undecodable',
        `${pid} has no FULLTEXT, and no text can be extracted from ${mimeType}.`,
      );
    }
    const source = await this.firstWithText(this.sourcesFor(view), waiter);
    const recipe = this.recipe(source);
    const whole = await this.derivatives.get(recipe, waiter);
    const isWhole = start === 0 && count >= whole.size;
    const { from, to } = isWhole
      ? { from: 0, to: whole.size }
      : await this.derivatives.use(recipe, ({ file }) => byteSpanOf(file, start, count), waiter);
    const open = async (range: ByteRange = { start: 0, end: to - from - 1 }) =>
      to === from ? Buffer.alloc(0) : whole.open({ start: from + range.start, end: from + range.end });
    const isPublic = view.isPublic(source.action);
    return {
      mimeType: 'text/plain',
      charset: 'utf-8',
      size: to - from,
      tag: `${whole.tag}-${from}-${to}`,
      isPublic,
      open,
    };
  }

  recipe(source: Source): Recipe {
    const recipe = this.derivatives.recipe(source, 'text', (file, target, signal) =>
      this.derivatives.media.text(file, source.size, target, signal),
    );
    return { ...recipe, mayBeEmpty: true };
  }

  private sourcesFor(view: ObjectView): Source[] {
    return textSourcesOf(view.object, ({ action }) => view.may(action));
  }
}
