import type { Catalog } from '@scrinium/catalog';
import {
  type Described,
  type MetsBook,
  type MetsPage,
  type MetsPageFile,
  writeMets,
} from '@scrinium/metadata';
import {
  actionToRead,
  type ContentsEntry,
  findDatastream,
  hexOf,
  type ObjectRecord,
  ScriniumError,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { Streamed } from '../core/access/delivery.js';
import type { ObjectView } from '../core/access/object-view.js';
import { remembering } from '../core/access/standing.js';
import { pageSourcesOf } from '../core/archive/text-sources.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Descriptions } from '../core/objects/descriptions.js';
import type { Links } from '../platform/links.js';
import type { Contents } from './contents.js';
import type { Paging } from './paging.js';
import { filesOf } from './placed-files.js';

interface Parts {
  access: Access;
  catalog: Catalog;
  models: ContentModels;
  descriptions: Descriptions;
  paging: Paging;
  contents: Contents;
  links: Links;
}

/** An entry whose page is left out gives way to the entries in it. */
function renumbered(entries: ContentsEntry[], numbers: Map<number, number>): ContentsEntry[] {
  return entries.flatMap(({ label, page: given, items: inner }) => {
    const page = numbers.get(given);
    const items = renumbered(inner, numbers);
    return page === undefined ? items : { label, page, items };
  });
}

/** A Book as METS. It is the same for every caller: it has the pages that a visitor may read, and no trace of others. */
export class BookMets {
  constructor(private readonly parts: Parts) {}

  /** The ids of the models that have it. */
  get models(): string[] {
    return this.parts.models.all().flatMap(({ id, lineage }) => (lineage.includes('Book') ? id : []));
  }

  has(record: ObjectRecord): boolean {
    return this.parts.models.of(record).lineage.includes('Book');
  }

  async of(view: ObjectView): Promise<Streamed> {
    const { record } = view.object;
    if (!this.has(record))
      throw new ScriniumError('not-found', `Only a Book has METS, and ${record.pid} is none.`);
    const lines = await this.lines(view, await this.parts.descriptions.of(view));
    async function* chunks(): AsyncGenerator<string> {
      yield '<?xml version="1.0" encoding="UTF-8"?>\n';
      yield* lines;
    }
    return { mimeType: 'text/xml', charset: 'utf-8', isPublic: view.isPublic('see'), chunks: chunks() };
  }

  /** Whatever can fail has been read before the first line. */
  async lines({ object }: ObjectView, described: Described): Promise<AsyncIterable<string>> {
    const book = await this.bookOf(await this.parts.access.viewOf(undefined, object));
    return (async function* () {
      for (const line of writeMets(described, book)) {
        await yieldIfBusy();
        yield `${line}\n`;
      }
    })();
  }

  private async bookOf(book: ObjectView): Promise<MetsBook> {
    if (!book.may('read')) return { pages: [], contents: [], direction: undefined };
    const { access, catalog, paging, contents } = this.parts;
    const numbers = await paging.of(book);
    const { items, pageLabels, direction } = await contents.numbered(book, numbers);
    const labels = new Map(pageLabels.map(({ page, label }) => [page, label]));
    const pages: MetsPage[] = [];
    const listed = new Map<number, number>();
    const find = remembering(access.find);
    for await (const object of catalog.members.each(book.object.record.pid, book.viewer, 'readable')) {
      const member = await access.viewOf(undefined, object, find);
      if (!member.may('read')) continue;
      for (let inFile = 1, page; (page = numbers.numberOf(object.record.pid, inFile)); inFile++)
        listed.set(page, pages.push({ label: labels.get(page), files: this.filesOf(member, inFile) }));
    }
    return { pages, contents: renumbered(items, listed), direction };
  }

  /** A file that holds several pages stands with the first of them. */
  private filesOf(member: ObjectView, pageInFile: number): MetsPage['files'] {
    const { links } = this.parts;
    const { record } = member.object;
    const paths = new Map(filesOf(member).map(({ datastream, path }) => [datastream.id, path]));
    const stored = (id: string): MetsPageFile | undefined => {
      const datastream = findDatastream(record, id);
      if (!datastream || pageInFile > 1 || !member.may(actionToRead(datastream))) return undefined;
      const { mimeType, size, digest } = datastream;
      const url = links.datastream(record.pid, id);
      return { url, mimeType, size, path: paths.get(id), sha512: digest && hexOf(digest) };
    };
    const isShown = pageSourcesOf(member.object).some(({ action }) => member.may(action));
    const jpeg = `${links.image(record.pid, pageInFile)}/full/max/0/default.jpg`;
    return {
      DEFAULT: isShown ? { url: jpeg, mimeType: 'image/jpeg' } : undefined,
      MASTER: stored('OCTETS'),
      FULLTEXT: stored('OCR'),
      TEXT: stored('FULLTEXT'),
    };
  }
}
