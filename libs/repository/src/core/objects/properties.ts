import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  isRegistered,
  privateRightsOf,
  quoted,
  type Rights,
  rightsFromRules,
  rulesOf,
  ScriniumError,
  type State,
} from '@scrinium/model';
import type { ObjectView } from '../access/object-view.js';
import type { Accounts } from '../accounts/accounts.js';
import { demandAdmin } from '../accounts/directory.js';
import type { Agreed, Homes } from '../teams/homes.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor, LockSet } from '../writes/editor.js';
import type { Edit } from '../writes/edit.js';

export interface PropertyChanges {
  label?: string | undefined;
  state?: State | undefined;
  owner?: string | undefined;
  /** Null for none. */
  home?: string | null | undefined;
  agreed?: Agreed | undefined;
  accessRequests?: boolean | undefined;
  /** For the clients of older systems, which take any name as an owner: one that is unknown gets a disabled account. */
  makesAccount?: boolean;
}

/** An object's label, state, owner, home and rights. */
export class Properties {
  constructor(
    private readonly editor: Editor,
    private readonly homes: Homes,
    private readonly catalog: Catalog,
    private readonly accounts: Accounts,
  ) {}

  async change(change: Change, changes: PropertyChanges): Promise<ObjectView> {
    const evenDeleted = changes.state !== undefined && changes.state !== 'Deleted';
    if (changes.owner !== undefined && changes.makesAccount) {
      await this.editor.check(change, { evenDeleted });
      await this.accounts.expectOwner(change.caller, changes.owner);
    }
    const touchesOthers = changes.owner !== undefined || changes.home !== undefined;
    return this.editor.edit(change, (draft, unit) => this.changeIn(unit, draft, changes), {
      evenDeleted,
      others: touchesOthers ? () => this.locksFor(change.pid, changes) : undefined,
    });
  }

  /** The reason is shown on the tombstone of an object with a registered identifier, and else only in its history. */
  async delete(change: Change, reason: string | undefined): Promise<void> {
    await this.editor.edit(change, async (draft, unit) => {
      const message = await this.changeIn(unit, draft, { state: 'Deleted' });
      if (isRegistered(draft.record)) draft.setTombstone({ ...draft.record.tombstone, reason });
      return reason === undefined ? message : `${message}: ${reason}`;
    });
  }

  /** What `changeIn` must have locked besides the object. */
  async locksFor(pid: string, { home, owner }: PropertyChanges): Promise<LockSet> {
    const moving = home === undefined ? undefined : await this.homes.locksToMove(pid, home);
    const members = owner === undefined ? [] : await this.catalog.members.enclosedIn(pid);
    return { pids: [...members, ...(moving?.pids ?? [])], mayCloseCycle: moving?.mayCloseCycle ?? false };
  }

  /** Gives the version's standard message. */
  async changeIn(unit: Edit, draft: Draft, changes: PropertyChanges): Promise<string> {
    const { record } = draft;
    const { label = record.label, state = record.state, owner = record.owner } = changes;
    if (owner !== record.owner) {
      await this.demandNewOwner(unit.caller, owner);
      // A Container is one unit, so its owner's members go with it.
      for (const pid of await this.catalog.members.enclosedIn(record.pid)) {
        const member = await unit.draft(pid, true);
        if (member.record.owner === record.owner) member.setOwner(owner);
      }
    }
    draft.setLabel(label);
    draft.setState(state);
    draft.setOwner(owner);
    if (changes.accessRequests !== undefined) draft.setAccessRequests(changes.accessRequests);
    if (changes.home !== undefined) await this.homes.moveIn(unit, draft, changes.home);
    await this.homes.agreeIn(draft, changes.agreed);
    const { home, accessRequests, agreed } = draft.record;
    const changed = [
      label !== record.label && 'the label',
      state !== record.state && `the state to ${state}`,
      owner !== record.owner && `the owner to ${owner}`,
      home !== record.home && 'the home',
      accessRequests !== record.accessRequests && 'requests for access',
      agreed !== undefined && agreed !== record.agreed && 'the agreement',
    ];
    return `Changed ${changed.filter(Boolean).join(', ')}`;
  }

  async setRights(change: Change, rights: Rights): Promise<ObjectView> {
    const edit = (draft: Draft) => {
      draft.setAccess(rights);
      return 'Changed the rights';
    };
    return this.editor.edit(change, edit, { action: 'prepare' });
  }

  async demandNewOwner(caller: Account, owner: string): Promise<void> {
    demandAdmin(caller, "change an object's owner");
    if (!(await this.catalog.accounts.find(owner)))
      throw new ScriniumError('invalid-request', `There is no account ${quoted(owner)} to own the object.`);
  }
}

/** Rights that cannot be read close the object, and show as that. */
export function rightsOf({ object }: Pick<ObjectView, 'object'>): Rights {
  const rules = rulesOf(object);
  if (object.record.private) return privateRightsOf(rules === 'unreadable' ? [] : rules);
  return rules === 'unreadable' ? { access: 'restricted' } : rightsFromRules(rules);
}
