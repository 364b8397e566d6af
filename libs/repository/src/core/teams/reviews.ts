import type { Catalog } from '@scrinium/catalog';
import {
  because,
  curates,
  isGuard,
  ownHomeOf,
  PREDICATES,
  type ReviewAction,
  ScriniumError,
  type Standing,
  targetOf,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import { standingOf } from '../access/standing.js';
import { demandAgreed } from '../writes/action-check.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';
import type { ModelCheck } from '../writes/model-check.js';
import type { Agreed, Homes } from './homes.js';

export interface ReviewRequest {
  action: ReviewAction;
  note?: string | undefined;
  agreed?: Agreed | undefined;
}

// Without the note, which history would show wherever it shows a version's message.
const MESSAGES: Record<ReviewAction, string> = {
  submit: 'Submitted for review',
  withdraw: 'Withdrew from review',
  return: 'Returned to the depositor',
  approve: 'Approved and published',
};

/** The way of a draft through its home's review. */
export class Reviews {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,

    private readonly catalog: Catalog,
    private readonly homes: Homes,
    private readonly modelCheck: ModelCheck,
  ) {}

  async act(change: Change, { action, note, agreed }: ReviewRequest): Promise<ObjectView> {
    const edit = async (draft: Draft) => {
      if (action === 'submit') await this.prepareSubmission(draft, agreed);
      draft.addReviewStep(action, note);
      if (action === 'approve') draft.setState('Active');
      return MESSAGES[action];
    };
    return this.editor.edit(change, edit, {
      action: action === 'submit' || action === 'withdraw' ? 'submit' : 'publish',
    });
  }

  private async prepareSubmission(draft: Draft, agreed: Agreed | undefined): Promise<void> {
    const { pid, state, home } = draft.record;
    if (home === undefined)
      throw new ScriniumError(
        'conflict',
        `${pid} has no home whose curators could review it. Give it one first.`,
        because('review-needs-home'),
      );
    if (state !== 'Inactive')
      throw new ScriniumError(
        'conflict',
        `${pid} is ${state}, and only a draft is reviewed.`,
        because('review-not-draft'),
      );
    await this.modelCheck.demandComplete(draft);
    await this.homes.agreeIn(draft, agreed);
    const standing = await standingOf(draft.preview(), this.access.find);
    demandAgreed(standing);
    await this.demandNoOutsiders(standing);
  }

  /** Whoever has an object that sets its rights or stands as its thumbnail could change it after its approval. */
  private async demandNoOutsiders(standing: Standing): Promise<void> {
    const { pid } = standing.object.record;
    const home = ownHomeOf(standing);
    if (!home) return;
    const parts = new Set([pid, ...(await this.catalog.members.enclosedIn(pid))]);
    const others = new Set(standing.guards.flatMap(({ object }) => object?.record.pid ?? []));
    for (const part of parts) {
      await yieldIfBusy();
      for (const relation of (await this.catalog.objects.findUncached(part))?.record.relations.filter(
        isGuard,
      ) ?? [])
        others.add(targetOf(relation) ?? '');
      for (const { subject, predicate } of await this.catalog.relations.statedAbout(part))
        if (predicate === PREDICATES.isThumbnailFor) others.add(subject);
    }
    for (const other of others) {
      const record = parts.has(other) ? undefined : (await this.access.find(other))?.record;
      if (
        !record ||
        record.home === home.pid ||
        curates(viewerOf(await this.catalog.accounts.find(record.owner)), home)
      )
        continue;
      throw new ScriniumError(
        'conflict',
        `${other} sets the rights of ${pid} or is its thumbnail, and could be changed after the review. Remove that relation, or give it the same home.`,
        because('review-outsider', { pid: other }),
      );
    }
  }
}
