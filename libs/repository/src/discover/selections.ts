import type { Catalog, Selection } from '@scrinium/catalog';
import { type Caller, type Condition, viewerOf } from '@scrinium/model';
import type { Access, ObjectView } from '../core/access/access.js';

/** Queries by fields. Like every list, they hold only what the caller sees. */
export class Selections {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {}

  async count(caller: Caller, where: Condition): Promise<number> {
    return this.catalog.selections.count(where, viewerOf(caller));
  }

  async pids(caller: Caller, selection: Selection): Promise<string[]> {
    return this.catalog.selections.pids(selection, viewerOf(caller));
  }

  /** One at a time, so that a long result is never held whole. */
  async *views(caller: Caller, pids: string[]): AsyncGenerator<ObjectView> {
    for (const pid of pids) {
      const object = await this.catalog.objects.find(pid);
      const view = object && (await this.access.viewOf(caller, object));
      if (view?.may('see')) yield view;
    }
  }
}
