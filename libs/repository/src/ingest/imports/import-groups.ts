import type { Catalog } from '@scrinium/catalog';
import type { SourceGroup } from '@scrinium/exchange';
import {
  type Account,
  accountSchema,
  clock,
  type Group,
  groupNameSchema,
  labelFrom,
  listed,
  type Origin,
  principalOf,
  quoted,
  usernameSchema,
} from '@scrinium/model';
import { headOf } from '@scrinium/ocfl';
import { type Accounts, OPERATOR } from '../../core/accounts/accounts.js';
import type { Directory } from '../../core/accounts/directory.js';
import { ACCOUNT_FILE, type Loader } from '../../core/archive/loader.js';
import { accountId, groupId } from '../../platform/ids.js';
import { accountOrigin, groupOrigin, type Names } from './names.js';
import { orNone } from './remarks.js';
import type { ItemReport, RunObserver } from './run-report.js';

export interface GroupParts {
  catalog: Catalog;
  loader: Loader;
  /** None in a dry run. */
  people: { accounts: Accounts; directory: Directory } | undefined;
}

type Report = Omit<ItemReport, 'source'>;

/** Tells an import's versions of an account from the changes that were made here. */
const MESSAGE = 'Imported a group';
const ACCOUNTS_AT_ONCE = 200;

/** Makes a source's groups under their ids. A later run follows the file, but for members who were added or removed here. */
export class ImportGroups {
  private readonly reserved: string[] = [];

  constructor(
    private readonly parts: GroupParts,
    private readonly names: Names,
    private readonly observer: RunObserver,
    /** Whether a group of an earlier run may gain members, and lose them. */
    private readonly may = { gain: true, lose: true },
  ) {}

  async bringAll(groups: SourceGroup[]): Promise<void> {
    const { names, observer, reserved } = this;
    observer.begin(groups.length);
    for (const group of groups)
      observer.item({ source: groupOrigin(group.id), ...(await this.bring(group)) });
    observer.note(`The groups are those of --source ${JSON.stringify(names.options.source)}.`);
    if (reserved.length > 0)
      observer.note(
        `These members and owners of groups cannot sign in until an admin enables them and sets a password: ${listed(reserved)}.`,
      );
  }

  private async bring(given: SourceGroup): Promise<Report> {
    const { catalog, people } = this.parts;
    const name = this.names.groupOf(given.id);
    const refusal = await this.refusalOf(given.id, name);
    if (refusal) return refusal;
    this.names.groupsBrought.add(name);

    const warnings: string[] = [];
    const existing = await catalog.accounts.findGroup(name);
    const wanted = new Set<string>();
    for (const member of given.members) wanted.add((await this.accountOf(member, warnings)) ?? '');
    wanted.delete('');
    if (!existing) {
      const owner = given.owner && (await this.accountOf(given.owner, warnings));
      const label = labelFrom(given.label ?? '').slice(0, 256);
      const group: Group = { format: 1, name, label, deleted: false, created: clock.timestamp(), owner };
      if (owner) await this.reserve(owner);
      const save = () =>
        people?.directory.save(OPERATOR, MESSAGE, [], [group], this.origin(groupOrigin(name)));
      await people?.directory.changing(async () => save());
    }

    const present = new Set(await catalog.accounts.membersOf(name));
    const changing: string[] = [];
    for (const username of new Set([...wanted, ...present])) {
      if (wanted.has(username) === present.has(username)) continue;
      if (existing && !(wanted.has(username) ? this.may.gain : this.may.lose))
        warnings.push(
          'Its members are not those of its source. --update takes people out, and with --may-open adds them.',
        );
      else if (!(await this.wasChangedHere(username, name))) changing.push(username);
      else if (wanted.has(username)) warnings.push(`${username} was taken out of it here, and stays out.`);
    }
    for (let from = 0; from < changing.length; from += ACCOUNTS_AT_ONCE)
      await this.changeMembers(name, changing.slice(from, from + ACCOUNTS_AT_ONCE), wanted);
    const outcome = existing ? (changing.length > 0 ? 'updated' : 'unchanged') : 'created';
    return { outcome, warnings: orNone([...new Set(warnings)]) };
  }

  private async refusalOf(id: string, name: string): Promise<Report | undefined> {
    const { names, parts } = this;
    const failed = (cause: string): Report => ({
      outcome: 'failed',
      reason: `${cause} Give it another name with --map-group ${JSON.stringify(`${id}=other`)}.`,
    });
    if (!groupNameSchema.safeParse(name).success) return failed(`${quoted(name)} cannot name a group here.`);
    if (names.groupsBrought.has(name)) return failed(`Another group of the file is ${name} here.`);
    const stored = await parts.catalog.archived.find(groupId(name));
    if (stored && !names.isOurs(stored.origin, groupOrigin(name)))
      return failed(`The group ${name} exists here, from elsewhere, so nobody is added to it.`);
    if (stored && !(await parts.catalog.accounts.findGroup(name)))
      return { outcome: 'skipped', reason: 'It was deleted here.' };
    if (
      !stored &&
      !names.options.groupNames?.has(id) &&
      (await parts.catalog.archived.isNamed(
        principalOf({ kind: 'group', value: name }),
        'any',
        names.options.source,
      ))
    )
      return failed(`Objects from elsewhere name a group ${name}, whose rights its members would get.`);
    return undefined;
  }

  /** Its name here; undefined if it can have none. */
  private async accountOf(given: string, warnings: string[]): Promise<string | undefined> {
    const mapped = this.names.options.owners.get(given);
    if (mapped !== undefined) return mapped;
    if (!usernameSchema.safeParse(given).success)
      warnings.push(
        `${quoted(given)} is left out, as it cannot name an account here. Map it with --map-owner.`,
      );
    else if (await this.names.isNamesake(given))
      warnings.push(
        `${given} is left out, as the account of that name is from elsewhere. If it is the same person, say --map-owner ${given}=${given}.`,
      );
    else return given;
    return undefined;
  }

  /** Whether the last version that put the account into the group, or took it out, was not an import's. */
  private async wasChangedHere(username: string, group: string): Promise<boolean> {
    const { loader } = this.parts;
    const inventory = await loader.root.inventory(accountId(username));
    if (!inventory) return false;
    const isIn = async (version: number) =>
      version > 0 &&
      accountSchema.parse(await loader.json(inventory, version, ACCOUNT_FILE)).groups.includes(group);
    const now = await isIn(headOf(inventory));
    for (let version = headOf(inventory); version > 0; version--)
      if ((await isIn(version - 1)) !== now) return inventory.versions[`v${version}`]?.message !== MESSAGE;
    return false;
  }

  private async changeMembers(group: string, usernames: string[], wanted: Set<string>): Promise<void> {
    const { catalog, people } = this.parts;
    for (const username of usernames) await this.reserve(username);
    await people?.directory.changing(async () => {
      const accounts: Account[] = [];
      for (const username of usernames) {
        const account = await catalog.accounts.find(username);
        if (!account) continue;
        const others = account.groups.filter((name) => name !== group);
        accounts.push({ ...account, groups: wanted.has(username) ? [...others, group] : others });
      }
      await people.directory.save(OPERATOR, MESSAGE, accounts);
    });
  }

  private async reserve(username: string): Promise<void> {
    if (await this.parts.people?.accounts.reserve(username, this.origin(accountOrigin(username))))
      this.reserved.push(username);
  }

  private origin(id: string): Origin {
    const { source } = this.names.options;
    return { kind: 'file of groups', name: source, repository: source, id };
  }
}
