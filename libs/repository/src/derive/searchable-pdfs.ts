import { readFile } from 'node:fs/promises';
import { type PdfPage, unlessUnreadable, writeSearchablePdf } from '@scrinium/media';
import { codeOf, denied, mapAhead, pagesInRanges, ScriniumError, yieldIfBusy } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { Streamed } from '../core/access/delivery.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { SourceChoice } from './choice.js';
import type { Contents } from './contents.js';
import type { Derivatives } from './derivatives.js';
import type { PageTexts } from './page-texts.js';
import type { PageOf, Paging } from './paging.js';
import { fontsSuffixOf } from './variants.js';

/** In pixels: A4 at about 250 dpi. */
const LONG_SIDE = 3000;
const BLANK = { width: 1000, height: 1414, jpeg: undefined };
/** One page is drawn while the one before is sent. */
const AHEAD = 2;

interface Parts {
  access: Access;
  choice: SourceChoice;
  contents: Contents;
  derivatives: Derivatives;
  pageTexts: PageTexts;
  paging: Paging;
  maxSide: number;
}

/** A PDF of the pages that a caller may read, which is made while it is sent. */
export class SearchablePdfs {
  constructor(private readonly parts: Parts) {}

  async of(view: ObjectView, ranges: string | undefined, waiter?: Waiter): Promise<Streamed> {
    const numbers = await this.parts.paging.of(view, waiter);
    const pages = pagesInRanges(ranges, numbers.total).flatMap((page) => numbers.at(page) ?? []);
    await this.demandOne(view, pages, waiter);
    const { direction, items } = await this.parts.contents.numbered(view, numbers, waiter);
    const facts = { title: view.object.record.label, direction, contents: items };
    // Which pages it has depends on the caller.
    return {
      mimeType: 'application/pdf',
      isPublic: false,
      isCostly: true,
      chunks: writeSearchablePdf(facts, this.drawn(view, pages, waiter)),
    };
  }

  /** A PDF cannot be empty, and once it has begun no error can be told. */
  private async demandOne(view: ObjectView, pages: PageOf[], waiter?: Waiter): Promise<void> {
    const { pid } = view.object.record;
    if (pages.length === 0) throw new ScriniumError('undecodable', `${pid} has no pages.`);
    for (const page of pages) {
      await yieldIfBusy();
      if (!(await this.parts.access.viewIfReadable(view.caller, page.pid))) continue;
      if (page.pid === pid && !waiter?.wantsHeadersOnly) await this.picture(view, page.pageInFile, waiter);
      return;
    }
    throw denied(view.caller, `These pages of ${pid} are restricted.`);
  }

  private async *drawn(whole: ObjectView, pages: PageOf[], waiter?: Waiter): AsyncGenerator<PdfPage> {
    const draw = async (at: PageOf): Promise<PdfPage | undefined> => {
      await yieldIfBusy();
      // Asked anew for each page, as a download can take long.
      const view = await this.parts.access.viewIfReadable(whole.caller, at.pid);
      if (!view) return undefined;
      // One page that cannot be shown does not take the others with it.
      const picture = await unlessBroken(this.picture(view, at.pageInFile, waiter));
      const text = await unlessBroken(this.parts.pageTexts.of(view, at.pageInFile, waiter));
      return { page: at.page, ...(picture ?? BLANK), text };
    };
    for await (const page of mapAhead(pages, AHEAD, draw)) if (page) yield page;
  }

  private async picture(view: ObjectView, number: number, waiter?: Waiter) {
    const { choice, derivatives, maxSide } = this.parts;
    const { media } = derivatives;
    const source = await choice.demand(view, waiter);
    const facts = await derivatives.facts(source, waiter);
    const page = facts.pages[number - 1];
    if (!page) throw new ScriniumError('undecodable', `${source.pid} has no picture to show.`);
    const side = Math.min(LONG_SIDE, maxSide);
    const variant = `page-${page.index}${await fontsSuffixOf(source, media)}-${side}.jpeg`;
    const recipe = derivatives.recipe(source, variant, (file, target, signal) =>
      media.pageJpeg(file, facts, page, side, target, signal),
    );
    const jpeg = await derivatives.use({ ...recipe, isLocal: true }, ({ file }) => readFile(file), waiter);
    return { width: page.width, height: page.height, jpeg };
  }
}

/** Also a page whose file is closed to the caller, though the page is not. */
function unlessBroken<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch(unlessUnreadable).catch((error: unknown) => {
    if (codeOf(error) === 'forbidden' || codeOf(error) === 'unauthenticated') return undefined;
    throw error;
  });
}
