import type { Client } from '@scrinium/catalog';
import { type CanvasHit, type SearchVersion, writeSearchPage } from '@scrinium/metadata';
import { type Bytes, bytesOfText } from '../core/access/delivery.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Scenes } from '../derive/scenes.js';
import type { Links } from '../platform/links.js';
import type { SearchInside } from './search-inside.js';

const HITS_A_PAGE = 200;
const MAX_IGNORED = 20;

/** A search inside an object, for IIIF's viewers. */
export class ContentSearch {
  constructor(
    private readonly inside: SearchInside,
    private readonly scenes: Scenes,
    private readonly links: Links,
  ) {}

  /** A hit in what has no canvas, such as a document in a Container, is left out. */
  async answer(
    view: ObjectView,
    version: SearchVersion,
    { q = '', cursor, ...others }: Partial<Record<string, string>>,
    client?: Client,
  ): Promise<Bytes> {
    const { items, next, skipped } = await this.inside.hits(view, { q, cursor, limit: HITS_A_PAGE }, client);
    const hits: CanvasHit[] = [];
    for (const { view: member, pageInFile, datastream, ...hit } of items) {
      const canvas = await this.scenes.canvasOf(member, pageInFile, client);
      if (canvas) hits.push({ ...hit, ...canvas, isComment: datastream === 'ANNOTATIONS' });
    }
    const service = this.links.for(view.caller).contentSearch(view.object.record.pid, version);
    const urlOf = (at?: string) =>
      `${service}?${new URLSearchParams({ q, ...(at && { cursor: at }) }).toString()}`;
    const page = writeSearchPage(version, {
      id: urlOf(cursor),
      first: urlOf(),
      next: next === null ? undefined : urlOf(next),
      startIndex: skipped,
      total: next === null ? skipped + hits.length : undefined,
      ignored: Object.keys(others).slice(0, MAX_IGNORED),
      hits,
    });
    return bytesOfText(JSON.stringify(page), 'application/json', !view.caller && view.isPublic('read'));
  }
}
