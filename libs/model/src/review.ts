import { z } from 'zod';
import { because } from './causes.js';
import { ScriniumError } from './errors.js';
import { REGISTRATION_TYPES } from './registration.js';
import { plainText } from './text.js';

export const MAX_AGREEMENT_LENGTH = 20_000;
export const noteSchema = plainText(4000);

/** What a Collection asks of the objects whose home it is. */
export const depositRulesSchema = z.object({
  review: z.boolean(),
  agreement: z.string().optional(),
  identifiers: z
    .array(z.enum(REGISTRATION_TYPES))
    .optional()
    .describe('To register for all that is published in it.'),
});
export type DepositRules = z.infer<typeof depositRulesSchema>;

/** The text that a depositor has agreed to, as it was then. */
export const agreementSchema = z.object({ text: z.string(), by: z.string(), time: z.string() });

export const REVIEW_ACTIONS = ['submit', 'withdraw', 'return', 'approve'] as const;
export type ReviewAction = (typeof REVIEW_ACTIONS)[number];

export const reviewStepSchema = z.object({
  action: z.enum(REVIEW_ACTIONS),
  by: z.string(),
  time: z.string(),
  note: z.string().optional(),
});
export type ReviewStep = Readonly<z.infer<typeof reviewStepSchema>>;

/** Earlier versions keep the steps before these. */
const KEPT_STEPS = 50;

export const REVIEW_STATES = ['submitted', 'withdrawn', 'returned', 'approved'] as const;
export type ReviewState = (typeof REVIEW_STATES)[number];
const STATE_AFTER = {
  submit: 'submitted',
  withdraw: 'withdrawn',
  return: 'returned',
  approve: 'approved',
} as const;

interface Reviewed {
  pid: string;
  review?: readonly ReviewStep[] | undefined;
}

export function reviewStateOf({ review }: Reviewed): ReviewState | undefined {
  const last = review?.at(-1);
  return last && STATE_AFTER[last.action];
}

export const isSubmitted = (record: Reviewed): boolean => reviewStateOf(record) === 'submitted';

/** Its steps with one more. Submitting alternates with the other three. */
export function reviewAfter(record: Reviewed, step: ReviewStep): ReviewStep[] {
  const { pid, review = [] } = record;
  if (step.action === 'submit' && isSubmitted(record))
    throw new ScriniumError('conflict', `${pid} is submitted already.`, because('review-submitted'));
  if (step.action !== 'submit' && !isSubmitted(record))
    throw new ScriniumError('conflict', `${pid} is not waiting for review.`, because('review-not-submitted'));
  return [...review, step].slice(-KEPT_STEPS);
}
