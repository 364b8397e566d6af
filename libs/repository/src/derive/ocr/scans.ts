import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '@scrinium/catalog';
import {
  containerKindOf,
  findDatastream,
  hasSuppliedText,
  hexOf,
  isRefusal,
  type ObjectRecord,
  type OcrWork,
  viewerOf,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import { candidatesOf, type Source } from '../../core/archive/source.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Waiter } from '../../platform/derivative-cache.js';
import type { SourceChoice } from '../choice.js';
import type { Derivatives } from '../derivatives.js';
import type { TextParts } from '../text-parts.js';

export interface ScanParts {
  access: Access;
  catalog: Catalog;
  models: ContentModels;
  choice: SourceChoice;
  derivatives: Derivatives;
  textParts: TextParts;
}

/** A file that only its team may read is no scan here, as its text would be for all readers. */
const isScan = ({ kind, action }: Source): boolean =>
  (kind === 'picture' || kind === 'pdf') && action === 'read';

export const scansOf = ({ object }: ObjectView): Source[] => candidatesOf(object).filter(isScan);

/** Whether its OCR is that of all this file's pages, in these languages. */
export function isRecognised(record: ObjectRecord | undefined, digest: string, languages: string[]): boolean {
  const earlier = record && findDatastream(record, 'OCR')?.recognised;
  if (!earlier || earlier.isPartial) return false;
  return hexOf(earlier.from) === digest && isDeepStrictEqual(earlier.languages, languages);
}

/** Only the server's own OCR is ever replaced. */
export const takesOcr = (record: ObjectRecord, digest: string, languages: string[]): boolean =>
  !hasSuppliedText(record) && !isRecognised(record, digest, languages);

/** Finds the pages that have no text. */
export class Scans {
  constructor(private readonly parts: ScanParts) {}

  encloses({ object }: ObjectView): boolean {
    return containerKindOf(this.parts.models.of(object.record)) === 'encloses';
  }

  /** Of the object, and of those within it that the caller sees, in order and at any depth. */
  async *withoutText(
    view: ObjectView,
    languages: string[],
    waiter?: Waiter,
    seen = new Set([view.object.record.pid]),
  ): AsyncGenerator<OcrWork> {
    const { access, catalog } = this.parts;
    waiter?.signal.throwIfAborted();
    const own = await this.ownWork(view, languages, waiter);
    if (own) yield own;
    if (!this.encloses(view)) return;
    for await (const member of catalog.members.each(view.object.record.pid, viewerOf(view.caller))) {
      if (seen.has(member.record.pid)) continue;
      seen.add(member.record.pid);
      yield* this.withoutText(await access.viewOf(view.caller, member), languages, waiter, seen);
    }
  }

  private async ownWork(
    view: ObjectView,
    languages: string[],
    waiter?: Waiter,
  ): Promise<OcrWork | undefined> {
    const { record } = view.object;
    const scans = scansOf(view);
    if (scans.length === 0 || hasSuppliedText(record) || !view.may('read')) return undefined;
    // The one that viewers get, so that the boxes fit it.
    const source = await this.parts.choice.find(view, waiter).catch(ifRefused(scans[0]));
    if (!source || !isScan(source) || !takesOcr(record, source.digest, languages)) return undefined;
    // A file that cannot be opened counts as one page, whose failure then says why.
    const pages = await this.pagesWithoutText(source, scans, waiter).catch(ifRefused([1]));
    return pages.length > 0 ? { pid: record.pid, digest: source.digest, pages } : undefined;
  }

  private async pagesWithoutText(source: Source, scans: Source[], waiter?: Waiter): Promise<number[]> {
    const { derivatives, textParts } = this.parts;
    const { pages } = await derivatives.facts(source, waiter);
    const withText = new Set<number | undefined>();
    // An original's text counts too, where its WEBVERSION is only pictures of the pages.
    for (const pdf of scans.slice(scans.indexOf(source)).filter(({ kind }) => kind === 'pdf'))
      for (const page of (await textParts.ifReadable(pdf, waiter))?.pages ?? []) withText.add(page);
    return pages.map((_, at) => at + 1).filter((page) => !withText.has(page));
  }
}

const ifRefused =
  <T>(fallback: T) =>
  (error: unknown): T => {
    if (isRefusal(error)) return fallback;
    throw error;
  };
