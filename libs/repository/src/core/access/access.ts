import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  type Action,
  actionToRead,
  because,
  type Caller,
  type Datastream,
  denied,
  EVERYONE,
  formatMoment,
  type Guard,
  isEnclosure,
  isGuard,
  may,
  opensToAllAt,
  parsePid,
  ScriniumError,
  type StoredObject,
  targetOf,
  type Viewer,
  viewerOf,
} from '@scrinium/model';

/** An object as one caller meets it, now. */
export class ObjectView {
  private readonly viewer: Viewer;

  constructor(
    readonly caller: Caller,
    readonly object: StoredObject,
    readonly guards: Guard[],
  ) {
    this.viewer = viewerOf(caller);
  }

  get isRestricted(): boolean {
    return opensToAllAt(this.object, this.guards) > this.viewer.now;
  }

  /** When a restricted object opens to all, if it ever does. */
  get openFrom(): string | undefined {
    const opens = opensToAllAt(this.object, this.guards);
    return opens > this.viewer.now && opens < Infinity ? formatMoment(opens) : undefined;
  }

  /** Those that the caller may read. */
  get datastreams(): Datastream[] {
    return this.object.record.datastreams.filter((datastream) => this.may(actionToRead(datastream)));
  }

  may(action: Action): boolean {
    return may(this.viewer, action, this.object, this.guards);
  }

  /** Whether a visitor may too, so that shared caches may keep the answer. */
  isPublic(action: Action): boolean {
    return may({ ...this.viewer, principals: [EVERYONE] }, action, this.object, this.guards);
  }

  demand(action: Action): void {
    if (!this.may(action)) throw denied(this.caller, this.refusalOf(action));
  }

  private refusalOf(action: Action): string {
    const { pid } = this.object.record;
    if (action === 'see' || action === 'read')
      return `The content of ${pid} is restricted${this.openFrom ? ` until ${this.openFrom}` : ''}.`;
    if (action === 'purge') return 'Only an admin may purge an object.';
    if (action === 'reassign') return "Only an admin may change an object's owner.";
    return `Only the owner of ${pid} and admins may do this.`;
  }
}

/** The one way out: every read of an object starts here. */
export class Access {
  constructor(private readonly catalog: Catalog) {}

  /** An object that the caller may not see is `not-found`, exactly like one that does not exist. */
  async view(caller: Caller, pid: string, options: { evenDeleted?: boolean } = {}): Promise<ObjectView> {
    const object = await this.catalog.objects.find(parsePid(pid));
    if (!object) throw notFound(pid);
    const view = await this.viewOf(caller, object);
    const { state, purged, published, lastModified } = object.record;
    if (state !== 'Deleted') {
      if (view.may('see')) return view;
      throw notFound(pid);
    }
    // A draft that was deleted stays as unknown to others as it always was.
    if (!view.may('see') && !published) throw notFound(pid);
    if (options.evenDeleted && view.may('edit')) return view;
    throw gone(pid, { deleted: lastModified, restorable: view.may('publish') && !purged });
  }

  /** Undefined where `view` would refuse. */
  async viewIfVisible(caller: Caller, pid: string): Promise<ObjectView | undefined> {
    const object = await this.catalog.objects.find(pid);
    const view = object && object.record.state !== 'Deleted' ? await this.viewOf(caller, object) : undefined;
    return view?.may('see') ? view : undefined;
  }

  /** A request can take hours to arrive. Its account may have been disabled or demoted since it began. */
  async demandUnchanged({ username, admin }: Account): Promise<void> {
    const account = await this.catalog.accounts.find(username);
    if (account?.disabled)
      throw new ScriniumError(
        'bad-credentials',
        `The account ${username} is disabled.`,
        because('account-disabled'),
      );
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

export function noDatastream(pid: string, id: string, version?: number): ScriniumError {
  return new ScriniumError(
    'not-found',
    `${pid} has no datastream ${id}${version ? ` in version ${version}` : ''}.`,
  );
}
