import type { Catalog, Client, InsideQuery, MatchedPart, Place } from '@scrinium/catalog';
import {
  type Box,
  decodeCursor,
  encodeCursor,
  type PageRequest,
  type Quote,
  quoteOf,
  type Span,
  type TextPart,
  type Time,
} from '@scrinium/model';
import { z } from 'zod';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { sourceOf } from '../core/archive/source.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { PageNumbers, Paging } from '../derive/paging.js';
import type { TextParts } from '../derive/text-parts.js';
import { textQueryOf } from './narrowing.js';

export interface InsideHit extends Span, Partial<Time> {
  /** The object or the member whose text it is. */
  view: ObjectView;
  datastream: string;
  quote: Quote;
  /** Through the whole object. */
  page?: number | undefined;
  pageInFile?: number | undefined;
  section: number;
  boxes: Box[];
}

export interface InsideHits {
  items: InsideHit[];
  next: string | null;
  /** How many hits came before these. */
  skipped: number;
}

type Found = Span & { place: Place; quote: Quote };

/** The member's place and the part at which to go on, the hits to skip there, the clauses to hold, and the hits so far. */
const cursorSchema = z.tuple([z.int(), z.int(), z.int().min(0), z.int(), z.int().min(0)]);

/** Finds words on their pages, and at their seconds, in an object and what it encloses. */
export class SearchInside {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly paging: Paging,
    private readonly parts: TextParts,
  ) {}

  /** The hits on the pages that have the most of the query's words, among those that the caller may read. */
  async hits(view: ObjectView, request: PageRequest & { q: string }, client?: Client): Promise<InsideHits> {
    const { q, limit, cursor } = request;
    const [place = 0, part = 0, skip = 0, wanted, skipped = 0] = cursor
      ? decodeCursor(cursor, cursorSchema)
      : [];
    const numbers = await this.paging.of(view, client);
    const query = await this.catalog.inside(this.termsOf(q, view));
    const matched = inOrder(await query.parts(view.object.record.pid, numbers.holders, client), numbers);

    const items: InsideHit[] = [];
    let clauses = wanted;
    let isOnPages: boolean | undefined;
    for (const one of matched) {
      const order = one.place - place || one.part - part;
      if (one.clauses < (clauses ?? 0)) break;
      if (one.clauses > (clauses ?? Infinity) || order < 0) continue;
      client?.signal.throwIfAborted();
      const member = await this.access.viewIfReadable(view.caller, one.pid);
      let all = member ? await matchesOn(query, one) : [];
      if (one.pid === view.object.record.pid && all.some(isInWholeText)) {
        isOnPages ??= await this.hasHitsOnPages(view, query, matched);
        if (isOnPages) all = all.filter((found) => !isInWholeText(found));
      }
      if (!member || all.length === 0) continue;
      clauses = one.clauses;
      const first = order === 0 ? skip : 0;
      const taken = all.slice(first, first + limit - items.length);
      items.push(...(await this.located(taken, member, numbers, client)));
      const done = first + taken.length;
      if (done < all.length)
        return { items, skipped, next: encodeCursor([one.place, one.part, done, clauses, skipped + limit]) };
    }
    return { items, skipped, next: null };
  }

  /** Whether a Book's members or a file's pages have hits that the caller may read. A text of the whole would repeat them. */
  private async hasHitsOnPages(
    view: ObjectView,
    query: InsideQuery,
    matched: MatchedPart[],
  ): Promise<boolean> {
    const { record } = view.object;
    if (this.models.of(record).lineage.includes('Book')) {
      for (const { pid } of matched)
        if (pid !== record.pid && (await this.access.viewIfReadable(view.caller, pid))) return true;
      return false;
    }
    // An object's pages come before its text without pages.
    const [first] = matched.filter(({ pid }) => pid === record.pid).sort((a, b) => a.part - b.part);
    return (
      first !== undefined && (await matchesOn(query, first)).some(({ place }) => place.page !== undefined)
    );
  }

  /** The search page's syntax, so that its query can be passed on. Fields and excluded words are not in the text. */
  private termsOf(q: string, { object }: ObjectView) {
    const { required = [] } = textQueryOf({ q, syntax: 'full' }, this.models.of(object.record).fields) ?? {};
    return required.map((terms) => terms.filter(({ scope }) => !scope)).filter(({ length }) => length > 0);
  }

  private async located(
    found: Found[],
    view: ObjectView,
    numbers: PageNumbers,
    client?: Client,
  ): Promise<InsideHit[]> {
    const hits: InsideHit[] = [];
    let read: { key: string; part: TextPart | undefined } | undefined;
    for (const { place, ...match } of found) {
      const { datastream, section, page } = place;
      const key = `${section} ${datastream}`;
      if (read?.key !== key) read = { key, part: await this.partAt(place, view, client) };
      const overlaps = ({ from, to }: Span) => from < match.to && to > match.from;
      const cues = read.part?.cues?.filter(overlaps) ?? [];
      hits.push({
        ...match,
        ...{ view, datastream, section, pageInFile: page },
        page: page && numbers.numberOf(view.object.record.pid, page),
        boxes: (read.part?.words?.filter(overlaps) ?? []).map(({ x, y, w, h }) => ({ x, y, w, h })),
        start: cues[0]?.start,
        end: cues.at(-1)?.end,
      });
    }
    return hits;
  }

  private async partAt({ isLocated, datastream, section }: Place, view: ObjectView, client?: Client) {
    const source = isLocated ? sourceOf(view.object, datastream) : undefined;
    if (!source || source.isDamaged || !view.may(source.action)) return undefined;
    return (await this.parts.ifReadable(source, client))?.at(section);
  }
}

const isInWholeText = ({ place }: Found): boolean =>
  place.page === undefined && ['OCR', 'HOCR', 'FULLTEXT'].includes(place.datastream);

/** Those with the most clauses first, and these in reading order. */
function inOrder(parts: MatchedPart[], numbers: PageNumbers): (MatchedPart & { place: number })[] {
  return parts
    .map(({ pid, part, clauses }) => ({ pid, part, clauses, place: numbers.placeOf(pid) ?? -1 }))
    .filter(({ place }) => place >= 0)
    .sort((a, b) => b.clauses - a.clauses || a.place - b.place || a.part - b.part);
}

/** Each match once. Where OCR and another text of the page both have some, only those of the first count. */
async function matchesOn(query: InsideQuery, part: MatchedPart): Promise<Found[]> {
  const found: Found[] = [];
  for await (const { place, body, span } of query.matches(part)) {
    const from = Math.max(place.offset + span.from, 0);
    const to = place.offset + span.to;
    const last = found.at(-1);
    const isSameText = last?.place.datastream === place.datastream;
    const isRepeat = isSameText
      ? last.place.section === place.section && from < last.to
      : last !== undefined && place.datastream !== 'ANNOTATIONS';
    if (to > 0 && !isRepeat) found.push({ place, from, to, quote: quoteOf(body, span) });
  }
  return found;
}
