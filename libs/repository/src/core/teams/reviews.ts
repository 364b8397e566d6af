import { because, not, type ReviewAction, ScriniumError } from '@scrinium/model';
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
    await this.modelCheck.demandComplete(draft.record);
    await this.homes.agreeIn(draft, agreed);
    demandAgreed(await standingOf(draft.preview(), this.access.find));
  }
}
