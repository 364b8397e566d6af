import type { Catalog, Secrets } from '@scrinium/catalog';
import { DamagedCopy, hexOf, messageOf } from '@scrinium/model';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import type { DerivativeCache } from '../../platform/derivative-cache.js';
import type { Log } from '../../platform/log.js';
import { RetryLater, type Tasks } from '../../platform/tasks/tasks.js';
import { pause, waitAtMost } from '../../platform/wait.js';
import { gone } from '../access/access.js';
import type { Change, Editor } from '../writes/editor.js';
import type { RegistrationRules } from '../writes/registration-rules.js';
import { UnitOfWork } from '../writes/unit-of-work.js';
import type { Properties } from './properties.js';

/** A purge answers when its words are erased, or after this time. */
const ERASE_WAIT_MS = 5000;
/** These outlast a search that is running. */
const QUICK_TRIES = 5;
const QUICK_TRY_MS = 50;

/** Replaces an object, with all its history, by a tombstone. */
export class Purges {
  constructor(
    private readonly archive: Archive,
    private readonly editor: Editor,
    private readonly cache: DerivativeCache,
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
    private readonly properties: Properties,
    private readonly registrations: RegistrationRules,
    private readonly tasks: Tasks,
    private readonly log: Log,
  ) {}

  /** `reason` is for the tombstone of an object with a registered identifier. */
  async purge(change: Change, reason?: string): Promise<void> {
    const { caller, pid } = change;
    await this.archive.withLock([objectId(pid)], async (locked) => {
      const view = await this.editor.check(change, { action: 'purge', evenDeleted: true });
      const { record, paths } = view.object;
      if (record.purged) return;
      const tombstone = await this.registrations.tombstoneAfterPurge(view, reason);
      await this.archive.catchUp();
      // A damaged object can be purged too.
      const inventory = await this.archive.inventory(objectId(pid)).catch(() => undefined);
      const digests = [...Object.keys(inventory?.manifest ?? {}), ...Object.keys(paths).map(hexOf)];
      // Before, in case of a crash; and after, for whatever was made in between.
      await this.cache.evict(digests);
      await new UnitOfWork(this.archive, locked, caller.username).purge(
        { ...record, tombstone },
        change.message ?? 'Purged',
      );
      // The purge has happened, so a failure from here on must not be answered as if it had not.
      await this.cache.evict(digests).catch((error: unknown) => {
        this.log(`${pid} is purged, but traces may be left in the cache: ${messageOf(error)}`);
      });
    });
    await waitAtMost(ERASE_WAIT_MS, this.tasks.hurry('erase', pid));
  }

  /** The task that a purge queues: it forgets the object's links, requests and counts, and takes its words out of the index's files. */
  async erase(pid: string, signal: AbortSignal): Promise<void> {
    await this.secrets.shareLinks.remove({ pid });
    await this.secrets.accessRequests.removeOf(pid);
    await this.secrets.statistics.remove(pid);
    await this.secrets.batches.forget(pid);
    await this.secrets.ocrRuns.remove({ pid });
    await this.catalog.content.removeHidden(pid, signal);
    // Also before the rewrite, which a reader would make pile up in the log.
    await this.emptyLog(signal);
    await this.catalog.content.erase(pid, signal);
    await this.emptyLog(signal);
    await this.catalog.clearUnusedSpace(signal);
    await this.secrets.clearUnusedSpace(signal);
  }

  private async emptyLog(signal: AbortSignal): Promise<void> {
    for (let tries = 1; !(await this.catalog.forgetOldRows()); tries++) {
      if (tries === QUICK_TRIES)
        throw new RetryLater('Another reader of the index keeps old rows in its log.');
      await pause(QUICK_TRY_MS, signal);
    }
  }

  /** For Fedora's clients, which know only purging: whoever may not purge deletes. */
  async purgeOrDelete(change: Change): Promise<void> {
    const view = await this.editor.check(change, { evenDeleted: true });
    if (view.may('purge')) await this.purge(change);
    else await this.properties.change(change, { state: 'Deleted' });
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
