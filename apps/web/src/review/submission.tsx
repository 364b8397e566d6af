import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { review } from '../api/changes';
import type { Summary } from '../api/client';
import { Refusal } from '../api/problem';
import { reviewQuery } from '../api/queries';
import { isSubmitted } from '../api/standing';
import { accessWords } from '../describe/access-form';
import { timeText } from '../language/formats';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Note } from '../parts/note';
import { Loaded } from '../parts/notices';
import { hasUnsavedForms } from '../parts/unsaved';
import { managePath } from '../site';
import { openAgreementOf, withAgreement } from '../team/agreement';

type Step = Omit<NonNullable<Summary['review']>, 'state'>;

export const stepWords = ({ action, by, time }: Step): string =>
  t(`review-step.${action}`, { by, time: timeText(time) });

/** What a draft's last review came to, with its note. */
export function LastStep({ object: { state, review: step } }: { object: Summary }) {
  return (
    state === 'Inactive' &&
    step &&
    step.state !== 'approved' && (
      <p>
        {stepWords(step)} <Note text={step.note} />
      </p>
    )
  );
}

async function submit(object: Summary): Promise<void> {
  // What is submitted is what is stored, and it cannot be changed afterwards.
  if (hasUnsavedForms()) throw new Refusal(t('review.unsaved'));
  const agreed = await openAgreementOf(object);
  const question = {
    title: t('review.submit-title', { label: titleOf(object).value }),
    consequences: [t('review.submit-text'), accessWords(object)],
    action: t('review.submit'),
  };
  if (await confirmed(withAgreement(question, agreed)))
    await review(object.pid, { action: 'submit', agreed, version: object.version });
}

/** For those who work on a draft and may not publish it. */
export function SubmitOrWithdraw({ object }: { object: Summary }) {
  const { pid, state, home, permissions } = object;
  if (state !== 'Inactive' || !permissions.submit || permissions.publish) return null;
  if (isSubmitted(object))
    return <Action write={() => review(pid, { action: 'withdraw' })}>{t('review.withdraw')}</Action>;
  if (home === undefined)
    return permissions.share && <Link to={managePath(pid, 'access')}>{t('review.choose-home')}</Link>;
  return (
    <Action className="primary" write={() => submit(object)}>
      {t('review.submit')}
    </Action>
  );
}

/** Every step of an object's review, and what its depositor agreed to. */
export function ReviewRecord({ pid }: { pid: string }) {
  return (
    <Loaded query={useQuery(reviewQuery(pid))}>
      {({ steps, agreed }) => (
        <>
          <p className="muted">{t('review.never-public')}</p>
          <ul className="lines">
            {steps.toReversed().map((step, at) => (
              <li key={at}>
                <span className="grow">
                  {stepWords(step)} <Note text={step.note} />
                </span>
              </li>
            ))}
            {agreed && (
              <li>
                <span className="grow">
                  {t('agreement.agreed', { by: agreed.by, time: timeText(agreed.time) })}
                  <Note text={agreed.text} />
                </span>
              </li>
            )}
          </ul>
        </>
      )}
    </Loaded>
  );
}
