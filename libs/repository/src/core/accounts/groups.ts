import { randomUUID } from 'node:crypto';
import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  because,
  type Group,
  type Page,
  type PageRequest,
  quoted,
  ScriniumError,
} from '@scrinium/model';
import { groupId } from '../../platform/ids.js';
import { type Actor, demandAdmin, type Directory } from './directory.js';
import type { Quotas } from './quotas.js';

export interface GroupView {
  group: Group;
  /** For admins, and for its owner. */
  members: string[] | undefined;
}

export interface GroupChanges {
  label?: string | undefined;
  /** Gives the new members from the present ones. */
  members?: ((present: string[]) => string[]) | undefined;
  deleted?: boolean;
}

/** Anyone who is signed in sees the groups' names, to use them in rights. Only admins change them, apart from a user's own. */
export class Groups {
  constructor(
    private readonly directory: Directory,
    private readonly catalog: Catalog,
    private readonly quotas: Quotas,
  ) {}

  async list(actor: Actor, request: PageRequest, onlyOwn = false): Promise<Page<GroupView>> {
    const owners = onlyOwn ? [actor.username] : actor.admin ? undefined : [null, actor.username];
    const page = await this.catalog.accounts.listGroups(request, owners);
    return {
      ...page,
      items: await Promise.all(page.items.map((group) => this.viewOf(actor, group))),
    };
  }

  async read(actor: Actor, name: string): Promise<GroupView> {
    const group = await this.catalog.accounts.findGroup(name);
    if (!group || (group.owner !== undefined && !manages(actor, group)))
      throw new ScriniumError(
        'not-found',
        `There is no group ${quoted(name)}.`,
        because('group-unknown', { name }),
      );
    return this.viewOf(actor, group);
  }

  async create(actor: Actor, name: string, label: string, members: string[]): Promise<GroupView> {
    demandAdmin(actor, 'make groups');
    return this.add(actor, { name, label }, members);
  }

  /** Its name is made up, as one that rights already use would let its members in. */
  async createOwn(actor: Actor, label: string): Promise<GroupView> {
    return this.add(actor, { name: randomUUID().toUpperCase(), label, owner: actor.username }, []);
  }

  private async add(
    actor: Actor,
    given: Pick<Group, 'name' | 'label' | 'owner'>,
    members: string[],
  ): Promise<GroupView> {
    const { name } = given;
    return this.directory.changing(async () => {
      if (await this.directory.isTaken(groupId(name))) {
        const message = `The group ${quoted(name)} exists or once did. A name is not used again, because rights may refer to it.`;
        throw new ScriniumError('conflict', message, because('group-exists', { name }));
      }
      const group: Group = {
        format: 1,
        ...given,
        deleted: false,
        created: new Date().toISOString(),
      };
      return this.save(actor, `Made the group ${name}`, group, [], members);
    });
  }

  async change(actor: Actor, name: string, changes: GroupChanges): Promise<GroupView> {
    return this.directory.changing(async () => {
      const { group, members: before = [] } = await this.read(actor, name);
      if (!manages(actor, group)) demandAdmin(actor, 'change groups');
      const { label = group.label, deleted = false } = changes;
      const after = deleted ? [] : (changes.members?.(before) ?? before);
      const message = `${deleted ? 'Deleted' : 'Changed'} the group ${name}`;
      return this.save(actor, message, { ...group, label, deleted }, before, after);
    });
  }

  private async save(
    actor: Actor,
    message: string,
    group: Group,
    before: string[],
    after: string[],
  ): Promise<GroupView> {
    const was = new Set(before);
    const is = new Set(after);
    const accounts: Account[] = [];
    for (const username of new Set([...before, ...after])) {
      if (was.has(username) === is.has(username)) continue;
      const account = await this.catalog.accounts.find(username);
      if (!account)
        throw new ScriniumError(
          'invalid-request',
          `There is no account ${quoted(username)}.`,
          because('account-unknown', { username }),
        );
      const others = account.groups.filter((name) => name !== group.name);
      accounts.push({
        ...account,
        groups: is.has(username) ? [...others, group.name] : others,
      });
    }
    const onlyRemoves = is.size < was.size && after.every((username) => was.has(username));
    if (!group.deleted && !onlyRemoves) await this.quotas.demandMargin(actor.username);
    await this.directory.save(actor, message, accounts, [group]);
    return this.viewOf(actor, group);
  }

  private async viewOf(actor: Actor, group: Group): Promise<GroupView> {
    return {
      group,
      members: manages(actor, group) ? await this.catalog.accounts.membersOf(group.name) : undefined,
    };
  }
}

const manages = ({ admin, username }: Actor, { owner }: Group): boolean => admin || owner === username;
