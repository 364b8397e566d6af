import type { Catalog } from '@scrinium/catalog';
import {
  type Caller,
  quoted,
  type Rights,
  rightsFromRules,
  rulesFromRights,
  ScriniumError,
  type State,
} from '@scrinium/model';
import { type Access, type ObjectView } from '../access/access.js';
import type { Accounts } from '../accounts/accounts.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';
import type { Edit } from '../writes/edit.js';

export interface PropertyChanges {
  label?: string | undefined;
  state?: State | undefined;
  owner?: string | undefined;
  /** For the clients of older systems, which take any name as an owner: one that is unknown gets a disabled account. */
  makesAccount?: boolean;
}

/** An object's label, state, owner and rights. */
export class Properties {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly accounts: Accounts,
  ) {}

  async change(change: Change, changes: PropertyChanges): Promise<ObjectView> {
    const evenDeleted = changes.state !== undefined && changes.state !== 'Deleted';
    if (changes.owner !== undefined && changes.makesAccount) {
      await this.editor.check(change, { evenDeleted });
      await this.accounts.expectOwner(change.caller, changes.owner);
    }
    const members = () => this.catalog.members.enclosedIn(change.pid);
    const edit = async (draft: Draft, unit: Edit): Promise<string> => {
      const { record } = draft;
      const { label = record.label, state = record.state, owner = record.owner } = changes;
      if (owner !== record.owner) {
        await this.checkNewOwner(change, owner);
        // A Container is one unit, so its owner's members go with it.
        for (const pid of await members()) {
          const member = await unit.draft(pid, true);
          if (member.record.owner === record.owner) member.setOwner(owner);
        }
      }
      draft.setLabel(label);
      draft.setState(state);
      draft.setOwner(owner);
      const changed = [
        label !== record.label && 'the label',
        state !== record.state && `the state to ${state}`,
        owner !== record.owner && `the owner to ${owner}`,
      ];
      return `Changed ${changed.filter(Boolean).join(', ')}`;
    };
    return this.editor.edit(change, edit, {
      evenDeleted,
      others: changes.owner === undefined ? undefined : members,
    });
  }

  async rights(caller: Caller, pid: string): Promise<ObjectView> {
    const view = await this.access.view(caller, pid);
    view.demand('edit');
    return view;
  }

  async setRights(change: Change, rights: Rights): Promise<ObjectView> {
    const edit = (draft: Draft) => {
      draft.setRights(rulesFromRights(rights));
      return 'Changed the rights';
    };
    return this.editor.edit(change, edit, { action: 'publish' });
  }

  private async checkNewOwner(change: Change, owner: string): Promise<void> {
    await this.editor.check(change, { action: 'reassign', evenDeleted: true });
    if (!(await this.catalog.accounts.find(owner)))
      throw new ScriniumError('invalid-request', `There is no account ${quoted(owner)} to own the object.`);
  }
}

/** Rights that cannot be read close the object, and show as that. */
export function rightsOf({ object: { rules } }: ObjectView): Rights {
  return rules === 'unreadable' ? { access: 'restricted' } : rightsFromRules(rules);
}
