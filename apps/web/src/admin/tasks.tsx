import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { useChange } from '../api/queries';
import { Failure, Loaded } from '../parts/notices';
import { count, timeText } from '../parts/words';
import { detailPath } from '../site';

type Task = Schemas['Task'];

const SHOWN = 100;
const REFRESH_MS = 2000;
const NAMES: Record<Task['kind'], string> = {
  text: 'Index the text of',
  derivatives: 'Make the previews of',
  recordings: 'Encode the recording of',
  erase: 'Erase the words of',
  uploads: 'Remove abandoned uploads',
  audit: 'Check fixity',
  webhook: 'Call the webhook',
};

export function Tasks() {
  const query = useQuery({
    queryKey: ['tasks'],
    queryFn: () => body(api.GET('/api/v1/tasks', { params: { query: { limit: SHOWN } } })),
    refetchInterval: REFRESH_MS,
  });
  const retry = useChange((task: Task | undefined) =>
    api.POST('/api/v1/tasks/retry', { body: task ? { kind: task.kind, key: task.key } : {} }),
  );
  return (
    <section className="panel">
      <h2>Background work</h2>
      <Failure error={retry.error} />
      <Loaded query={query}>
        {({ items, total }) => (
          <>
            <div className="heading">
              <p role="status">
                {total === 0 ? 'Nothing is waiting.' : `${count(total, 'task')} to do.`}
                {total > SHOWN && ` These are the first ${SHOWN}.`}
              </p>
              {items.some(({ attempts }) => attempts > 0) && (
                <button onClick={() => retry.mutate(undefined)}>Try all again now</button>
              )}
            </div>
            <ul className="lines">
              {items.map((task) => (
                <TaskLine key={`${task.kind} ${task.key}`} task={task} onRetry={() => retry.mutate(task)} />
              ))}
            </ul>
          </>
        )}
      </Loaded>
    </section>
  );
}

function TaskLine({ task, onRetry }: { task: Task; onRetry: () => void }) {
  const { kind, key, state, queued, attempts, nextAttempt, error } = task;
  return (
    <li>
      <div className="grow">
        {NAMES[kind]} {kind === 'webhook' || !key ? key : <Link to={detailPath(key)}>{key}</Link>}
        <small>
          {state === 'failed' ? <strong>Failed</strong> : 'Waiting'} · queued {timeText(queued)}
          {attempts > 0 && ` · ${count(attempts, 'failed attempt')}`}
          {nextAttempt && ` · next ${timeText(nextAttempt)}`}
        </small>
        {error && <small>{error}</small>}
      </div>
      {attempts > 0 && (
        <button className="small" aria-label={`Try again: ${NAMES[kind]} ${key}`} onClick={onRetry}>
          Try again
        </button>
      )}
    </li>
  );
}
