import { because, isRegistered, ScriniumError } from '@scrinium/model';
import { demandAdmin } from '../../core/accounts/directory.js';
import type { Archive } from '../../core/archive/archive.js';
import type { Change, Editor } from '../../core/writes/editor.js';
import { UnitOfWork } from '../../core/writes/unit-of-work.js';
import { objectId } from '../../platform/ids.js';

/** An admin's way to keep even the citation of a deleted object from the public. */
export class Tombstones {
  constructor(
    private readonly archive: Archive,
    private readonly editor: Editor,
  ) {}

  /** It can be withheld before the object is deleted, so that it never shows. */
  async setWithheld(change: Change, isWithheld: boolean): Promise<void> {
    const { caller, pid } = change;
    const withheld = isWithheld || undefined;
    await this.archive.withLock([objectId(pid)], async (locked) => {
      const { record } = (await this.editor.check(change, { action: 'see', evenDeleted: true })).object;
      demandAdmin(caller, 'withhold a tombstone');
      if (!isRegistered(record))
        throw new ScriniumError(
          'conflict',
          `${pid} has no registered identifier, and so no tombstone.`,
          because('tombstone-none'),
        );
      if (record.tombstone?.withheld === withheld) return;
      const message = change.message ?? (withheld ? 'Withheld the tombstone' : 'Released the tombstone');
      const unit = new UnitOfWork(this.archive, locked, caller.username);
      // Purging it again leaves the citation in no earlier version.
      if (record.purged) return unit.purge({ ...record, tombstone: withheld && { withheld } }, message);
      const draft = await unit.draft(pid);
      draft.setTombstone({ ...draft.record.tombstone, withheld });
      await unit.commit(message);
    });
  }
}
