import { type ReactNode, useRef } from 'react';
import { setState } from '../api/changes';
import { about, api, type Summary, tagOf, unlessGone } from '../api/client';
import { Problem } from '../api/problem';
import { readObject } from '../api/queries';
import { hiddenMembersWords } from '../describe/publishing';
import { leavesTombstone } from '../identifiers/queries';
import { ReasonField } from '../identifiers/tombstone';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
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

/** Makes a request fail if the object is no longer as the page shows it. */
async function tagAsShown(pid: string, version: number | undefined) {
  if (version === undefined && (await readObject(pid).catch(unlessGone)))
    throw new Problem({ code: 'precondition-failed' });
  return version === undefined ? undefined : tagOf({ version });
}

/** What a question adds for an object that leaves a tombstone, and the reason that was typed there. */
function useTombstoneQuestion(pid: string) {
  const typed = useRef('');
  return {
    reason: () => typed.current.trim() || undefined,
    async consequences(): Promise<ReactNode[]> {
      typed.current = '';
      if (!(await leavesTombstone(pid))) return [];
      return [t('tombstone.stays'), <ReasonField onChange={(text) => (typed.current = text)} />];
    },
  };
}

export function RestoreButton({ pid, version, label, className = 'primary', onDone }: Props) {
  return (
    <Action
      className={className}
      aria-label={label && t('restore.named', { label })}
      write={async () => setState(pid, 'Inactive', { tag: await tagAsShown(pid, version) }).then(onDone)}
    >
      {t('restore.action')}
    </Action>
  );
}

export function DeleteButton({
  object,
  isInList,
  onDone,
}: {
  object: Summary;
  isInList?: boolean;
  onDone: () => void;
}) {
  const label = titleOf(object).value;
  const action = t('delete.action');
  const { pid } = object;
  const tombstone = useTombstoneQuestion(pid);
  const ask = async () => ({
    title: t('delete.title', { label }),
    consequences: [t('delete.text'), await hiddenMembersWords(object), ...(await tombstone.consequences())],
    action,
    isDanger: true,
  });
  return (
    <Action
      className={isInList ? 'small danger' : 'danger'}
      aria-label={isInList ? `${action}: ${label}` : undefined}
      ask={ask}
      write={() =>
        api
          .DELETE('/api/v1/objects/{pid}', {
            ...about(pid, tagOf(object)),
            params: { path: { pid }, query: { reason: tombstone.reason() } },
          })
          .then(onDone)
      }
    >
      {action}
    </Action>
  );
}

/** For admins. */
export function PurgeButton({ pid, version, label = pid, className = '', onDone }: Props) {
  const tombstone = useTombstoneQuestion(pid);
  const ask = async () => ({
    title: t('purge.title', { label }),
    consequences: [t('purge.text', { pid }), t('purge.rest'), ...(await tombstone.consequences())],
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
            ...about(pid, await tagAsShown(pid, version)),
            params: { path: { pid }, query: { purge: 'true', reason: tombstone.reason() } },
          })
          .then(onDone)
      }
    >
      {t('purge.action')}
    </Action>
  );
}
