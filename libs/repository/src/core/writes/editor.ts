import { type Account, clock, isSystemPid, ScriniumError, type StoredObject } from '@scrinium/model';
import type { Quotas } from '../accounts/quotas.js';
import { type Archive, versionInfo } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import { namingDamage } from '../archive/loader.js';
import type { MemberLog } from './member-log.js';
import type { ModelCheck } from './model-check.js';
import { type Access, gone, type ObjectView } from '../access/access.js';
import { Draft } from './draft.js';
import { quotaDemandOf } from './quota-demand.js';
import type { IncrementalBuild } from './incremental-build.js';
import { UnitOfWork } from './unit-of-work.js';

/** Who changes which object, and on what condition. */
export interface Change {
  caller: Account;
  pid: string;
  /** Replaces the version's standard message. */
  message?: string | undefined;
  /** For clients that build an object up in steps: its model follows what it gets, and a relation can name what is yet to come. */
  isIncremental?: boolean | undefined;
  /** Asked about the object as it is just before the change. */
  precondition?: ((current: StoredObject) => boolean) | undefined;
}

export interface EditOptions {
  evenDeleted?: boolean;
  /** Lists further objects that the edit may draft. */
  others?: () => Promise<string[]>;
}

/** What a unit holds besides its own object. */
export interface LockSet {
  pids: string[];
  /** Such writes go one at a time, or two of them could close a cycle between them. */
  mayCloseCycle: boolean;
}

/** Runs writes: checks the caller, applies an edit, checks the models, commits. */
export class Editor {
  constructor(
    private readonly archive: Archive,
    private readonly access: Access,
    private readonly modelCheck: ModelCheck,
    private readonly log: MemberLog,
    private readonly incremental: IncrementalBuild,
    private readonly quotas: Quotas,
  ) {}

  /** Refuses a change that cannot succeed. Faces call it before they take in a large body. */
  async check({ caller, pid, precondition }: Change, options: EditOptions = {}): Promise<ObjectView> {
    const view = await this.access.view(caller, pid, options);
    view.demand('private');
    if (isSystemPid(pid))
      throw new ScriniumError('forbidden', `${pid} is a content model. Change its YAML file.`);
    if (precondition && !precondition(view.object)) {
      const { version } = view.object;
      const message = `${pid} is not as the request's condition expects: it is now at version ${version}. Read it again.`;
      throw new ScriniumError('precondition-failed', message, { version });
    }
    return view;
  }

  /** Changes one object. `edit` returns the version's standard message. An edit that changes nothing makes no version. */
  async edit(
    change: Change,
    edit: (draft: Draft, unit: UnitOfWork) => Promise<string> | string,
    options: EditOptions = {},
  ): Promise<ObjectView> {
    const { others } = options;
    return this.transact(
      change,
      others
        ? async () => ({ pids: await others(), mayCloseCycle: false })
        : { pids: [], mayCloseCycle: false },
      async (unit) => {
        await this.check(change, options);
        return edit(await unit.draft(change.pid, options.evenDeleted), unit);
      },
    );
  }

  /**
   * For writes that can touch several objects. `work` must check the caller's right to `change.pid` itself.
   * A locks that depends on what is stored is a function: it is asked again under the locks, and if it has
   * grown meanwhile, the locks are taken anew.
   */
  async transact(
    change: Change,
    locks: LockSet | (() => Promise<LockSet>),
    work: (unit: UnitOfWork) => Promise<string>,
  ): Promise<ObjectView> {
    const keysNow = async () => keysOf(change.pid, typeof locks === 'function' ? await locks() : locks);
    for (;;) {
      const keys = await keysNow();
      const view = await this.archive.withLock([...keys], async () => {
        // An unfinished change to a list is recorded under its log's id, not its holder's.
        if (typeof locks === 'function' || locks.pids.length > 0) await this.archive.catchUp();
        const isCovered = [...(await keysNow())].every((key) => keys.has(key));
        return isCovered ? this.run(change, work) : undefined;
      });
      if (view) return view;
    }
  }

  private async run(change: Change, work: (unit: UnitOfWork) => Promise<string>): Promise<ObjectView> {
    const { caller, pid } = change;
    await this.access.demandUnchanged(caller);
    const unit = new UnitOfWork(
      caller,
      async (other, evenDeleted) =>
        this.open(await this.check({ caller, pid: other }, { evenDeleted }), caller),
      change.isIncremental,
    );
    const standard = await work(unit);
    const own = change.isIncremental ? unit.drafts.get(pid) : undefined;
    if (own) this.incremental.adapt(own);
    await this.commit(unit, change.message ?? standard);
    return this.access.viewAfterWrite(caller, pid);
  }

  private async commit(unit: UnitOfWork, message: string): Promise<void> {
    await this.modelCheck.check(unit);
    const versions = [...unit.drafts.values()]
      .filter((draft) => draft.isChanged)
      .map((draft) => draft.toVersion(message));
    const info = versionInfo(unit.caller.username, clock.timestamp(), message);
    for (const [holder, { change }] of unit.lists) {
      if (change.remove.length + change.place.length > 0)
        versions.push(await this.log.nextVersion(holder, change, info));
    }
    await this.quotas.within(
      unit.caller,
      () => quotaDemandOf(unit),
      () => this.archive.commit(versions),
    );
  }

  /** From storage, which is the truth. */
  private async open({ object: indexed }: ObjectView, caller: Account): Promise<Draft> {
    const { pid, purged, lastModified } = indexed.record;
    if (purged) throw gone(pid, { deleted: lastModified, restorable: false });
    const inventory = await this.archive.inventory(objectId(pid));
    const stored = inventory && (await namingDamage(pid, this.archive.loader.object(inventory)));
    if (!inventory || stored?.version !== indexed.version) {
      const message = `The stored copy of ${pid} is not what the index knows. Run "scrinium verify", then "scrinium reindex".`;
      throw new ScriniumError('damaged', message);
    }
    return Draft.after(stored, inventory, caller.username);
  }
}

function keysOf(pid: string, { pids, mayCloseCycle }: LockSet): Set<string> {
  return new Set([...[pid, ...pids].map(objectId), ...(mayCloseCycle ? ['cycles'] : [])]);
}
