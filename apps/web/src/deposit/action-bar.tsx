import { useMutation } from '@tanstack/react-query';
import { useFormContext, useFormState, useWatch } from 'react-hook-form';
import { Link, useNavigate } from 'react-router';
import { codeOf } from '../api/problem';
import { isSubmitted } from '../api/standing';
import { accessWords } from '../describe/access-form';
import { stateWords } from '../describe/publishing';
import { joined } from '../language/formats';
import { rich, t } from '../language/messages';
import { Title } from '../language/texts';
import { Action, Button } from '../parts/buttons';
import { Failure } from '../parts/notices';
import { useStore } from '../parts/store';
import { detailPath } from '../site';
import type { Deposit, Progress } from './deposit';
import { DiscardButton, StoredWords, StoringProgress } from './deposit-list';
import type { Terms } from './home-fields';
import { outlineOf } from './plans';
import { accept, changeToPlan, isStuckInHome, withdraw } from './storing';
import type { DepositValues } from './values';

/** What the deposit will make, and the buttons that make it. It stays in view, however long the page is. */
export function ActionBar({
  deposit,
  terms: { next },
  isAsking,
  refusal,
}: {
  deposit: Deposit;
  terms: Terms;
  isAsking: boolean;
  refusal: Error | null;
}) {
  const { control } = useFormContext<DepositValues>();
  const [kind, grouping, mode] = useWatch({ control, name: ['kind', 'grouping', 'access.mode'] });
  const hasFaults = Object.keys(useFormState({ control }).errors).length > 0;
  const count = useStore(deposit.files.list, ({ length }) => length);
  const outline = useStore(deposit.files.list, (items) => outlineOf({ kind, grouping }, items));
  const progress = useStore(deposit.progress);
  const hasStored = Object.keys(useStore(deposit.stored)).length > 0;
  const isBegun = useStore(deposit.isBegun);
  const saveError = useStore(deposit.autosave.error);
  const navigate = useNavigate();
  const error = refusal ?? (progress.step === 'editing' ? progress.error : undefined);
  const isAllStored = kind === 'files' && count === 0 && hasStored;
  const isUnsubmitted = next === 'submit' && deposit.drafts.length > 0;
  if (kind === 'sheet' && !isBegun) return null;
  const nextButton = next && (
    <Button type="submit" value={next} className="primary" isBusy={isAsking}>
      {next === 'submit' ? t('review.submit') : t('publish.action')}
    </Button>
  );
  return (
    <div className="action-bar">
      <SaveFailure deposit={deposit} error={saveError} />
      {hasStored && progress.step === 'editing' && (
        <p role="status">
          <StoredWords deposit={deposit} />
        </p>
      )}
      {hasFaults && <p className="wrong">{t('deposit.faults')}</p>}
      <Failure error={error === saveError ? null : error} />
      {progress.step === 'storing' && <StoringProgress {...progress} />}
      {progress.step === 'differing' && <Differing deposit={deposit} {...progress} />}
      {progress.step === 'editing' && (
        <div className="actions">
          {isAllStored && isUnsubmitted && nextButton}
          {isAllStored && (
            <Action className={isUnsubmitted ? undefined : 'primary'} write={() => deposit.finish()}>
              {t('deposit.finish')}
            </Action>
          )}
          {!isAllStored && kind !== 'sheet' && (
            <>
              <b className="outline">
                {joined((kind !== 'files' || count > 0) && outline, t(`access.${mode}`))}
              </b>
              {nextButton}
              <Button type="submit" value="draft" isBusy={isAsking}>
                {t('deposit.draft')}
              </Button>
            </>
          )}
          {isBegun && !isAllStored && (
            <DiscardButton
              id={deposit.id}
              title={deposit.title}
              files={count}
              onDone={() => void navigate('/deposit', { replace: true })}
            />
          )}
        </div>
      )}
    </div>
  );
}

function SaveFailure({ deposit, error }: { deposit: Deposit; error: Error | undefined }) {
  const { mutate, isPending } = useMutation({
    mutationFn: (insists: boolean) => deposit.autosave.flush(insists),
  });
  if (codeOf(error) !== 'precondition-failed')
    return <Failure error={error} what={t('deposit.not-kept')} onRetry={() => mutate(false)} />;
  return (
    <div className="notice failure" role="alert">
      <p>{t('deposit.elsewhere')}</p>
      <div className="actions">
        <Button isBusy={isPending} onClick={() => mutate(true)}>
          {t('deposit.keep-this')}
        </Button>
        <Button onClick={() => void deposit.close().then(() => location.reload())}>
          {t('deposit.load-other')}
        </Button>
      </div>
    </div>
  );
}

function Differing({
  deposit,
  object,
  plan,
  canApply,
}: { deposit: Deposit } & Extract<Progress, { step: 'differing' }>) {
  const otherWords = isStuckInHome(object, plan) ? t('deposit.earlier-home') : t('deposit.earlier-other');
  const link = (
    <Link to={detailPath(object.pid)} target="_blank">
      <Title object={object} />
    </Link>
  );
  return (
    <div className="notice failure" role="alert">
      <p>
        {rich('deposit.earlier', { link })}{' '}
        <b>
          {stateWords(object)} {object.public && accessWords(object)}
        </b>{' '}
        {canApply ? t('deposit.earlier-differs') : otherWords}
      </p>
      <div className="actions">
        {canApply && (
          <Action className="primary" write={async () => accept(deposit, await changeToPlan(object, plan))}>
            {t('deposit.apply')}
          </Action>
        )}
        {!canApply && (object.state === 'Active' ? object.permissions.publish : isSubmitted(object)) && (
          <Action className="primary" write={async () => accept(deposit, await withdraw(object), true)}>
            {t('withdraw.action')}
          </Action>
        )}
        <Action write={() => accept(deposit, object, !canApply)}>{t('deposit.leave')}</Action>
      </div>
    </div>
  );
}
