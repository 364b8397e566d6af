import type { Catalog } from '@scrinium/catalog';
import { type Account, type Action, isSystemPid, ScriniumError, type StoredObject } from '@scrinium/model';
import type { Quotas } from '../accounts/quotas.js';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import { Edit, NeedsLocks } from './edit.js';
import type { ModelCheck } from './model-check.js';
import { type Access, demandWriter } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { Draft } from './draft.js';
import type { IncrementalBuild } from './incremental-build.js';
import type { RegistrationRules } from './registration-rules.js';

/** Who changes which object, and on what condition. */
export interface Change {
  caller: Account;
  pid: string;
  /** Replaces the version's standard message. */
  message?: string | undefined;
  /** For clients that build an object up in steps: its model follows what it gets, and a relation can name what is yet to come. */
  isIncremental?: boolean | undefined;
  /** Checks it all, and stores nothing. */
  isDryRun?: boolean | undefined;
  /** Asked about the object as it is just before the change. */
  precondition?: ((current: StoredObject) => boolean) | undefined;
}

export interface EditOptions {
  /** What it takes, if not `edit`. The commit works out the rest, but this refuses before any work is done. */
  action?: Action | undefined;
  evenDeleted?: boolean;
  /** Lists further objects that the edit may draft. */
  others?: (() => Promise<LockSet>) | undefined;
}

/** What a write locks besides its own object. */
export interface LockSet {
  pids: string[];
  /** Such writes share one lock, or two of them could close a cycle between them. */
  mayCloseCycle: boolean;
}

/** Runs a caller's writes: takes the locks, and gives the work a unit to draft in. */
export class Editor {
  constructor(
    private readonly archive: Archive,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly modelCheck: ModelCheck,
    private readonly incremental: IncrementalBuild,
    private readonly quotas: Quotas,
    private readonly registrations: RegistrationRules,
  ) {}

  /** Refuses a change that cannot succeed. Faces call it before they take in a large body. */
  async check({ caller, pid, precondition }: Change, options: EditOptions = {}): Promise<ObjectView> {
    const view = await this.access.view(caller, pid, options);
    view.demand(options.action ?? 'edit');
    if (isSystemPid(pid))
      throw new ScriniumError(
        'forbidden',
        `${pid} is configuration: a content model changes with its YAML file, a vocabulary or an authority by its own route.`,
      );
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
    edit: (draft: Draft, unit: Edit) => Promise<string> | string,
    options: EditOptions = {},
  ): Promise<ObjectView> {
    return this.transact(change, options.others ?? { pids: [], mayCloseCycle: false }, async (unit) => {
      await this.check(change, options);
      return edit(await unit.draft(change.pid, options.evenDeleted, options.action), unit);
    });
  }

  /**
   * For writes that can touch several objects. `work` must check the caller's right to `change.pid` itself.
   * A lock set that depends on what is stored is a function: it is asked again under the locks, and if it has
   * grown meanwhile, the locks are taken anew.
   */
  async transact(
    change: Change,
    locks: LockSet | (() => Promise<LockSet>),
    work: (unit: Edit) => Promise<string>,
  ): Promise<ObjectView> {
    let further: string[] = [];
    const keysNow = async () =>
      keysOf([change.pid, ...further], typeof locks === 'function' ? await locks() : locks);
    for (;;) {
      const keys = await keysNow();
      const view = await this.archive
        .withLock([...keys], async (locked) => {
          // An unfinished change to a list is recorded under its log's id, not its holder's.
          if (typeof locks === 'function' || locks.pids.length + further.length > 0)
            await this.archive.catchUp();
          const isCovered = [...(await keysNow())].every((key) => keys.has(key));
          return isCovered ? this.run(change, locked, work) : undefined;
        })
        .catch((error: unknown) => {
          if (!(error instanceof NeedsLocks)) throw error;
          further = further.concat(error.pids);
        });
      if (view) return view;
    }
  }

  private async run(
    change: Change,
    locked: ReadonlySet<string>,
    work: (unit: Edit) => Promise<string>,
  ): Promise<ObjectView> {
    const { caller, pid, isIncremental } = change;
    demandWriter(caller);
    await this.access.demandUnchanged(caller);
    const checks = {
      view: (other: string, evenDeleted: boolean, action: Action) =>
        this.check({ caller, pid: other }, { evenDeleted, action }),
      access: this.access,
      catalog: this.catalog,
      models: this.modelCheck,
      quotas: this.quotas,
      registrations: this.registrations,
    };
    const unit = new Edit(this.archive, locked, caller, checks, isIncremental);
    const standard = await work(unit);
    const own = isIncremental ? unit.drafts.get(pid) : undefined;
    if (own) this.incremental.adapt(own);
    await (change.isDryRun ? unit.check() : unit.commit(change.message ?? standard));
    return this.access.viewAfterWrite(caller, pid);
  }
}

function keysOf(own: string[], { pids, mayCloseCycle }: LockSet): Set<string> {
  return new Set([...[...own, ...pids].map(objectId), ...(mayCloseCycle ? ['cycles'] : [])]);
}
