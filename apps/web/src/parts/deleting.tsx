import { about, api, tagOf, unlessGone } from '../api/client';
import { Problem } from '../api/problem';
import { readObject } from '../api/queries';
import { t } from '../language/messages';
import { Action } from './buttons';

interface Props {
  pid: string;
  /** The one that the page shows. Without it, the page shows that the object is deleted. */
  version?: number;
  /** Tells the buttons of a list apart. */
  label?: string;
  className?: string;
  onDone?: () => void;
}

/** The options of a request that fails if the object is no longer as the page shows it. */
async function asShown(pid: string, version: number | undefined) {
  if (version === undefined && (await readObject(pid).catch(unlessGone)))
    throw new Problem({ code: 'precondition-failed' });
  return about(pid, version === undefined ? undefined : tagOf({ version }));
}

export function RestoreButton({ pid, version, label, className = 'primary', onDone }: Props) {
  return (
    <Action
      className={className}
      aria-label={label && t('restore.named', { label })}
      write={async () =>
        api
          .PATCH('/api/v1/objects/{pid}', { ...(await asShown(pid, version)), body: { state: 'Inactive' } })
          .then(onDone)
      }
    >
      {t('restore.action')}
    </Action>
  );
}

/** For admins. */
export function PurgeButton({ pid, version, label = pid, className = '', onDone }: Props) {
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
      write={async () =>
        api
          .DELETE('/api/v1/objects/{pid}', {
            ...(await asShown(pid, version)),
            params: { path: { pid }, query: { purge: 'true' } },
          })
          .then(onDone)
      }
    >
      {t('purge.action')}
    </Action>
  );
}
