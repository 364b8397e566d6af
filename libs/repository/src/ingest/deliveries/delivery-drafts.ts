import type { PlannedEntry } from '@scrinium/exchange';
import { changeRecord, recordWithTitle, serializeRecord, titleOf } from '@scrinium/metadata';
import {
  type Account,
  CONTENTS_ID,
  firstLabel,
  lastStepOf,
  type Mark,
  pairCaptions,
  type StoredContents,
  type StoredEntry,
  yieldIfBusy,
} from '@scrinium/model';
import { contentOf } from '@scrinium/ocfl';
import type { ContentModels } from '../../core/models/content-models.js';
import type {
  Deposit,
  DepositDrafter,
  DepositDrafts,
  DepositedFile,
} from '../../core/objects/deposit-drafts.js';
import type { Draft } from '../../core/writes/draft.js';
import type { NewDatastream } from '../../core/writes/stored-form.js';
import type { Item } from './recognise.js';
import type { Survey } from './surveyor.js';

export const REPORT_ID = 'DELIVERY-REPORT';

type Book = NonNullable<Survey['book']>;
type Described = Pick<Deposit, 'title' | 'metadata' | 'fields' | 'state' | 'rights'>;

function deposited(id: string, ...items: (Item | undefined)[]): DepositedFile[] {
  return items.flatMap((item) => {
    if (!item) return [];
    const { path, staged, checksums } = item;
    return { id, staged, checksums, filename: lastStepOf(path), path: id === 'OCTETS' ? undefined : path };
  });
}

function jsonDatastream(id: string, value: unknown): NewDatastream {
  const bytes = Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
  return { id, mimeType: 'application/json', size: bytes.length, content: contentOf(bytes) };
}

/** Makes the objects of a surveyed delivery. */
export class DeliveryDrafter {
  constructor(
    private readonly drafter: DepositDrafter,
    private readonly models: ContentModels,
  ) {}

  async drafts(caller: Account, survey: Survey, given: Described): Promise<DepositDrafts> {
    const { items, book, report } = survey;
    const { title, fields, state, rights } = given;
    const model = this.models.named(book ? 'Book' : 'Container');
    const files = book ? [...deposited('METS', book.mets), ...deposited('ATTACHMENT', ...book.own)] : [];
    // What the depositor says of a field takes the place of what the delivery says.
    const replaced = Object.entries(fields ?? {}).flatMap(([field, values]) =>
      values.length > 0 && model.fields.some((one) => one.id === field && !one.private)
        ? { op: 'remove' as const, field }
        : [],
    );
    const metadata =
      given.metadata ?? (await changeRecord(recordOf(survey, title), model.fields, replaced, false));
    const main = await this.drafter.draft(
      caller,
      { files, title, metadata, fields, state, rights },
      () => model,
    );
    const members = await (book ? this.pages(caller, book) : this.files(caller, items));
    for (const draft of [main, ...members])
      draft.origin = { kind: 'delivery', name: report.title, id: draft.record.path ?? '.' };
    const whenIdentified = () => {
      const contents = book && contentsOf(book, members);
      if (contents) main.put(jsonDatastream(CONTENTS_ID, { ...contents, pid: main.record.pid }));
      // Inactive, so that only the object's team reads it.
      main.put({ ...jsonDatastream(REPORT_ID, report), state: 'Inactive' });
    };
    return { main, members, whenIdentified };
  }

  /** A page without a scan is a draft. It keeps its place and its text until it gets one. */
  private async pages(caller: Account, { pages }: Book): Promise<Draft[]> {
    const model = this.models.named('Page');
    const drafts: Draft[] = [];
    for (const { label, name, scan, ocr, text, renditions } of pages) {
      await yieldIfBusy();
      const files = [
        ...deposited('OCTETS', scan),
        ...deposited('OCR', ocr),
        ...deposited('FULLTEXT', text),
        ...deposited('RENDITION', ...renditions),
      ];
      const title = firstLabel(label, lastStepOf(scan?.path ?? name)) ?? String(drafts.length + 1);
      const draft = await this.drafter.draft(
        caller,
        { files, title, state: scan ? 'Active' : 'Inactive' },
        () => model,
      );
      if (scan) draft.setPath(scan.path);
      drafts.push(draft);
    }
    return drafts;
  }

  /** Each is titled by its path, which tells namesakes apart wherever they are listed. */
  private async files(caller: Account, items: Item[]): Promise<Draft[]> {
    const typed = items.map((item) => ({ ...item, mimeType: item.staged.type.mimeType }));
    const captionsOf = pairCaptions(typed);
    const captions = new Set([...captionsOf.values()].flat());
    const drafts: Draft[] = [];
    for (const item of typed.filter((one) => !captions.has(one))) {
      await yieldIfBusy();
      const files = [...deposited('OCTETS', item), ...deposited('CAPTIONS', ...(captionsOf.get(item) ?? []))];
      const draft = await this.drafter.draft(caller, { files, title: item.path }, (own) =>
        this.models.choose(own),
      );
      draft.setPath(item.path);
      drafts.push(draft);
    }
    return drafts;
  }
}

function recordOf({ book, report }: Survey, title: string | undefined): Buffer {
  const record = book?.record ?? {};
  const isTitled = !title && titleOf(record) !== undefined;
  return serializeRecord(isTitled ? record : { ...record, ...recordWithTitle(title || report.title) });
}

/** Undefined if the delivery tells nothing of the kind. */
function contentsOf({ pages, contents, direction }: Book, members: Draft[]): StoredContents | undefined {
  const markOf = (label: string, page: number): Mark => ({
    label,
    page,
    member: { pid: members[page - 1]?.record.pid ?? '', page: 1 },
  });
  const entryOf = ({ label, page, items }: PlannedEntry): StoredEntry => ({
    ...markOf(label, page),
    items: items.map(entryOf),
  });
  const pageLabels = pages.flatMap(({ label }, at) => (label === undefined ? [] : markOf(label, at + 1)));
  if (!direction && contents.length + pageLabels.length === 0) return undefined;
  return { format: 1, direction, items: contents.map(entryOf), pageLabels };
}
