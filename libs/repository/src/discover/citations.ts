import type { Client } from '@scrinium/catalog';
import {
  type Citation,
  CITATION_FILES,
  type CitationFormat,
  citationOf,
  writeCitations,
} from '@scrinium/metadata';
import {
  because,
  type Caller,
  MAX_CITATIONS,
  ScriniumError,
  type SearchFilter,
  type Sort,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { Streamed } from '../core/access/delivery.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Descriptions } from '../core/objects/descriptions.js';
import type { Search } from './search.js';

export type CitedSelection = { pids: string[] } | { filter: SearchFilter; sort: Sort | undefined };

function demandFew(count: number): void {
  if (count <= MAX_CITATIONS) return;
  throw new ScriniumError(
    'too-large',
    `One file has at most ${MAX_CITATIONS} citations, but ${count} objects are selected. Narrow the selection.`,
    because('too-many-citations', { limit: MAX_CITATIONS }),
  );
}

/** The citations of several objects, as one file. */
export class Citations {
  constructor(
    private readonly access: Access,
    private readonly search: Search,
    private readonly descriptions: Descriptions,
  ) {}

  async of(
    caller: Caller,
    selection: CitedSelection,
    format: CitationFormat,
    client?: Client,
  ): Promise<Streamed> {
    const { mimeType, extension } = CITATION_FILES[format];
    const views = await this.viewsOf(caller, selection, client);
    return {
      mimeType,
      charset: 'utf-8',
      filename: `citations.${extension}`,
      isPublic: !caller,
      isCostly: true,
      chunks: writeCitations(this.each(views), format),
    };
  }

  /** A list of references must not lack one unnoticed, so a selection is refused rather than cut short. */
  private async viewsOf(caller: Caller, selection: CitedSelection, client?: Client): Promise<ObjectView[]> {
    if ('filter' in selection) {
      const { filter, sort } = selection;
      const { items, total } = await this.search.find(caller, filter, { sort, limit: MAX_CITATIONS }, client);
      demandFew(total);
      return items;
    }
    const pids = new Set(selection.pids);
    demandFew(pids.size);
    const views: ObjectView[] = [];
    for (const pid of pids) {
      await yieldIfBusy();
      views.push(await this.access.view(caller, pid));
    }
    return views;
  }

  private async *each(views: ObjectView[]): AsyncGenerator<Citation> {
    for (const view of views) {
      await yieldIfBusy();
      yield citationOf(await this.descriptions.of(view, true));
    }
  }
}
