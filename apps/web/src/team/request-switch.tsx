import { Link } from 'react-router';
import { changeObject } from '../api/changes';
import type { Summary } from '../api/client';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';

function wordsOf({ accessRequests, takesRequests }: Summary, isCollection: boolean): string {
  if (accessRequests) return isCollection ? t('requests.on-in-home') : t('requests.on');
  return takesRequests ? t('requests.inherited') : t('requests.off');
}

/** Whether visitors may ask to read an object, or what is in it. */
export function RequestSwitch({ object, isCollection }: { object: Summary; isCollection: boolean }) {
  const { pid, accessRequests, takesRequests, permissions } = object;
  const isOn = accessRequests ?? takesRequests;
  if (!isOn && !permissions.share) return null;
  return (
    <section className="panel">
      <h2>{t('requests.title')}</h2>
      <p role="status">{wordsOf(object, isCollection)}</p>
      {permissions.share && (
        <div className="actions">
          <Action write={() => changeObject(pid, { accessRequests: !accessRequests })}>
            {accessRequests ? t('requests.stop') : t('requests.allow')}
          </Action>
          {isOn && <Link to="/requests">{t('requests.see')}</Link>}
        </div>
      )}
    </section>
  );
}
