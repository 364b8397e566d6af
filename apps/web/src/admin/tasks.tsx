import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { joined, timeText } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import { Action } from '../parts/buttons';
import { Loaded, TechnicalDetails } from '../parts/notices';
import { detailPath } from '../site';
import { handoverPath } from './handover';

type Task = Schemas['Task'];

const SHOWN = 100;
const REFRESH_MS = 2000;

const retry = (which: Partial<Pick<Task, 'kind' | 'key'>>) =>
  api.POST('/api/v1/tasks/retry', { body: which });

export function Tasks() {
  const query = useQuery({
    queryKey: ['tasks'],
    queryFn: () => body(api.GET('/api/v1/tasks', { params: { query: { limit: SHOWN } } })),
    refetchInterval: REFRESH_MS,
  });
  return (
    <section className="panel">
      <h2>{t('tasks.title')}</h2>
      <Loaded query={query} warnsOfStale>
        {({ items, total }) => (
          <>
            <div className="heading">
              <p role="status">
                {t('tasks.count', { count: total })} {total > SHOWN && t('list.first', { count: SHOWN })}
              </p>
              {items.some(({ attempts }) => attempts > 0) && (
                <Action write={() => retry({})}>{t('tasks.retry-all')}</Action>
              )}
            </div>
            <ul className="lines">
              {items.map((task) => (
                <TaskLine key={`${task.kind} ${task.key}`} task={task} />
              ))}
            </ul>
          </>
        )}
      </Loaded>
    </section>
  );
}

/** What a task is about, from its key. */
function Subject({ kind, taskKey: key }: { kind: Task['kind']; taskKey: string }) {
  if (kind === 'webhook' || !key) return key;
  // Their keys are only the ids of a mail in the outbox, and of a run.
  if (kind === 'mail' || kind === 'ocr') return null;
  if (kind === 'handover') {
    const [from = '', to] = key.split(' ');
    return <Link to={handoverPath(from)}>{t('tasks.handover', { from, to })}</Link>;
  }
  if (kind !== 'notify') return <Link to={detailPath(key)}>{key}</Link>;
  const { about, pid } = JSON.parse(key) as { about: string; pid?: string };
  return (
    <>
      {tIfKnown(`notification.${about}`) ?? about} {pid && <Link to={detailPath(pid)}>{pid}</Link>}
    </>
  );
}

function TaskLine({ task: { kind, key, state, queued, attempts, nextAttempt, error } }: { task: Task }) {
  const name = t(`task.${kind}`);
  return (
    <li>
      <div className="grow">
        {name} <Subject kind={kind} taskKey={key} />
        <small>
          {state === 'failed' ? <strong>{t('tasks.failed')}</strong> : t('tasks.waiting')} ·{' '}
          {joined(
            t('tasks.queued', { time: timeText(queued) }),
            attempts > 0 && t('tasks.attempts', { count: attempts }),
            nextAttempt && t('tasks.next', { time: timeText(nextAttempt) }),
          )}
        </small>
        {error && <TechnicalDetails>{error}</TechnicalDetails>}
      </div>
      {attempts > 0 && (
        <Action
          className="small"
          aria-label={`${t('action.retry')}: ${name} ${kind === 'notify' || kind === 'mail' ? timeText(queued) : key}`}
          write={() => retry({ kind, key })}
        >
          {t('action.retry')}
        </Action>
      )}
    </li>
  );
}
