import { type Direction, denied, ScriniumError, type TextPart, yieldIfBusy } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { pageSourcesOf } from '../core/archive/text-sources.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Contents } from './contents.js';
import type { PageTexts } from './page-texts.js';
import type { PageOf, Paging } from './paging.js';
import type { Texts } from './texts.js';

export const PAGE_STATES = ['open', 'restricted', 'missing'] as const;

/** Of a restricted page, only the number is told. */
export interface ListedPage extends Partial<PageOf> {
  page: number;
  state: (typeof PAGE_STATES)[number];
  label?: string | undefined;
  hasText?: boolean;
}

interface Parts {
  access: Access;
  models: ContentModels;
  paging: Paging;
  contents: Contents;
  texts: Texts;
  pageTexts: PageTexts;
}

/** An object's pages as one caller meets them. */
export class Pages {
  constructor(private readonly parts: Parts) {}

  async list(
    view: ObjectView,
    { from, limit }: { from: number; limit: number },
    waiter?: Waiter,
  ): Promise<{ total: number; direction: Direction; items: ListedPage[] }> {
    const { paging, contents, texts } = this.parts;
    const numbers = await paging.of(view, waiter);
    const { direction, pageLabels } = await contents.numbered(view, numbers, waiter);
    const labels = new Map(pageLabels.map(({ page, label }) => [page, label]));
    const items: ListedPage[] = [];
    let member: ObjectView | undefined;
    for (const at of numbers.slice(from, limit)) {
      await yieldIfBusy();
      if (member?.object.record.pid !== at.pid)
        member = await this.parts.access.viewIfReadable(view.caller, at.pid);
      const { page } = at;
      if (!member) items.push({ page, state: 'restricted' });
      else
        items.push({
          ...at,
          label: labels.get(page),
          state: this.stateOf(member),
          hasText: texts.hasText(member),
        });
    }
    return { total: numbers.total, direction, items };
  }

  /** Undefined if the page has none. */
  async text(view: ObjectView, page: number, waiter?: Waiter): Promise<TextPart | undefined> {
    const { pid } = view.object.record;
    const numbers = await this.parts.paging.of(view, waiter);
    const at = numbers.at(page);
    if (!at) throw new ScriniumError('not-found', `There is no page ${page}; ${pid} has ${numbers.total}.`);
    const member = await this.parts.access.viewIfReadable(view.caller, at.pid);
    if (!member) throw denied(view.caller, `Page ${page} of ${pid} is restricted.`);
    return this.parts.pageTexts.of(member, at.pageInFile, waiter);
  }

  private stateOf(view: ObjectView): ListedPage['state'] {
    const isShown =
      this.parts.models.of(view.object.record).disseminators.includes('IMAGE_PRESENTATION') &&
      pageSourcesOf(view.object).some(({ action, isDamaged }) => view.may(action) && !isDamaged);
    return isShown ? 'open' : 'missing';
  }
}
