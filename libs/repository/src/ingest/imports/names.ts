import type { Catalog } from '@scrinium/catalog';
import { groupNameOf, TemporaryMap, TemporarySet } from '@scrinium/exchange';
import {
  ADMIN,
  groupNameSchema,
  isPid,
  isSystemPid,
  NOBODY,
  originKey,
  pidFromUri,
  quoted,
  ScriniumError,
  usernameSchema,
  userPrincipal,
} from '@scrinium/model';
import { accountId, groupId, objectId } from '../../platform/ids.js';

export interface NameOptions {
  /** Tells this source from others. */
  source: string;
  /** For objects without one. */
  owner: string;
  owners: Map<string, string>;
  /** Like `owners`, for groups. */
  groupNames?: Map<string, string> | undefined;
  /** From a PID or `namespace:*`, to the same or `new`. */
  pids: Map<string, string>;
  /** Whether a PID that is taken gives way to a new one. */
  newPids: boolean;
}

/** `pid` is undefined where one must be minted. */
export type Placement = { pid: string | undefined; isHere: boolean } | { refusal: string };

export const accountOrigin = (username: string): string => `account ${username}`;
export const groupOrigin = (name: string): string => `group ${name}`;

const UUID = /^[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}$/i;

/** What the source's PIDs and account names are here. One that exists from elsewhere is never taken for the source's. */
export class Names {
  /** The groups that this run has made or found, or would have made if it were no dry run. */
  readonly groupsBrought = new Set<string>();
  /** For names without an account: whether the rules of another source have them. */
  private readonly awaited = new TemporaryMap<boolean>();
  private readonly groupNamesakes = new TemporaryMap<boolean>();
  private readonly claimed = new TemporarySet();

  constructor(
    private readonly catalog: Catalog,
    readonly options: NameOptions,
  ) {
    for (const name of [options.owner, ...options.owners.values()]) {
      if (!usernameSchema.safeParse(name).success)
        throw new ScriniumError('invalid-request', `${quoted(name)} cannot be the name of an account.`);
    }
    for (const name of options.groupNames?.values() ?? []) {
      if (!groupNameSchema.safeParse(name).success)
        throw new ScriniumError('invalid-request', `${quoted(name)} cannot be the name of a group.`);
    }
    for (const [from, to] of options.pids) {
      if (to !== 'new' && !(isPid(to.replace(/:\*$/, ':1')) && from.endsWith(':*') === to.endsWith(':*')))
        throw new ScriniumError(
          'invalid-request',
          `${from} cannot become ${to}. Map a PID to a PID, namespace:* to namespace:*, or either to "new".`,
        );
    }
  }

  /** The PID that an earlier run gave it. */
  async imported(id: string): Promise<string | undefined> {
    const row = await this.catalog.archived.findByOrigin(
      originKey({ repository: this.options.source, id }) ?? '',
    );
    return row && pidFromUri(row.id);
  }

  /** Its id in this source, if an earlier run brought it from there. */
  async idOf(pid: string): Promise<string | undefined> {
    const origin = (await this.catalog.archived.find(objectId(pid)))?.origin;
    const prefix = originKey({ repository: this.options.source, id: '' }) ?? '';
    return origin?.startsWith(prefix) ? origin.slice(prefix.length) : undefined;
  }

  async isTaken(pid: string): Promise<boolean> {
    return this.claimed.has(pid) || (await this.catalog.archived.find(objectId(pid))) !== undefined;
  }

  /** The PID that it asks for; undefined for a new one. */
  wanted(id: string): string | undefined {
    const [namespace = '', local = ''] = id.split(':');
    const to =
      this.options.pids.get(id) ??
      (isPid(id) ? (this.options.pids.get(`${namespace}:*`)?.replace('*', local) ?? id) : 'new');
    return isPid(to) ? to : undefined;
  }

  async place(id: string, isMadeUp = false): Promise<Placement> {
    const imported = await this.imported(id);
    if (imported) return { pid: imported, isHere: true };
    const pid = isMadeUp && !this.options.pids.has(id) ? undefined : this.wanted(id);
    if (pid !== undefined && !isSystemPid(pid) && !(await this.isTaken(pid))) {
      this.claimed.add(pid);
      return { pid, isHere: false };
    }
    if (pid === undefined || this.options.newPids) return { pid: undefined, isHere: false };
    const what = (await this.catalog.objects.find(pid))?.record.purged
      ? 'was purged here'
      : 'exists here, from elsewhere';
    return {
      refusal: `${pid} ${what}. Give it another PID with --map-pid ${id}=new, or all such objects with --new-pids.`,
    };
  }

  /** Fedora 3 allows several owners, with commas. */
  ownerOf(given: string): string {
    const name = this.options.owners.has(given) ? given : (given.split(',')[0]?.trim() ?? '');
    return this.options.owners.get(name) ?? (name || this.options.owner);
  }

  /** Why the owner that the source names cannot own objects here. */
  async refusalOf(given: string): Promise<string | undefined> {
    const name = given.split(',')[0]?.trim() ?? '';
    if (name === '' || this.options.owners.has(given) || this.options.owners.has(name)) return undefined;
    if (!usernameSchema.safeParse(name).success)
      return `Its owner ${quoted(name)} cannot be an account here. Name another with --map-owner.`;
    // Owning an object gives the admin nothing more.
    if (name === ADMIN && (await this.catalog.accounts.find(ADMIN))?.admin !== false) return undefined;
    if (!(await this.isNamesake(name))) return undefined;
    return `Its owner ${name} has the name of an account from elsewhere. Name another with --map-owner ${name}=other, or the same with --map-owner ${name}=${name}.`;
  }

  /** Whether an account of this name is somebody else's. */
  async isNamesake(name: string): Promise<boolean> {
    const row = await this.catalog.archived.find(accountId(name));
    if (row) return !this.isOurs(row.origin, accountOrigin(name));
    if (name === NOBODY) return false;
    const known = this.awaited.get(accountOrigin(name));
    const isAwaited =
      known ?? (await this.catalog.archived.isNamed(userPrincipal(name), 'imported', this.options.source));
    this.awaited.set(accountOrigin(name), isAwaited);
    return name === ADMIN || isAwaited;
  }

  groupOf(given: string): string {
    return this.options.groupNames?.get(given) ?? groupNameOf(given);
  }

  /** Whether other people answer to this name here: the members of a group, or those whom the sign-in provider puts in one. */
  async isGroupNamesake(name: string): Promise<boolean> {
    const known = this.groupNamesakes.get(groupOrigin(name));
    if (known !== undefined) return known;
    const row = await this.catalog.archived.find(groupId(name));
    // No group gets one of PHAIDRA's ids by chance: an admin has made it again.
    const isMadeAgain =
      UUID.test(name) && row?.origin === null && !(await this.catalog.accounts.findGroup(name))?.owner;
    const isNamesake =
      (row !== undefined && !isMadeAgain && !this.isOurs(row.origin, groupOrigin(name))) ||
      (await this.catalog.accounts.isClaimedGroup(name));
    this.groupNamesakes.set(groupOrigin(name), isNamesake);
    return isNamesake;
  }

  isOurs(origin: string | null, id: string): boolean {
    return origin === originKey({ repository: this.options.source, id });
  }
}
