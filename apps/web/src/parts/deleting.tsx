import { about, api } from '../api/client';
import { t } from '../language/messages';
import { Action } from './buttons';

interface Props {
  pid: string;
  /** Tells the buttons of a list apart. */
  label?: string;
  className?: string;
  onDone?: () => void;
}

export function RestoreButton({ pid, label, className = 'primary', onDone }: Props) {
  return (
    <Action
      className={className}
      aria-label={label && t('restore.named', { label })}
      write={() =>
        api.PATCH('/api/v1/objects/{pid}', { ...about(pid), body: { state: 'Inactive' } }).then(onDone)
      }
    >
      {t('restore.action')}
    </Action>
  );
}

/** For admins. */
export function PurgeButton({ pid, label = pid, className = '', onDone }: Props) {
  const ask = () => ({
    title: t('purge.title', { label }),
    consequences: [t('purge.text', { pid }), t('purge.rest')],
    action: t('purge.confirm'),
    isDanger: true,
  });
  return (
    <Action
      className={`danger ${className}`}
      aria-label={t('purge.named', { label })}
      ask={ask}
      write={() =>
        api
          .DELETE('/api/v1/objects/{pid}', { params: { path: { pid }, query: { purge: 'true' } } })
          .then(onDone)
      }
    >
      {t('purge.action')}
    </Action>
  );
}
