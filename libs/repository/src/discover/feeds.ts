import type { Client } from '@scrinium/catalog';
import { citationOf, citationText, type FeedEntry } from '@scrinium/metadata';
import {
  type Caller,
  type Page,
  type PageRequest,
  type SearchFilter,
  type Sort,
  yieldIfBusy,
} from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import type { Descriptions } from '../core/objects/descriptions.js';
import type { Links } from '../platform/links.js';
import type { Search } from './search.js';

/** A feed is read again and again, so it has only the start of what is long. */
const MAX_TEXT_LENGTH = 2000;
const MAX_NAMES = 20;

const clipped = (text: string): string =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH).toWellFormed()}…` : text;

export type FeedItem = FeedEntry & { hasLaterEdition: boolean };

/** What a search finds, as the entries of a feed. */
export class Feeds {
  constructor(
    private readonly search: Search,
    private readonly descriptions: Descriptions,
    private readonly links: Links,
  ) {}

  /** By the last change, so that a draft of long ago comes first when it is published; or by the deposit. */
  async page(
    caller: Caller,
    filter: SearchFilter,
    { sort, ...page }: PageRequest & { sort?: Sort | undefined },
    client?: Client,
  ): Promise<Page<FeedItem>> {
    const order = { ...page, sort: sort === '-created' ? sort : ('-modified' as const) };
    const found = await this.search.find(caller, filter, order, client);
    const items: FeedItem[] = [];
    for (const view of found.items) {
      await yieldIfBusy();
      items.push(await this.entryOf(view));
    }
    return { ...found, items };
  }

  async entryOf(view: ObjectView): Promise<FeedItem> {
    const { pid, created, published, lastModified } = view.object.record;
    const described = await this.descriptions.of(view, true);
    const citation = citationOf(described);
    const creators = citation.creators.slice(0, MAX_NAMES);
    return {
      id: described.url,
      page: this.links.landing(pid),
      title: clipped(citation.title),
      authors: creators.map(({ name }) => clipped(name)),
      abstract: citation.abstract && clipped(citation.abstract),
      keywords: citation.keywords.slice(0, MAX_NAMES).map(clipped),
      content: clipped(citationText(citation)),
      citeAs: citation.url === described.url ? undefined : citation.url,
      created,
      published: published ?? created,
      updated: lastModified,
      hasLaterEdition: described.editions.some(({ isLater }) => isLater),
    };
  }
}
