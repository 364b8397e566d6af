import { type Account, actionsFor } from '@scrinium/model';
import type { Quotas } from '../accounts/quotas.js';
import { gone, type ObjectView } from '../access/access.js';
import type { Archive } from '../archive/archive.js';
import type { Draft } from './draft.js';
import type { ModelCheck } from './model-check.js';
import { quotaDemandOf } from './quota-demand.js';
import { outOfStep, UnitOfWork } from './unit-of-work.js';

export interface EditChecks {
  /** Refuses an object that the caller may not edit. */
  view(pid: string, evenDeleted: boolean): Promise<ObjectView>;
  models: ModelCheck;
  quotas: Quotas;
}

/** The unit of work of a caller. It holds them to their actions, to the content models and to their quota. */
export class Edit extends UnitOfWork {
  private readonly views = new Map<Draft, ObjectView>();

  constructor(
    archive: Archive,
    locked: ReadonlySet<string>,
    readonly caller: Account,
    private readonly checks: EditChecks,
    readonly isIncremental = false,
  ) {
    super(archive, locked, caller.username);
  }

  override async draft(pid: string, evenDeleted = false): Promise<Draft> {
    const known = this.drafts.get(pid);
    if (known) return known;
    const view = await this.checks.view(pid, evenDeleted);
    const { record, version } = view.object;
    if (record.purged) throw gone(pid, { deleted: record.lastModified, restorable: false });
    const draft = await super.draft(pid);
    if (draft.before?.version !== version) throw outOfStep(pid);
    this.views.set(draft, view);
    return draft;
  }

  override async commit(message: string): Promise<void> {
    for (const [draft, view] of this.views)
      for (const action of actionsFor(view.object.record, draft.record)) view.demand(action);
    await this.checks.models.check(this);
    const versions = await this.toVersions(message);
    await this.checks.quotas.within(
      this.caller,
      () => quotaDemandOf(this),
      () => this.archive.commit(versions),
    );
  }
}
