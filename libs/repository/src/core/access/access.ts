import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  because,
  type Caller,
  holdOn,
  isPrivate,
  levelOf,
  mayUnlessHeld,
  parsePid,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { limited, ObjectView } from './object-view.js';
import { type Find, remembering, standingOf } from './standing.js';
import { type ShownTombstone, tombstoneFor } from './tombstone.js';

/** The one way out: every read of an object starts here. */
export class Access {
  /** Whoever may see it. */
  readonly find: Find = (pid) => this.catalog.objects.find(pid);

  constructor(private readonly catalog: Catalog) {}

  /** An object that the caller may not see is `not-found`, exactly like one that does not exist. */
  async view(caller: Caller, pid: string, options: { evenDeleted?: boolean } = {}): Promise<ObjectView> {
    const object = await this.catalog.objects.find(parsePid(pid));
    if (!object) throw notFound(pid);
    const view = await this.viewOf(caller, object);
    const { state, purged, published, lastModified, stateChanged } = object.record;
    const hold = holdOn(view);
    if (hold && !view.may('see') && mayUnlessHeld(view.viewer, 'see', view)) throw held(pid, hold.reason);
    if (state !== 'Deleted') {
      if (view.may('see')) return view;
      throw notFound(pid);
    }
    // A draft or a private object that was deleted stays as unknown to others as it was.
    if (!view.may('see') && (!published || isPrivate(view))) throw notFound(pid);
    if (options.evenDeleted && view.may('inspect')) return view;
    throw gone(pid, {
      deleted: stateChanged ?? lastModified,
      restorable: view.may('prepare') && !purged,
      tombstone: tombstoneFor(view),
    });
  }

  /** For reading what only an object's team does, such as its rights and its grants. */
  async inspect(caller: Caller, pid: string): Promise<ObjectView> {
    const view = await this.view(caller, pid);
    view.demand('inspect');
    return view;
  }

  /** Undefined where `view` would refuse. */
  async viewIfVisible(caller: Caller, pid: string): Promise<ObjectView | undefined> {
    const object = await this.catalog.objects.find(pid);
    const view = object && object.record.state !== 'Deleted' ? await this.viewOf(caller, object) : undefined;
    return view?.may('see') ? view : undefined;
  }

  /** Undefined unless the caller may read its content. */
  async viewIfReadable(caller: Caller, pid: string): Promise<ObjectView | undefined> {
    const view = await this.viewIfVisible(caller, pid);
    return view?.may('read') ? view : undefined;
  }

  /** A request can take hours to arrive. Its account may have been disabled or demoted since it began. */
  async demandUnchanged(caller: Account): Promise<void> {
    const { username, admin } = caller;
    const account = await this.catalog.accounts.find(username);
    if (account?.disabled)
      throw new ScriniumError(
        'bad-credentials',
        `The account ${username} is disabled.`,
        because('account-disabled'),
      );
    if (admin && account?.admin === false)
      throw new ScriniumError('forbidden', `${username} is no longer an admin. Send the request again.`);
    if (account && levelOf(account) !== levelOf(caller))
      throw new ScriniumError('forbidden', `What ${username} may do has changed. Send the request again.`);
  }

  /** For answering a write, which may just have deleted the object. */
  async viewAfterWrite(caller: Caller, pid: string): Promise<ObjectView> {
    const object = await this.catalog.objects.findUncached(pid);
    if (!object) throw new ScriniumError('damaged', `${pid} was written but cannot be read back.`);
    return this.viewOf(caller, object);
  }

  async viewOf(caller: Caller, object: StoredObject, find = this.find): Promise<ObjectView> {
    return new ObjectView(caller, await standingOf(object, find));
  }

  async viewsOf(caller: Caller, objects: StoredObject[]): Promise<ObjectView[]> {
    const find = remembering(this.find);
    return Promise.all(objects.map((object) => this.viewOf(caller, object, find)));
  }
}

function notFound(pid: string): ScriniumError {
  return new ScriniumError('not-found', `There is no object ${pid}.`);
}

function held(pid: string, reason: string): ScriniumError {
  return new ScriniumError('held', `${pid} is on hold: ${reason}`, { pid, reason, parameters: { reason } });
}

/** For what makes no change to an object, or comes before there is one. */
export function demandWriter(caller: Account): void {
  if (levelOf(caller) === 'read') throw limited('account-reads');
}

export function gone(
  pid: string,
  facts: { deleted: string; restorable: boolean; tombstone?: ShownTombstone | undefined },
): ScriniumError {
  const hint = facts.restorable ? ' To restore it, set its state to Active or Inactive.' : '';
  return new ScriniumError('gone', `${pid} was deleted.${hint}`, {
    pid,
    ...facts,
  });
}

export function noDatastream(pid: string, id: string, version?: number): ScriniumError {
  return new ScriniumError(
    'not-found',
    `${pid} has no datastream ${id}${version ? ` in version ${version}` : ''}.`,
  );
}
