import type { Catalog } from '@scrinium/catalog';
import { allEnded, DamagedCopy, hexOf, hidesMembers, messageOf, ScriniumError } from '@scrinium/model';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import type { DerivativeCache } from '../../platform/derivative-cache.js';
import type { Log } from '../../platform/log.js';
import type { MemberLog } from '../writes/member-log.js';
import { gone } from '../access/access.js';
import { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';

/** Replaces an object, with all its history, by a tombstone. */
export class Purges {
  constructor(
    private readonly archive: Archive,
    private readonly editor: Editor,
    private readonly cache: DerivativeCache,
    private readonly catalog: Catalog,
    private readonly memberLog: MemberLog,
    private readonly log: Log,
  ) {}

  async purge(change: Change): Promise<void> {
    const { caller, pid } = change;
    await this.archive.withLock([objectId(pid)], async () => {
      const { record, paths } = (await this.editor.check(change, { evenDeleted: true })).object;
      if (!caller.admin) throw new ScriniumError('forbidden', 'Only an admin may purge an object.');
      if (record.purged) return;

      const { model, owner, created, createdBy, published, onlyEnclosed } = record;
      const tombstone = Draft.first({ pid, label: '', model, state: 'Deleted', owner }, caller.username);
      const deletedWhileInactive = hidesMembers(record) || undefined;
      Object.assign(tombstone.record, {
        created,
        createdBy,
        published,
        onlyEnclosed,
        deletedWhileInactive,
        purged: true,
      });

      await this.archive.catchUp();
      const isHolder = (await this.catalog.members.logLength(pid)) > 0;
      // A damaged object can be purged too.
      const inventory = await this.archive.inventory(objectId(pid)).catch(() => undefined);
      const digests = [...Object.keys(inventory?.manifest ?? {}), ...Object.keys(paths).map(hexOf)];
      // Before, in case of a crash; and after, for whatever was made in between.
      await this.cache.evict(digests);
      await this.archive.replace(
        tombstone.toVersion(change.message ?? 'Purged'),
        isHolder ? await this.memberLog.idsOf(pid) : [],
      );
      // The purge has happened, so a failure from here on must not be answered as if it had not.
      await allEnded([this.cache.evict(digests), this.catalog.forgetOldRows()]).catch((error: unknown) => {
        this.log(`${pid} is purged, but traces may be left in the cache or the index: ${messageOf(error)}`);
      });
    });
  }

  /** Files that a purge takes from under a reader look like damage. Gives the error to report. Hold no object. */
  async explain(error: unknown): Promise<unknown> {
    if (!(error instanceof DamagedCopy)) return error;
    const pid = error.subject;
    // The index shows a purge only as it ends, so one in hand is waited for.
    const found = await this.archive
      .withLock([objectId(pid)], () => this.catalog.objects.find(pid))
      .catch(() => undefined);
    return found?.record.purged
      ? gone(pid, { deleted: found.record.lastModified, restorable: false })
      : error;
  }
}
