import type { Catalog } from '@scrinium/catalog';
import { isPlainUtf8, plainParts } from '@scrinium/media';
import { readAnnotations } from '@scrinium/metadata';
import { codeOf, isOutage, ScriniumError, type StoredObject, traceOf } from '@scrinium/model';
import type { Log } from '../platform/log.js';
import type { Purges } from '../core/objects/purges.js';
import { type Loader, namingDamage, STORED_LIMITS } from '../core/archive/loader.js';
import type { Source } from '../core/archive/source.js';
import { searchSourcesOf, textSourceKey } from '../core/archive/text-sources.js';
import type { Paging } from './paging.js';
import { passagesOf } from './passages.js';
import { byPage, pageAmong, type Section, type TextParts } from './text-parts.js';

const SMALL_BYTES = 1_000_000;

/** Makes an object's text searchable. */
export class TextIndexer {
  constructor(
    private readonly catalog: Catalog,
    private readonly loader: Loader,
    private readonly parts: TextParts,
    private readonly paging: Paging,
    private readonly purges: Purges,
    private readonly log: Log,
  ) {}

  /** The task: removes the object's old text, counts its pages, and indexes its present text. */
  async index(pid: string, signal?: AbortSignal): Promise<void> {
    const { content, objects } = this.catalog;
    await content.removeHidden(pid, signal);
    const object = await objects.findUncached(pid);
    if (!object) return;
    try {
      const pages = await this.paging.record(object);
      const key = textSourceKey(object);
      if (key !== null && (await content.lacks(pid, key)))
        await content.fill(pid, key, passagesOf(this.textOf(object, pages), signal));
    } catch (thrown) {
      const error = await this.purges.explain(thrown);
      if (codeOf(error) !== 'gone') throw error;
    }
  }

  /** For a rebuild without a server, so that search is whole when it ends. What fails stays queued for the server. */
  async indexAll(progress: (done: number) => void): Promise<void> {
    let done = 0;
    for await (const object of this.catalog.objects.all()) {
      const { pid } = object.record;
      if (textSourceKey(object) !== null)
        await this.index(pid).catch((error: unknown) => {
          if (isOutage(error)) throw error;
          this.log(`The text of ${pid} could not be indexed: ${traceOf(error)}`);
        });
      progress(++done);
    }
  }

  private async *textOf(object: StoredObject, pages: number): AsyncGenerator<Section> {
    const { main, ocr, captions, further } = searchSourcesOf(object);
    const own = await this.parts.firstWithText(main);
    yield* byPage(this.onPages(ocr, pages), this.onPages(own, pages));
    for (const source of [...captions, ...further])
      yield* source.id === 'ANNOTATIONS' ? this.annotations(source, pages) : this.onPages(source, 0);
  }

  private async *onPages(source: Source | undefined, pages: number): AsyncGenerator<Section> {
    if (!source) return;
    const sections = (await this.plainText(source)) ?? (await this.parts.ifReadable(source))?.all() ?? [];
    for await (const section of sections) yield { ...section, page: pageAmong(pages, section.page) };
  }

  private async *annotations({ pid, id, path, digest }: Source, pages: number): AsyncGenerator<Section> {
    const bytes = await namingDamage(pid, this.loader.root.readChecked(path, digest, id));
    // An import can bring a datastream of this name that holds something else.
    const read = await readAnnotations(bytes, STORED_LIMITS).catch((error: unknown) => {
      if (!(error instanceof ScriniumError)) throw error;
    });
    const texts = new Map<number | undefined, string>();
    for (const { title, category, text, ...note } of read?.annotations ?? []) {
      const page = pageAmong(pages, note.page);
      texts.set(page, `${texts.get(page) ?? ''}${[title, category, text].filter(Boolean).join(' · ')}\n`);
    }
    let section = 0;
    for (const [page, text] of texts) yield { datastream: id, section: ++section, page, text };
  }

  /** A small file of plain UTF-8 needs no decoder. */
  private async plainText(source: Source): Promise<Section[] | undefined> {
    const { pid, id, kind, mimeType, size, path, digest } = source;
    if (kind !== 'text' || size > SMALL_BYTES) return undefined;
    const bytes = await namingDamage(pid, this.loader.root.readChecked(path, digest, id));
    if (!isPlainUtf8(bytes, mimeType)) return undefined;
    const sections: Section[] = [];
    for await (const part of plainParts([new TextDecoder().decode(bytes)]))
      if (part.text.trim()) sections.push({ ...part, datastream: id, section: sections.length + 1 });
    return sections;
  }
}
