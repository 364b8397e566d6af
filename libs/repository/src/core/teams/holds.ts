import type { ObjectView } from '../access/object-view.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';

/** An admin's way to take an object from everybody, its owner too, without deleting it. */
export class Holds {
  constructor(private readonly editor: Editor) {}

  /** Without a reason, it lifts the hold. */
  async set(change: Change, reason: string | undefined): Promise<ObjectView> {
    const edit = (draft: Draft) => {
      draft.setHold(reason);
      return reason === undefined ? 'Lifted the hold' : 'Put on hold';
    };
    return this.editor.edit(change, edit, { action: 'hold', evenDeleted: true });
  }
}
