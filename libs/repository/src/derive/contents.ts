import { readFile, writeFile } from 'node:fs/promises';
import { isLastingFailure } from '@scrinium/media';
import { languagesOf } from '@scrinium/metadata';
import {
  because,
  CONTENTS_ID,
  type ContentsEntry,
  type ContentsInput,
  directionOf,
  type Mark,
  MAX_CONTENTS_BYTES,
  PAGE_PROGRESSION,
  quoted,
  ScriniumError,
  type StoredContents,
  storedContentsSchema,
  type StoredEntry,
  type TableOfContents,
} from '@scrinium/model';
import { contentOf } from '@scrinium/ocfl';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { type Loader, namingDamage } from '../core/archive/loader.js';
import { type Source, sourceOf } from '../core/archive/source.js';
import { pageSourcesOf } from '../core/archive/text-sources.js';
import type { Change, Editor } from '../core/writes/editor.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Derivatives } from './derivatives.js';
import { MemoryCache } from './memory-cache.js';
import type { PageNumbers, Paging } from './paging.js';

const NONE: StoredContents = { format: 1, items: [], pageLabels: [] };

interface Parts {
  access: Access;
  editor: Editor;
  loader: Loader;
  derivatives: Derivatives;
  paging: Paging;
}

/** An object's table of contents, page labels and reading direction: those in CONTENTS, or else its PDF's own. */
export class Contents {
  private readonly known: MemoryCache<StoredContents>;

  constructor(private readonly parts: Parts) {
    this.known = new MemoryCache(parts.derivatives.cache, {
      maxSize: 100_000,
      sizeCalculation: ({ items, pageLabels }) => 10 * items.length + pageLabels.length + 10,
    });
  }

  async read(view: ObjectView, waiter?: Waiter): Promise<TableOfContents> {
    return this.numbered(view, await this.parts.paging.of(view, waiter), waiter);
  }

  /** With today's page numbers. What points past the last page is left out. */
  async numbered(view: ObjectView, numbers: PageNumbers, waiter?: Waiter): Promise<TableOfContents> {
    const { pid, direction, items, pageLabels } = await this.stored(view, waiter);
    const hasMoved = pid !== view.object.record.pid;
    const numberOf = ({ member }: Mark) =>
      hasMoved ? undefined : member && numbers.numberOf(member.pid, member.page);
    // The labels tell which members followed one that has left.
    const following = new Map<number, number | undefined>();
    for (const mark of pageLabels.toSorted((a, b) => b.page - a.page))
      following.set(mark.page, numberOf(mark) ?? following.get(mark.page + 1));
    const nextAfter = ({ page }: Mark) => following.get(page + 1);
    const entriesOf = (entries: StoredEntry[]): ContentsEntry[] =>
      entries.flatMap((entry) => {
        const page = numberOf(entry) ?? nextAfter(entry) ?? entry.page;
        const inner = entriesOf(entry.items);
        return page <= numbers.total ? { label: entry.label, page, items: inner } : inner;
      });
    // A label leaves with its page. Numbers count only where no member is known.
    const followsMembers = pageLabels.some(numberOf);
    const labels = new Map(
      pageLabels.map((mark) => [followsMembers ? numberOf(mark) : mark.page, mark.label]),
    );
    return {
      direction: direction ?? (await this.usualDirection(view)),
      items: entriesOf(items),
      pageLabels: [...labels]
        .flatMap(([page, label]) => (page && page <= numbers.total ? { page, label } : []))
        .sort((a, b) => a.page - b.page),
    };
  }

  async replace(change: Change, { direction, items, pageLabels }: ContentsInput): Promise<ObjectView> {
    const { access, editor, paging } = this.parts;
    return editor.edit(change, async (draft) => {
      const numbers = await paging.of(await access.view(change.caller, change.pid));
      const markOf = ({ label, page }: Mark): Mark => {
        const at = numbers.at(page);
        if (!at) throw noSuchPage(label, page, numbers.total);
        return {
          label,
          page,
          member: at.pid === change.pid ? undefined : { pid: at.pid, page: at.pageInFile },
        };
      };
      const entryOf = (entry: ContentsEntry): StoredEntry => ({
        ...markOf(entry),
        items: entry.items.map(entryOf),
      });
      const stored: StoredContents = {
        format: 1,
        pid: change.pid,
        direction,
        items: items.map(entryOf),
        pageLabels: pageLabels.map(markOf),
      };
      const bytes = Buffer.from(`${JSON.stringify(stored)}\n`);
      if (bytes.length > MAX_CONTENTS_BYTES)
        throw new ScriniumError(
          'too-large',
          `The contents are over the limit of ${MAX_CONTENTS_BYTES} bytes.`,
        );
      draft.put({
        id: CONTENTS_ID,
        mimeType: 'application/json',
        size: bytes.length,
        content: contentOf(bytes),
      });
      return 'Changed the contents';
    });
  }

  private async stored(view: ObjectView, waiter?: Waiter): Promise<StoredContents> {
    const own = sourceOf(view.object, CONTENTS_ID);
    const written = own?.action === 'read' && (await this.remembered(own, () => this.parsed(own)));
    if (written && written !== NONE) return written;
    const pdf = pageSourcesOf(view.object).find(({ kind, action }) => kind === 'pdf' && view.may(action));
    return pdf ? this.remembered(pdf, () => this.ofPdf(pdf, waiter)) : NONE;
  }

  private async remembered(source: Source, read: () => Promise<StoredContents>): Promise<StoredContents> {
    const key = { digest: source.digest, variant: source.id };
    return this.known.get(key) ?? this.known.load(key, read);
  }

  /** A datastream of this name can hold anything else, and is then only a file. */
  private async parsed({ pid, id, path, digest, size }: Source): Promise<StoredContents> {
    if (size > MAX_CONTENTS_BYTES) return NONE;
    const bytes = await namingDamage(pid, this.parts.loader.root.readChecked(path, digest, id));
    try {
      return storedContentsSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
    } catch {
      return NONE;
    }
  }

  private async ofPdf(source: Source, waiter?: Waiter): Promise<StoredContents> {
    const { derivatives } = this.parts;
    const recipe = derivatives.recipe(source, 'contents.json', async (file, target, signal) =>
      writeFile(target, JSON.stringify(await derivatives.media.pdfContents(file, source.size, signal))),
    );
    try {
      return JSON.parse(
        await derivatives.use(recipe, ({ file }) => readFile(file, 'utf8'), waiter),
      ) as StoredContents;
    } catch (error) {
      if (isLastingFailure(error)) return NONE;
      throw error;
    }
  }

  private async usualDirection({ object }: ObjectView): Promise<TableOfContents['direction']> {
    const progression = object.record.relations.find(({ predicate }) => predicate === PAGE_PROGRESSION);
    if (progression) return progression.object === 'rl' ? 'right-to-left' : 'left-to-right';
    const [language] = languagesOf(await this.parts.loader.descriptionOrNone(object));
    return directionOf(language, object.record.label);
  }
}

function noSuchPage(label: string, page: number, total: number): ScriniumError {
  return new ScriniumError(
    'invalid-request',
    `${quoted(label)} points to page ${page}, but there are ${total} pages.`,
    because('contents-page', { label, page: `${page}`, total: `${total}` }),
  );
}
