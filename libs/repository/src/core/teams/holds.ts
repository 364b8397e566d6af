import type { Catalog, Client } from '@scrinium/catalog';
import { type Account, allOf, type Page, type PageRequest, propertyIs, SYSTEM_VIEWER } from '@scrinium/model';
import type { ObjectView } from '../access/object-view.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';

/** An admin's way to take an object from everybody, its owner too, without deleting it. */
export class Holds {
  constructor(
    private readonly editor: Editor,
    private readonly catalog: Catalog,
  ) {}

  /** No other list shows an owner these, so they would seem to be lost. */
  async ownedBy(
    { username }: Account,
    page: PageRequest,
    client?: Client,
  ): Promise<Page<{ pid: string; reason: string; time: string }>> {
    const where = allOf(propertyIs('owner', username), { on: 'held' });
    const { items, total, next } = await this.catalog.search.search(
      { ...page, terms: undefined, where, sort: '-modified' },
      SYSTEM_VIEWER,
      client,
    );
    const holds = items.flatMap(
      ({
        stored: {
          record: { pid, hold },
        },
      }) => (hold ? { pid, reason: hold.reason, time: hold.time } : []),
    );
    return { items: holds, total, next };
  }

  /** Without a reason, it lifts the hold. */
  async set(change: Change, reason: string | undefined): Promise<ObjectView> {
    const edit = (draft: Draft) => {
      draft.setHold(reason);
      return reason === undefined ? 'Lifted the hold' : 'Put on hold';
    };
    return this.editor.edit(change, edit, { action: 'hold', evenDeleted: true });
  }
}
