import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  asksForReview,
  type Caller,
  containerKindOf,
  containersOf,
  hasRoleIn,
  levelOf,
  localGrantsOf,
  type Principal,
  principalOf,
  recordsAround,
  reviewerAt,
  type Rights,
  type Role,
  roleSourcesOf,
  type State,
  type StoredObject,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { ContentModels } from '../models/content-models.js';
import { rightsOf } from '../objects/properties.js';
import type { ShareLinks } from './share-links.js';

/** Where a role or a rule stands. The PID and the label are there if the caller may see that object. */
export interface RuleSource {
  as: 'object' | 'container' | 'home' | 'rights';
  pid?: string | undefined;
  label?: string | undefined;
}

export interface HeldRole extends Principal {
  role: Role | 'owner';
  until?: string | undefined;
  from: RuleSource;
  /** What keeps them from using the role in full. */
  limit?: 'account-disabled' | 'account-reads' | 'account-submits' | 'home-reviews' | undefined;
}

export interface AppliedRule {
  from: RuleSource;
  /** `missing` is an object that is not here, or is damaged. */
  state: State | 'missing';
  /** Its readers are named only to those who may read that object's rights. */
  rights: Rights;
}

export interface Overview {
  /** Whether everybody sees the description, and reads the content. */
  public: { see: boolean; read: boolean };
  roles: HeldRole[];
  rules: AppliedRule[];
  /** The homes that ask for review. */
  reviewedBy: RuleSource[];
  /** The live share links to it, or to a Container around it. */
  links: number;
}

/** Answers "who can see, read and edit this, and why". */
export class AccessOverview {
  constructor(
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly shareLinks: ShareLinks,
    private readonly models: ContentModels,
  ) {}

  async of(caller: Caller, pid: string): Promise<Overview> {
    const view = await this.access.inspect(caller, pid);
    const reviewedBy: RuleSource[] = [];
    for (const home of view.homes.filter(asksForReview))
      reviewedBy.push(await this.sourceOf(view, 'home', home.line[reviewerAt(home)]));
    let links = 0;
    for (const record of recordsAround(view))
      links += (await this.shareLinks.unexpiredOf(record.pid)).filter(({ isLive }) => isLive).length;
    return {
      public: { see: view.isPublic('see'), read: view.isPublic('read') },
      roles: await this.rolesOf(view),
      rules: await this.rulesOf(view),
      reviewedBy,
      links,
    };
  }

  private async rolesOf(view: ObjectView): Promise<HeldRole[]> {
    const roles: HeldRole[] = [];
    const containers = containersOf(view);
    const isCollection = containerKindOf(this.models.of(view.object.record)) === 'lists';
    for (const source of new Set([view.object, ...roleSourcesOf(view)])) {
      const { record } = source;
      const as = source === view.object ? 'object' : containers.includes(source) ? 'container' : 'home';
      const from = await this.sourceOf(view, as, source);
      const owner = { kind: 'user', value: record.owner, role: 'owner', until: undefined } as const;
      for (const { kind, value: name, role, until } of [owner, ...localGrantsOf(record)]) {
        await yieldIfBusy();
        if (Date.parse(until ?? '') <= view.viewer.now) continue;
        // A home's contributors have nothing to do with what others put there, but can deposit into a Collection there.
        if (role === 'contributor' && !isCollection) continue;
        const account = kind === 'user' ? await this.catalog.accounts.find(name) : undefined;
        const group = kind === 'group' ? await this.catalog.accounts.findGroup(name) : undefined;
        const label = account?.name ?? group?.label ?? '';
        // Review does not hold back someone who has as much in the home.
        const viewer = account
          ? viewerOf(account)
          : { ...viewerOf(undefined), principals: [principalOf({ kind, value: name })] };
        const isReviewed = view.homes.some(
          (home) => asksForReview(home) && !hasRoleIn(viewer, role === 'editor' ? 'edit' : 'publish', home),
        );
        roles.push({ kind, name, label, role, until, from, limit: limitFor(role, account, isReviewed) });
      }
    }
    return roles;
  }

  private async rulesOf(view: ObjectView): Promise<AppliedRule[]> {
    const rules: AppliedRule[] = [
      {
        from: await this.sourceOf(view, 'object', view.object),
        state: view.object.record.state,
        rights: rightsOf(view),
      },
    ];
    for (const { encloses, object } of view.guards) {
      const from = await this.sourceOf(view, encloses ? 'container' : 'rights', object);
      const guard = object && (await this.access.viewOf(view.caller, object));
      const rights: Rights = guard ? rightsOf(guard) : { access: 'restricted' };
      rules.push({
        from,
        state: object?.record.state ?? 'missing',
        rights: guard?.may('inspect') ? rights : { ...rights, allow: undefined },
      });
    }
    return rules;
  }

  private async sourceOf(
    { caller }: ObjectView,
    as: RuleSource['as'],
    object: StoredObject | undefined,
  ): Promise<RuleSource> {
    const isSeen = object && (await this.access.viewOf(caller, object)).may('see');
    return isSeen ? { as, pid: object.record.pid, label: object.record.label } : { as };
  }
}

function limitFor(
  role: HeldRole['role'],
  account: Account | undefined,
  isReviewed: boolean,
): HeldRole['limit'] {
  if (account?.disabled) return 'account-disabled';
  if (role === 'viewer' || account?.admin) return undefined;
  if (account && levelOf(account) === 'read') return 'account-reads';
  if (role === 'contributor') return undefined;
  if (isReviewed) return 'home-reviews';
  return account && levelOf(account) === 'submit' ? 'account-submits' : undefined;
}
