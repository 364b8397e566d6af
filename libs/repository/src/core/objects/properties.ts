import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '@scrinium/catalog';
import { writeRightsXml } from '@scrinium/metadata';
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
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';
import type { DatastreamChecks } from '../writes/known-datastreams.js';
import type { UnitOfWork } from '../writes/unit-of-work.js';

export interface PropertyChanges {
  label?: string | undefined;
  state?: State | undefined;
  owner?: string | undefined;
}

/** An object's label, state, owner and rights. */
export class Properties {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly checks: DatastreamChecks,
  ) {}

  async change(change: Change, changes: PropertyChanges): Promise<ObjectView> {
    const restores = changes.state !== undefined && changes.state !== 'Deleted';
    const members = () => this.catalog.members.enclosedIn(change.pid);
    const edit = async ({ record }: Draft, unit: UnitOfWork): Promise<string> => {
      const { label = record.label, state = record.state, owner = record.owner } = changes;
      if (owner !== record.owner) {
        await this.checkNewOwner(change, owner);
        // A Container is one unit, so its owner's members go with it.
        for (const pid of await members()) {
          const member = (await unit.draft(pid, true)).record;
          if (member.owner === record.owner) member.owner = owner;
        }
      }
      const changed = [
        label !== record.label && 'the label',
        state !== record.state && `the state to ${state}`,
        owner !== record.owner && `the owner to ${owner}`,
      ];
      record.deletedWhileInactive = (state === 'Deleted' && record.state === 'Inactive') || undefined;
      Object.assign(record, { label, state, owner });
      return `Changed ${changed.filter(Boolean).join(', ')}`;
    };
    const others = changes.owner !== undefined && change.caller.admin ? members : undefined;
    return this.editor.edit(change, edit, { evenDeleted: restores, others });
  }

  async rights(caller: Caller, pid: string): Promise<ObjectView> {
    const view = await this.access.view(caller, pid);
    view.demand('private');
    return view;
  }

  async setRights(change: Change, rights: Rights): Promise<ObjectView> {
    const rules = rulesFromRights(rights);
    return this.editor.edit(change, (draft) => {
      // Saving what was read must not rewrite XML that came from elsewhere.
      const old = draft.before?.rules;
      if (old && old !== 'unreadable' && isDeepStrictEqual(rightsFromRules(old), rightsFromRules(rules)))
        return '';
      if (rules.length === 0) draft.remove('RIGHTS');
      else draft.put(this.checks.bytes('RIGHTS', Buffer.from(writeRightsXml(rules))).datastream);
      return 'Changed the rights';
    });
  }

  private async checkNewOwner({ caller }: Change, owner: string): Promise<void> {
    if (!caller.admin) throw new ScriniumError('forbidden', "Only an admin may change an object's owner.");
    if (!(await this.catalog.accounts.find(owner))) {
      throw new ScriniumError('invalid-request', `There is no account ${quoted(owner)} to own the object.`);
    }
  }
}

/** Rights that cannot be read close the object, and show as that. */
export function rightsOf({ object: { rules } }: ObjectView): Rights {
  return rules === 'unreadable' ? { access: 'restricted' } : rightsFromRules(rules);
}
