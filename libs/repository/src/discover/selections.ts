import type { Catalog, Client, Selection } from '@scrinium/catalog';
import { type Caller, viewerOf, yieldIfBusy } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';

const SLICE = 10_000;

export interface Selected {
  /** This and `counts` are only for a selection with `counted`. */
  total: number;
  counts: number[];
  slices: AsyncIterable<string[]>;
}

/** Queries by fields. Like every list, they hold only what the caller sees. */
export class Selections {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {}

  /** The PIDs come in slices, each from a query of its own, so that a long result is never held whole. */
  async select(caller: Caller, selection: Selection, client?: Client): Promise<Selected> {
    const { where, order, offset, limit } = selection;
    const viewer = viewerOf(caller);
    const { search } = this.catalog;
    const first = await search.select({ ...selection, limit: Math.min(limit, SLICE) }, viewer, client);
    async function* slices(): AsyncGenerator<string[]> {
      let { pids } = first;
      yield pids;
      for (let done = SLICE; pids.length === SLICE && done < limit; done += SLICE) {
        const next = { where, order, offset: offset + done, limit: Math.min(limit - done, SLICE) };
        ({ pids } = await search.select(next, viewer, client));
        yield pids;
      }
    }
    return { total: first.total, counts: first.counts, slices: slices() };
  }

  /** One at a time, so that a long result is never held whole. */
  async *views(caller: Caller, pids: string[]): AsyncGenerator<ObjectView> {
    for (const pid of pids) {
      await yieldIfBusy();
      const object = await this.catalog.objects.find(pid);
      const view = object && (await this.access.viewOf(caller, object));
      if (view?.may('see')) yield view;
    }
  }
}
