import { useState } from 'react';
import { Link, useLocation } from 'react-router';
import { setState } from '../api/changes';
import { type DigitalObject, tagOf } from '../api/client';
import { isSubmitted } from '../api/standing';
import { accessWords } from '../describe/access-form';
import { confirmPublishing, stateWords } from '../describe/publishing';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { Note } from '../parts/note';
import { Success } from '../parts/notices';
import { needsShareLink, tokenInAddress } from '../share-token';
import { managePath } from '../site';
import { DecisionForm, DecisionOutcome, useDecision } from './decision';
import { LastStep, SubmitOrWithdraw } from './submission';

/** Above an object's page: says so where the public cannot find it, and offers a draft's next step. */
export function StateNotice({ object }: { object: DigitalObject }) {
  const isDeposited = Boolean(useLocation().state);
  const [isNews] = useState(isDeposited || object.state === 'Inactive');
  const decision = useDecision();
  const { hold, state, permissions } = object;
  const isShared = tokenInAddress() !== undefined && needsShareLink(object);
  return (
    <div className="stack notices">
      {isShared && <p className="notice">{t('links.in-use')}</p>}
      {hold && (
        <div className="notice failure">
          <p>{t('hold.words')}</p>
          <Note text={hold.reason} />
          <Link to={managePath(object.pid, 'access')}>{t('hold.manage')}</Link>
        </div>
      )}
      {object.public && <Success>{isNews && `${stateWords(object)} ${accessWords(object)}`}</Success>}
      {!object.public && (state === 'Inactive' || !hold) && (
        <div className="notice stack">
          <div className="heading">
            <p>{stateWords(object)}</p>
            {state === 'Inactive' && permissions.publish && !isSubmitted(object) && (
              <Publish object={object} />
            )}
            <SubmitOrWithdraw object={object} />
          </div>
          <LastStep object={object} />
          {isSubmitted(object) && permissions.publish && (
            <DecisionForm objects={[object]} decision={decision} />
          )}
        </div>
      )}
      <DecisionOutcome decision={decision} />
      {decision.data && (
        <p>
          <Link to="/reviews">{t('review.to-queue')}</Link>
        </p>
      )}
    </div>
  );
}

function Publish({ object }: { object: DigitalObject }) {
  const publish = async () => {
    const consent = await confirmPublishing(object);
    if (consent) await setState(object.pid, 'Active', { tag: tagOf(object), ...consent });
  };
  return (
    <Action className="primary" write={publish}>
      {t('publish.action')}
    </Action>
  );
}
