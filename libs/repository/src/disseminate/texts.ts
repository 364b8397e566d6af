import { byteSpanOf } from '@scrinium/media';
import { ScriniumError } from '@scrinium/model';
import type { ByteRange } from '@scrinium/ocfl';
import type { ObjectView } from '../objects/access.js';
import type { Bytes } from '../objects/delivery.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives, Recipe } from './derivatives.js';
import { candidatesOf, type Source, sourceOf } from './source.js';

const holdsText = (source: Source | undefined): boolean => source?.kind === 'text' || source?.kind === 'pdf';

/** An object's text: its FULLTEXT, or else what is extracted from its file. */
export class Texts {
  constructor(
    private readonly choice: SourceChoice,
    private readonly derivatives: Derivatives,
  ) {}

  /** Told from the types alone, and only to those who may read them. */
  hasText(view: ObjectView): boolean {
    return (
      this.fulltext(view) !== undefined ||
      candidatesOf(view.object).some((source) => holdsText(source) && view.mayRead(source.audience))
    );
  }

  /** `start` and `count` are in code points. */
  async presentation(view: ObjectView, start: number, count: number): Promise<Bytes> {
    const source = this.fulltext(view) ?? (await this.choice.demand(view));
    if (source.id !== 'FULLTEXT' && !holdsText(source)) {
      throw new ScriniumError(
        'undecodable',
        `${source.pid} has no FULLTEXT, and no text can be extracted from ${source.mimeType}.`,
      );
    }
    const recipe = this.recipe(source);
    const whole = await this.derivatives.get(recipe);
    const isWhole = start === 0 && count >= whole.size;
    const { from, to } = isWhole
      ? { from: 0, to: whole.size }
      : await this.derivatives.use(recipe, ({ file }) => byteSpanOf(file, start, count));
    const open = async (range: ByteRange = { start: 0, end: to - from - 1 }) =>
      to === from ? Buffer.alloc(0) : whole.open({ start: from + range.start, end: from + range.end });
    const isPublic = view.isPublic(source.audience);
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
    const recipe = this.derivatives.recipe(source, 'text', (file, target) =>
      this.derivatives.media.text(file, source.size, target),
    );
    return { ...recipe, mayBeEmpty: true };
  }

  private fulltext(view: ObjectView): Source | undefined {
    const source = sourceOf(view.object, 'FULLTEXT');
    return source && view.mayRead(source.audience) ? source : undefined;
  }
}
