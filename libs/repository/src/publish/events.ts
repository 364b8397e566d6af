import type { Catalog, NumberedEvent } from '@scrinium/catalog';
import {
  type Caller,
  EVENT_TYPES,
  type EventType,
  type Page,
  type PageRequest,
  ScriniumError,
  type Viewer,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import { z } from 'zod';
import { Wakeup } from '../platform/wakeup.js';

export const eventSchema = z
  .object({
    id: z.string().describe('The same in every delivery.'),
    cursor: z.string().describe('To go on after this event.'),
    type: z.enum(EVENT_TYPES),
    time: z.string(),
    pid: z.string().optional(),
    version: z.int().optional(),
    agent: z.string().optional().describe('This and the rest are for those who may read the history.'),
    subject: z.string().optional(),
    message: z.string().optional(),
    datastreams: z.array(z.string()).optional(),
  })
  .meta({ id: 'Event' });
export type FeedEvent = z.infer<typeof eventSchema>;

export interface EventQuery {
  types?: EventType[] | undefined;
  pid?: string | undefined;
}

interface Batch {
  events: FeedEvent[];
  upTo: number;
}

const BATCH = 200;

function parseCursor(cursor: string): number {
  if (/^\d{1,16}$/.test(cursor)) return Number(cursor);
  throw new ScriniumError('invalid-request', 'The cursor is not that of an event.');
}

function feedEventOf({ seq, event, mayInspect }: NumberedEvent): FeedEvent {
  const { id, type, time, pid, version, details } = event;
  return { id, cursor: String(seq), type, time, pid, version, ...(mayInspect && details) };
}

/** What has happened, in order, as far as the caller may see it today. */
export class Events {
  private readonly readers = new Set<Wakeup>();
  /** The reads under way, by what they ask. Followers with the same rights, such as all visitors, share one. */
  private readonly reads = new Map<string, Promise<Batch>>();
  private isClosed = false;

  constructor(private readonly catalog: Catalog) {}

  /** Call when there are new events. */
  wake(): void {
    // A read that began earlier may miss them.
    this.reads.clear();
    for (const reader of this.readers) reader.notify();
  }

  /** Ends every `follow`. */
  close(): void {
    this.isClosed = true;
    this.wake();
  }

  /** `total` counts the events after the cursor. */
  async page(
    caller: Caller,
    { limit, cursor = '0', ...query }: EventQuery & PageRequest,
  ): Promise<Page<FeedEvent>> {
    const filter = { ...query, after: parseCursor(cursor) };
    const viewer = viewerOf(caller);
    const rows = await this.catalog.events.list(filter, await this.catalog.events.last(), limit + 1, viewer);
    const items = rows.slice(0, limit).map(feedEventOf);
    const hasMore = rows.length > limit;
    const total = hasMore ? await this.catalog.events.count(filter, viewer) : items.length;
    return { items, total, next: hasMore ? (items.at(-1)?.cursor ?? null) : null };
  }

  /** The position that a cursor names; without one, that of the latest event. */
  async position(cursor?: string): Promise<number> {
    return cursor === undefined ? this.catalog.events.last() : parseCursor(cursor);
  }

  /** Some of the events after a position, and the position after those. */
  async batch(viewer: Viewer, query: EventQuery, after: number): Promise<Batch> {
    const last = await this.catalog.events.last();
    const rows = await this.catalog.events.list({ ...query, after }, last, BATCH, viewer);
    return {
      events: rows.map(feedEventOf),
      upTo: rows[BATCH - 1]?.seq ?? Math.max(after, last),
    };
  }

  /**
   * The events after a position, and then new ones as they come. A batch is empty after `quietMs` without any.
   * `who` is called before each batch, as the caller's rights can change.
   */
  async *follow(
    who: () => Promise<Viewer>,
    query: EventQuery,
    after: number,
    quietMs: number,
    signal: AbortSignal,
  ): AsyncGenerator<FeedEvent[]> {
    const wakeup = new Wakeup();
    const notify = () => wakeup.notify();
    this.readers.add(wakeup);
    signal.addEventListener('abort', notify);
    try {
      for (let lastSent = performance.now(); !this.isClosed && !signal.aborted;) {
        const { events, upTo } = await this.sharedBatch(await who(), query, after);
        after = upTo;
        if (events.length > 0 || performance.now() - lastSent >= quietMs) {
          yield events;
          lastSent = performance.now();
        }
        if (events.length < BATCH) await wakeup.wait(lastSent + quietMs - performance.now() + 1);
        else await yieldIfBusy();
      }
    } finally {
      this.readers.delete(wakeup);
      signal.removeEventListener('abort', notify);
    }
  }

  private sharedBatch(viewer: Viewer, query: EventQuery, after: number): Promise<Batch> {
    const key = JSON.stringify([viewer.principals, viewer.link, viewer.readingLink, query, after]);
    const read =
      this.reads.get(key) ?? this.batch(viewer, query, after).finally(() => this.reads.delete(key));
    this.reads.set(key, read);
    return read;
  }
}
