import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  type Audience,
  audienceOf,
  type Caller,
  type Datastream,
  denied,
  formatMoment,
  type Guard,
  isEnclosure,
  isGuard,
  mayRead,
  opensToAllAt,
  parsePid,
  type Permissions,
  permissionsOf,
  ScriniumError,
  type StoredObject,
  targetOf,
} from '@scrinium/model';

/** An object as one caller meets it, now. */
export class ObjectView {
  readonly permissions: Permissions;
  private readonly now = Date.now();

  constructor(
    readonly caller: Caller,
    readonly object: StoredObject,
    readonly guards: Guard[],
  ) {
    this.permissions = permissionsOf(caller, object, guards, this.now);
  }

  get isRestricted(): boolean {
    return opensToAllAt(this.object, this.guards) > this.now;
  }

  /** When a restricted object opens to all, if it ever does. */
  get openFrom(): string | undefined {
    const opens = opensToAllAt(this.object, this.guards);
    return opens > this.now && opens < Infinity ? formatMoment(opens) : undefined;
  }

  /** Those that the caller may read. */
  get datastreams(): Datastream[] {
    return this.object.record.datastreams.filter((datastream) => this.mayRead(audienceOf(datastream)));
  }

  mayRead(audience: Audience): boolean {
    return mayRead(this.permissions, audience);
  }

  /** Whether a visitor would get it too, so that shared caches may keep it. */
  isPublic(audience: Audience): boolean {
    return mayRead(permissionsOf(undefined, this.object, this.guards, this.now), audience);
  }

  demand(audience: Audience): void {
    if (this.mayRead(audience)) return;
    const { pid } = this.object.record;
    if (audience === 'private') throw denied(this.caller, `Only the owner of ${pid} and admins may do this.`);
    throw denied(
      this.caller,
      `The content of ${pid} is restricted${this.openFrom ? ` until ${this.openFrom}` : ''}.`,
    );
  }
}

/** The one way out: every read of an object starts here. */
export class Access {
  constructor(private readonly catalog: Catalog) {}

  /** It changes with each write to any object. Undefined where other processes write too. */
  get generation(): number | undefined {
    return this.catalog.objects.cache.generation;
  }

  /** An object that the caller may not see is `not-found`, exactly like one that does not exist. */
  async view(caller: Caller, pid: string, options: { evenDeleted?: boolean } = {}): Promise<ObjectView> {
    const object = await this.catalog.objects.find(parsePid(pid));
    if (!object) throw notFound(pid);
    const view = await this.viewOf(caller, object);
    const { state, purged, published, lastModified } = object.record;
    const { manage, see } = view.permissions;
    // A draft that was deleted stays as unknown to others as it always was.
    if (state === 'Deleted' ? !manage && !published : !see) throw notFound(pid);
    if (state === 'Deleted' && !(options.evenDeleted && manage)) {
      throw gone(pid, { deleted: lastModified, restorable: manage && !purged });
    }
    return view;
  }

  /** Undefined where `view` would refuse. */
  async viewIfVisible(caller: Caller, pid: string): Promise<ObjectView | undefined> {
    const object = await this.catalog.objects.find(pid);
    const view = object && object.record.state !== 'Deleted' ? await this.viewOf(caller, object) : undefined;
    return view?.permissions.see ? view : undefined;
  }

  /** A request can take hours to arrive. Its account may have been disabled or demoted since it began. */
  async demandUnchanged({ username, admin }: Account): Promise<void> {
    const account = await this.catalog.accounts.find(username);
    if (account?.disabled) throw new ScriniumError('bad-credentials', `The account ${username} is disabled.`);
    if (admin && account?.admin === false)
      throw new ScriniumError('forbidden', `${username} is no longer an admin. Send the request again.`);
  }

  /** For answering a write, which may just have deleted the object. */
  async viewAfterWrite(caller: Caller, pid: string): Promise<ObjectView> {
    const object = await this.catalog.objects.findUncached(pid);
    if (!object) throw new ScriniumError('damaged', `${pid} was written but cannot be read back.`);
    return this.viewOf(caller, object);
  }

  async viewOf(caller: Caller, object: StoredObject): Promise<ObjectView> {
    return new ObjectView(caller, object, await this.guardsOf(object));
  }

  async viewsOf(caller: Caller, objects: StoredObject[]): Promise<ObjectView[]> {
    return Promise.all(objects.map((object) => this.viewOf(caller, object)));
  }

  private async guardsOf(start: StoredObject): Promise<Guard[]> {
    // The loop also visits the guards that it adds.
    const guards: Guard[] = [{ encloses: true, object: start }];
    const seen = new Set<string>();
    for (const guard of guards) {
      for (const relation of guard.object?.record.relations.filter(isGuard) ?? []) {
        const encloses = guard.encloses && isEnclosure(relation);
        const target = targetOf(relation);
        const key = `${String(encloses)} ${relation.object}`;
        if (seen.has(key)) continue;
        seen.add(key);
        guards.push({
          encloses,
          object: target === undefined ? undefined : await this.catalog.objects.find(target),
        });
      }
    }
    return guards.slice(1);
  }
}

function notFound(pid: string): ScriniumError {
  return new ScriniumError('not-found', `There is no object ${pid}.`);
}

export function gone(pid: string, tombstone: { deleted: string; restorable: boolean }): ScriniumError {
  const hint = tombstone.restorable ? ' To restore it, set its state to Active or Inactive.' : '';
  return new ScriniumError('gone', `${pid} was deleted.${hint}`, {
    pid,
    ...tombstone,
  });
}
