import { about, api } from '../api/client';
import type { Tombstone } from '../api/problem';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { WebLink } from '../parts/copy';
import { Note } from '../parts/note';

/** What is left of a deleted object for those who have cited it. */
export function TombstoneText({ tombstone }: { tombstone: Tombstone }) {
  const { citation, reason, identifiers, withheld } = tombstone;
  return (
    <div className="tombstone stack">
      {withheld && <p className="notice">{t('tombstone.withheld')}</p>}
      {citation && (
        <p>
          <b>{t('detail.citation')}</b> <Note text={citation.replace('(n.d.)', `(${t('detail.no-date')})`)} />
        </p>
      )}
      <p>
        <b>{t('tombstone.reason')}</b> <Note text={reason ?? t('tombstone.no-reason')} />
      </p>
      {identifiers.map(({ type, value, url = value }) => (
        <p key={value}>
          <b>{t(`identifiers.type.${type}`)}</b> <WebLink url={url} />
        </p>
      ))}
    </div>
  );
}

/** For admins. */
export function WithholdButton({ pid, isWithheld }: { pid: string; isWithheld: boolean }) {
  const action = isWithheld ? t('tombstone.release') : t('tombstone.withhold');
  const ask = () => ({
    title: isWithheld ? t('tombstone.release-title', { pid }) : t('tombstone.withhold-title', { pid }),
    consequences: [isWithheld ? t('tombstone.intro') : t('tombstone.withhold-text')],
    action,
  });
  const write = () =>
    api.PUT('/api/v1/objects/{pid}/tombstone', { ...about(pid), body: { withheld: !isWithheld } });
  return (
    <Action ask={ask} write={write}>
      {action}
    </Action>
  );
}

/** For the question before a deletion. It is phrasing content, so that a question's paragraph can hold it. */
export function ReasonField({ onChange }: { onChange: (reason: string) => void }) {
  return (
    <label>
      {t('tombstone.reason-label')}
      <textarea dir="auto" rows={2} maxLength={1000} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}
