import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  type Action,
  codeOf,
  containersOf,
  hidesMembersInFormat2,
  isSubmitted,
  type ObjectRecord,
  recordsAround,
  yieldIfBusy,
} from '@scrinium/model';
import { objectId } from '../../platform/ids.js';
import { type Access, gone } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import { standingOf } from '../access/standing.js';
import type { Quotas } from '../accounts/quotas.js';
import type { Archive } from '../archive/archive.js';
import { demandActions, findingIn } from './action-check.js';
import type { Draft } from './draft.js';
import { checkEditionRules } from './edition-check.js';
import type { ModelCheck } from './model-check.js';
import { quotaDemandsOf } from './quota-demand.js';
import type { RegistrationRules } from './registration-rules.js';
import { outOfStep, UnitOfWork } from './unit-of-work.js';

export interface EditChecks {
  /** Refuses an object on which the caller lacks the action. */
  view(pid: string, evenDeleted: boolean, action: Action): Promise<ObjectView>;
  access: Access;
  catalog: Catalog;
  models: ModelCheck;
  quotas: Quotas;
  registrations: RegistrationRules;
}

/** A write has found that it must change these too. It lets go of its locks, and begins again. */
export class NeedsLocks extends Error {
  constructor(readonly pids: string[]) {
    super('The write needs further locks.');
  }
}

/** The unit of work of a caller. It holds them to their actions and to the content models, and owners to their quotas. */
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

  override async draft(pid: string, evenDeleted = false, action: Action = 'edit'): Promise<Draft> {
    const known = this.drafts.get(pid);
    if (known) return known;
    const view = await this.checks.view(pid, evenDeleted, action);
    const { record, version } = view.object;
    if (record.purged) throw gone(pid, { deleted: record.lastModified, restorable: false });
    const draft = await super.draft(pid);
    if (draft.before?.version !== version) throw outOfStep(pid);
    this.views.set(draft, view);
    return draft;
  }

  override async commit(message: string): Promise<void> {
    const { access, quotas } = this.checks;
    await this.check();
    const versions = await this.toVersions(message);
    await quotas.within(this.caller, await quotaDemandsOf(this, access.find), () =>
      this.archive.commit(versions),
    );
  }

  /** Refuses what the caller may not do and what the models do not allow, and drafts what follows from the rest. */
  async check(): Promise<void> {
    const { access, models } = this.checks;
    const find = findingIn(this, access.find);
    const submitted = await this.submittedHolders();
    for (const draft of this.drafts.values()) {
      await yieldIfBusy();
      const after = await access.viewOf(this.caller, draft.preview(), find);
      const before = this.views.get(draft);
      demandActions(before, after);
      await checkEditionRules(draft, this.caller, access);
      await this.checks.registrations.apply(draft, before, after);
      for (const { record } of draft.isChanged
        ? [...containersOf(after), ...(before ? containersOf(before) : [])]
        : [])
        if (isSubmitted(record)) submitted.add(record.pid);
      if (containersOf(after).some(({ record }) => hidesMembersInFormat2(record)))
        draft.markInHiddenContainer();
    }
    await this.touch([...submitted]);
    await this.markHiddenMembers();
    await models.check(this);
  }

  /** What waits for review and has a list that changes, or encloses such a list. */
  private async submittedHolders(): Promise<Set<string>> {
    const { find } = this.checks.access;
    const records: ObjectRecord[] = [];
    for (const [pid, { change }] of this.lists) {
      const holder = change.place.length + change.remove.length > 0 ? await find(pid) : undefined;
      if (holder) records.push(...recordsAround(await standingOf(holder, find)));
    }
    return new Set(records.filter(isSubmitted).map(({ pid }) => pid));
  }

  /** Approval is of one version, so while an object waits for it, a change of its members makes a new one. */
  private async touch(pids: string[]): Promise<void> {
    this.demandLocks(pids);
    for (const pid of pids) (await super.draft(pid)).touch();
  }

  private demandLocks(pids: string[]): void {
    if (!pids.every((pid) => this.isLocked(objectId(pid)))) throw new NeedsLocks(pids);
  }

  /** An older release cannot read a Container in format 2, and would show the members that it hides. */
  private async markHiddenMembers(): Promise<void> {
    const pids: string[] = [];
    for (const { before, record } of [...this.drafts.values()].filter((draft) =>
      hidesMembersInFormat2(draft.preview().record),
    )) {
      if (!before || hidesMembersInFormat2(before.record)) continue;
      for (const pid of await this.checks.catalog.members.enclosedIn(record.pid))
        if (!(await this.checks.catalog.objects.findUncached(pid))?.record.inHiddenContainer) pids.push(pid);
    }
    this.demandLocks(pids);
    for (const pid of pids) {
      // A member that is damaged must not keep its Container from being closed.
      const draft = await super.draft(pid).catch((error: unknown) => {
        if (codeOf(error) !== 'damaged') throw error;
      });
      draft?.markInHiddenContainer();
    }
  }
}
