import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { setState } from '../api/changes';
import { type DigitalObject, tagOf } from '../api/client';
import { useUser } from '../api/queries';
import { isSubmitted } from '../api/standing';
import { hiddenMembersWords, stateWords } from '../describe/publishing';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action } from '../parts/buttons';
import { DeleteButton, PurgeButton } from '../parts/deleting';
import { forgetUnsavedForms } from '../parts/unsaved';
import { LastStep, SubmitOrWithdraw } from '../review/submission';
import { detailPath } from '../site';

interface Props {
  object: DigitalObject;
  /** The button of the access form, which saves that first, and what came of it. */
  publish?: ReactNode;
  outcome?: ReactNode;
}

/** Whether an object is published, and the steps from there that this user may take. */
export function StatePanel({ object, publish, outcome }: Props) {
  const { pid, state, version, permissions } = object;
  const navigate = useNavigate();
  const { admin } = useUser();
  const leave = () => {
    forgetUnsavedForms();
    void navigate(detailPath(pid), { replace: true });
  };
  return (
    <section className="panel">
      <h2>{t('manage.state')}</h2>
      <p role="status">{stateWords(object)}</p>
      <LastStep object={object} />
      <div className="actions">
        {permissions.publish && state === 'Active' && <Withdraw object={object} />}
        {permissions.publish && state === 'Inactive' && !isSubmitted(object) && publish}
        {permissions.publish && isSubmitted(object) && (
          <Link className="button" to={detailPath(pid)}>
            {t('review.decide')}
          </Link>
        )}
        <SubmitOrWithdraw object={object} />
        {permissions.prepare && <DeleteButton object={object} onDone={leave} />}
        {admin && <PurgeButton pid={pid} version={version} label={titleOf(object).value} onDone={leave} />}
      </div>
      {outcome}
    </section>
  );
}

function Withdraw({ object }: { object: DigitalObject }) {
  const action = t('withdraw.action');
  const ask = async () => ({
    title: t('withdraw.title', { label: titleOf(object).value }),
    consequences: [t('withdraw.text'), await hiddenMembersWords(object)],
    action,
  });
  return (
    <Action ask={ask} write={() => setState(object.pid, 'Inactive', { tag: tagOf(object) })}>
      {action}
    </Action>
  );
}
