import {
  type Account,
  agreementOf,
  asksForReview,
  because,
  type Caller,
  containerKindOf,
  curates,
  type DepositRules,
  identifiersAskedBy,
  type ObjectRecord,
  ownHomeOf,
  parsePid,
  REGISTRATION_TYPES,
  ScriniumError,
} from '@scrinium/model';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import { standingOf } from '../access/standing.js';
import { invalidMember, type Membership } from '../members/membership.js';
import type { ContentModels } from '../models/content-models.js';
import { type Minter, notSetUp } from '../objects/minter.js';
import type { Draft } from '../writes/draft.js';
import type { Edit } from '../writes/edit.js';
import type { Change, Editor, LockSet } from '../writes/editor.js';

/** `true`, or the text that the person was shown. */
export type Agreed = boolean | string;

/** What depositing into a home means for one caller. */
export interface HomeTerms extends DepositRules {
  /** Whether they can publish there themselves. */
  mayPublish: boolean;
  /** A curator there need not agree in order to publish. */
  isCurator: boolean;
}

/** With what the Collection inherits from its own home. */
export function termsOf(collection: ObjectView): HomeTerms {
  const { object, viewer } = collection;
  const { line = [], isBroken = false } = ownHomeOf(collection) ?? {};
  const home = { pid: object.record.pid, line: [object, ...line], isBroken };
  const review = asksForReview(home);
  const isCurator = curates(viewer, home);
  const identifiers = identifiersAskedBy(home);
  return {
    review,
    agreement: agreementOf(home),
    identifiers: identifiers.length > 0 ? identifiers : undefined,
    isCurator,
    mayPublish: viewer.level === 'publish' && (isCurator || !review),
  };
}

/** An object's home, and the rules that a home sets. */
export class Homes {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly membership: Membership,
    private readonly models: ContentModels,
    private readonly minter: Minter,
  ) {}

  /** A Collection that the caller may deposit into. */
  async open(caller: Account, pid: string): Promise<ObjectView> {
    const home = await this.access.view(caller, pid);
    this.demandCollection(home.object.record);
    home.demand('deposit');
    return home;
  }

  async rules(caller: Caller, pid: string): Promise<ObjectView> {
    const home = await this.access.view(caller, pid);
    if (!home.may('deposit')) home.demand('inspect');
    this.demandCollection(home.object.record);
    return home;
  }

  /** Without `identifiers`, those stay as they are. */
  async setRules(change: Change, rules: DepositRules): Promise<ObjectView> {
    const edit = (draft: Draft) => {
      this.demandCollection(draft.record);
      const old = draft.record.depositRules?.identifiers ?? [];
      const identifiers = REGISTRATION_TYPES.filter((type) => (rules.identifiers ?? old).includes(type));
      const lacking = identifiers.find((type) => !old.includes(type) && !this.minter.types.includes(type));
      if (lacking) throw notSetUp(lacking);
      draft.setDepositRules({ ...rules, identifiers: identifiers.length > 0 ? identifiers : undefined });
      return 'Changed the deposit rules';
    };
    return this.editor.edit(change, edit, { action: 'share' });
  }

  /** What `moveIn` must have locked. */
  async locksToMove(pid: string, home: string | null): Promise<LockSet> {
    const record = (await this.access.find(pid))?.record;
    return {
      pids: [record?.home, home && parsePid(home)].filter((one) => typeof one === 'string'),
      mayCloseCycle: record !== undefined && containerKindOf(this.models.of(record)) !== undefined,
    };
  }

  /** The object leaves its old home's list, and joins the new one's. */
  async moveIn(unit: Edit, draft: Draft, home: string | null): Promise<void> {
    const { pid } = draft.record;
    const old = draft.before?.record.home;
    if (old === (home ?? undefined)) return;
    if (old !== undefined) await this.membership.leave(unit, old, pid);
    if (home === null) return;
    await this.membership.join(unit, (await this.open(unit.caller, home)).object.record, [pid]);
    draft.setHome(home);
  }

  /** Stores the agreement of the draft's home, if that has one. */
  async agreeIn(draft: Draft, agreed: Agreed | undefined): Promise<void> {
    const home = agreed ? ownHomeOf(await standingOf(draft.preview(), this.access.find)) : undefined;
    const text = home && agreementOf(home);
    if (!home || text === undefined) return;
    if (agreed !== true && agreed !== text)
      throw new ScriniumError(
        'conflict',
        `The agreement of ${home.pid} has changed. Read it again.`,
        because('agreement-changed'),
      );
    draft.agreeTo(text);
  }

  private demandCollection(record: ObjectRecord): void {
    if (containerKindOf(this.models.of(record)) !== 'lists')
      throw invalidMember(
        `${record.pid} has the model ${record.model}. Only a Collection can be a home.`,
        because('home-unfit'),
      );
  }
}
