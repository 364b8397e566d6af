import {
  type DeliveryFinding,
  type DeliveryKind,
  type DeliveryReport,
  partsOf,
  type PlannedEntry,
  summaryOf,
} from '@scrinium/exchange';
import type { Media } from '@scrinium/media';
import { titleOf } from '@scrinium/metadata';
import {
  datastreamBreaches,
  firstLabel,
  forEachLimited,
  MAX_CONTENTS_ENTRIES,
  quoted,
  ScriniumError,
  yieldIfBusy,
} from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Advance } from '../../core/operations/jobs.js';
import type { Settings } from '../../platform/settings.js';
import { surveyBook, type SurveyedBook } from './book-survey.js';
import { verifyChecksums } from './checksums.js';
import type { Received } from './receiver.js';
import { type Item, recognise } from './recognise.js';

export type SurveyedPage = ReturnType<typeof partsOf<Item>> & { label: string | undefined; name: string };

export interface Survey {
  items: Item[];
  /** Undefined for a dataset. */
  book: (Omit<SurveyedBook, 'pages'> & { pages: SurveyedPage[] }) | undefined;
  report: DeliveryReport;
}

/** Few, so that others' pictures get their turns in the decoders. */
const DECODED_AT_ONCE = 2;
const REMEMBERED = 20_000;

const countOf = (entries: PlannedEntry[]): number =>
  entries.reduce((sum, { items }) => sum + 1 + countOf(items), 0);

/** Works out what a delivery is and what is wrong with it. It stores nothing. */
export class Surveyor {
  /** The digests of pictures that were decoded lately, so that storing after a dry run does not decode them again. */
  private readonly sound = new Set<string>();

  constructor(
    private readonly media: Media,
    private readonly models: ContentModels,
    private readonly limits: Settings['limits'],
  ) {}

  async survey(
    { name, files, leftOut }: Received,
    as: DeliveryKind | undefined,
    advance: Advance,
  ): Promise<Survey> {
    const pageModel = this.models.named('Page');
    const items: Item[] = [];
    for (const file of files) {
      await yieldIfBusy();
      const breaches = datastreamBreaches(
        [{ id: 'OCTETS', mimeType: file.staged.type.mimeType }],
        pageModel,
        false,
      );
      items.push(await recognise(file, breaches.length === 0));
    }
    const planned = as === 'dataset' ? undefined : await surveyBook(items, as === 'book', this.limits);
    const contents = countOf(planned?.contents ?? []);
    if (contents > MAX_CONTENTS_ENTRIES)
      throw new ScriniumError(
        'too-large',
        `The table of contents has more than the limit of ${MAX_CONTENTS_ENTRIES} entries.`,
      );
    const ofChecksums = await verifyChecksums(items, planned?.checksums ?? [], advance);
    const damaged = await this.damagedAmong(
      items.filter(({ role }) => role === 'scan'),
      advance,
    );

    const book = planned && {
      ...planned,
      pages: planned.pages.map((page) => {
        const { label, name, files: own } = page;
        // A damaged scan is the page's only where it has no sound one.
        const hasSound = own.some((item) => item.isPicture && !damaged.has(item));
        return {
          label,
          name,
          ...partsOf(page, (scan) => scan.isPicture && !(hasSound && damaged.has(scan))),
        };
      }),
    };
    const pageOf = new Map(
      planned?.pages.flatMap((page, at) => page.files.map((item) => [item, at + 1] as const)),
    );
    const findings = [
      ...(book?.findings ?? []),
      ...(book?.pages.flatMap((page, at) => (page.scan ? [] : missingPage(page, at + 1))) ?? []),
      ...ofChecksums,
      ...[...damaged].map((item) => damagedImage(item, pageOf.get(item))),
      ...leftOut.map(systemFile),
    ];
    const report: DeliveryReport = {
      as: book ? 'book' : 'dataset',
      title:
        firstLabel(book?.record && titleOf(book.record), book?.label, name) ?? (book ? 'Book' : 'Dataset'),
      files: items.length,
      bytes: items.reduce((sum, { size }) => sum + size, 0),
      checksums: items.reduce((sum, { checksums }) => sum + checksums.length, 0),
      ...(book && {
        mets: book.mets?.path,
        pages: book.pages.length,
        pagesWithText: book.pages.filter(({ ocr, text }) => ocr ?? text).length,
        contents,
      }),
      ...summaryOf(findings),
    };
    return { items, book, report };
  }

  private async damagedAmong(scans: Item[], advance: Advance): Promise<Set<Item>> {
    const damaged = new Set<Item>();
    const total = scans.reduce((sum, { size }) => sum + size, 0);
    let done = 0;
    await forEachLimited(scans, DECODED_AT_ONCE, async (item) => {
      advance({ step: 'checking images', done, total });
      if (!(await this.isSound(item))) damaged.add(item);
      done += item.size;
    });
    return damaged;
  }

  private async isSound({ isPicture, staged: { file, digest, type } }: Item): Promise<boolean> {
    if (this.sound.has(digest)) return true;
    if (!isPicture || !(await this.media.isReadable({ file, mimeType: type.mimeType }))) return false;
    if (this.sound.size >= REMEMBERED) this.sound.clear();
    this.sound.add(digest);
    return true;
  }
}

function missingPage({ name: path }: SurveyedPage, page: number): DeliveryFinding {
  return {
    kind: 'missing-page',
    refuses: true,
    page,
    path,
    detail: `Page ${page} (${quoted(path)}) has no scan in the delivery.`,
  };
}

/** Only a page's picture refuses: any other file is kept as it is, whatever it holds. */
function damagedImage({ path }: Item, page: number | undefined): DeliveryFinding {
  const detail = `${quoted(path)} cannot be decoded as a picture. It is damaged, or beyond the limit of pixels.`;
  return { kind: 'damaged-image', refuses: page !== undefined, page, path, detail };
}

function systemFile(path: string): DeliveryFinding {
  return {
    kind: 'left-out',
    refuses: false,
    path,
    detail: `${quoted(path)} is an operating system's own file, and is not kept.`,
  };
}
