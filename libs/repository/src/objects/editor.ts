import { type Account, clock, isSystemPid, ScriniumError, type StoredObject } from '@scrinium/model';
import type { Quotas } from '../accounts/quotas.js';
import { type Archive, versionInfo } from '../archive/archive.js';
import { objectId } from '../archive/ids.js';
import { naming } from '../archive/loader.js';
import type { MemberLog } from '../members/member-log.js';
import type { ModelCheck } from '../models/model-check.js';
import { type Access, gone, type ObjectView } from './access.js';
import { Draft } from './draft.js';
import { quotaDemandOf } from './quota-demand.js';
import type { Stepwise } from './stepwise.js';
import { Transaction } from './transaction.js';

/** Who changes which object, and on what condition. */
export interface Change {
  caller: Account;
  pid: string;
  /** Replaces the version's standard message. */
  message?: string | undefined;
  /** For clients that build an object up in steps: its model follows what it gets, and a relation can name what is yet to come. */
  isStepwise?: boolean | undefined;
  /** Asked about the object as it is just before the change. */
  precondition?: ((current: StoredObject) => boolean) | undefined;
}

export interface EditOptions {
  evenDeleted?: boolean;
  /** Lists further objects that the edit may draft. */
  others?: () => Promise<string[]>;
}

/** What a transaction holds besides its own object. */
export interface Reach {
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
    private readonly stepwise: Stepwise,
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
    edit: (draft: Draft, transaction: Transaction) => Promise<string> | string,
    options: EditOptions = {},
  ): Promise<ObjectView> {
    const { others } = options;
    return this.transact(
      change,
      others
        ? async () => ({ pids: await others(), mayCloseCycle: false })
        : { pids: [], mayCloseCycle: false },
      async (transaction) => {
        await this.check(change, options);
        return edit(await transaction.draft(change.pid, options.evenDeleted), transaction);
      },
    );
  }

  /**
   * For writes that can touch several objects. `work` must check the caller's right to `change.pid` itself.
   * A reach that depends on what is stored is a function: it is asked again under the locks, and if it has
   * grown meanwhile, the locks are taken anew.
   */
  async transact(
    change: Change,
    reach: Reach | (() => Promise<Reach>),
    work: (transaction: Transaction) => Promise<string>,
  ): Promise<ObjectView> {
    const keysNow = async () => keysOf(change.pid, typeof reach === 'function' ? await reach() : reach);
    for (;;) {
      const keys = await keysNow();
      const view = await this.archive.holding([...keys], async () => {
        // An unfinished change to a list is recorded under its log's id, not its holder's.
        if (typeof reach === 'function' || reach.pids.length > 0) await this.archive.catchUp();
        const isCovered = [...(await keysNow())].every((key) => keys.has(key));
        return isCovered ? this.run(change, work) : undefined;
      });
      if (view) return view;
    }
  }

  private async run(
    change: Change,
    work: (transaction: Transaction) => Promise<string>,
  ): Promise<ObjectView> {
    const { caller, pid } = change;
    await this.access.demandUnchanged(caller);
    const transaction = new Transaction(
      caller,
      async (other, evenDeleted) =>
        this.open(await this.check({ caller, pid: other }, { evenDeleted }), caller),
      change.isStepwise,
    );
    const standard = await work(transaction);
    const own = change.isStepwise ? transaction.drafts.get(pid) : undefined;
    if (own) this.stepwise.settle(own);
    await this.commit(transaction, change.message ?? standard);
    return this.access.viewAfterWrite(caller, pid);
  }

  private async commit(transaction: Transaction, message: string): Promise<void> {
    await this.modelCheck.transaction(transaction);
    const versions = [...transaction.drafts.values()]
      .filter((draft) => draft.isChanged)
      .map((draft) => draft.toVersion(message));
    const info = versionInfo(transaction.caller.username, clock.timestamp(), message);
    for (const [holder, { change }] of transaction.lists) {
      if (change.remove.length + change.place.length > 0)
        versions.push(await this.log.nextVersion(holder, change, info));
    }
    await this.quotas.within(
      transaction.caller,
      () => quotaDemandOf(transaction),
      () => this.archive.commit(versions),
    );
  }

  /** From storage, which is the truth. */
  private async open({ object: indexed }: ObjectView, caller: Account): Promise<Draft> {
    const { pid, purged, lastModified } = indexed.record;
    if (purged) throw gone(pid, { deleted: lastModified, restorable: false });
    const inventory = await this.archive.inventory(objectId(pid));
    const stored = inventory && (await naming(pid, this.archive.loader.object(inventory)));
    if (!inventory || stored?.version !== indexed.version) {
      const message = `The stored copy of ${pid} is not what the index knows. Run "scrinium verify", then "scrinium reindex".`;
      throw new ScriniumError('damaged', message);
    }
    return Draft.after(stored, inventory, caller.username);
  }
}

function keysOf(pid: string, { pids, mayCloseCycle }: Reach): Set<string> {
  return new Set([...[pid, ...pids].map(objectId), ...(mayCloseCycle ? ['cycles'] : [])]);
}
