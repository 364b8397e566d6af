import {
  type AccessKind,
  type Action,
  actionToRead,
  because,
  type Caller,
  containersOf,
  type Datastream,
  denied,
  EVERYONE,
  formatMoment,
  type Guard,
  type Home,
  isPrivate,
  type Limit,
  limitOf,
  may,
  opensToAllAt,
  ScriniumError,
  type Standing,
  type StoredObject,
  type Viewer,
  viewerOf,
} from '@scrinium/model';

const LIMITS: Record<Limit, (pid: string) => string> = {
  'account-reads': () => 'Your account may only read.',
  'account-submits': () => 'Your account may work only on drafts, and submit them for review.',
  'home-reviews': (pid) =>
    `The home of ${pid || 'the object'} has review, so this takes a role there. Others edit a draft, and submit it.`,
  'review-submitted': (pid) => `${pid} is waiting for review. Withdraw it to change it.`,
};

export const limited = (limit: Limit, pid = ''): ScriniumError =>
  new ScriniumError('forbidden', LIMITS[limit](pid), because(limit));

/** An object as one caller meets it, now. */
export class ObjectView implements Standing {
  readonly viewer: Viewer;
  readonly object: StoredObject;
  readonly guards: Guard[];
  readonly homes: Home[];

  constructor(
    readonly caller: Caller,
    { object, guards, homes }: Standing,
  ) {
    this.viewer = viewerOf(caller);
    this.object = object;
    this.guards = guards;
    this.homes = homes;
  }

  get isRestricted(): boolean {
    return opensToAllAt(this) > this.viewer.now;
  }

  get access(): AccessKind {
    if (isPrivate(this)) return 'private';
    return this.isRestricted ? 'restricted' : 'open';
  }

  /** When a restricted object opens to all, if it ever does. */
  get openFrom(): string | undefined {
    const opens = opensToAllAt(this);
    return opens > this.viewer.now && opens < Infinity ? formatMoment(opens) : undefined;
  }

  /** Whether a visitor can ask to read it. A Container or a home allows that for all that is in it. */
  get takesRequests(): boolean {
    const allowing = [this.object, ...containersOf(this), ...this.homes.flatMap(({ line }) => line)];
    return allowing.some(({ record }) => record.accessRequests) && this.isRestricted && this.isPublic('see');
  }

  /** Those that the caller may read. */
  get datastreams(): Datastream[] {
    return this.object.record.datastreams.filter((datastream) => this.may(actionToRead(datastream)));
  }

  /** An earlier version of the object, under today's roles. */
  at(earlier: StoredObject): ObjectView {
    const { owner, grants, hold } = this.object.record;
    const object = { ...earlier, record: { ...earlier.record, owner, grants, hold } };
    return new ObjectView(this.caller, { object, guards: this.guards, homes: this.homes });
  }

  may(action: Action): boolean {
    return may(this.viewer, action, this);
  }

  /** Whether a visitor may too, so that shared caches may keep the answer. */
  isPublic(action: Action): boolean {
    return may({ principals: [EVERYONE], level: 'read', now: this.viewer.now }, action, this);
  }

  demand(action: Action): void {
    if (this.may(action)) return;
    const limit = limitOf(this.viewer, action, this);
    throw limit ? limited(limit, this.object.record.pid) : denied(this.caller, this.refusalOf(action));
  }

  private refusalOf(action: Action): string {
    const { pid } = this.object.record;
    switch (action) {
      case 'see':
      case 'read':
        return `The content of ${pid} is restricted${this.openFrom ? ` until ${this.openFrom}` : ''}.`;
      case 'deposit':
        return `Only contributors, editors and curators of ${pid} may make it an object's home.`;
      case 'inspect':
      case 'edit':
      case 'submit':
        return `Only the owner of ${pid}, its editors and admins may do this.`;
      case 'prepare':
      case 'publish':
      case 'share':
        return `Only the owner of ${pid}, its curators and admins may do this.`;
      case 'purge':
        return 'Only an admin may purge an object.';
      case 'hold':
        return 'Only an admin may put or lift a hold.';
      case 'reassign':
        return "Only an admin may change an object's owner.";
    }
  }
}
