import { useQuery } from '@tanstack/react-query';
import { Link, useNavigate, useParams } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { type ProblemFacts, wordsOf } from '../api/problem';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { useTitle } from '../parts/layout';
import { Loaded } from '../parts/notices';
import { site } from '../site';
import { Items } from './items';
import { Purpose, tallyOf } from './words';

type Batch = Schemas['Batch'];

const POLL_MS = 700;

export function Component() {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['batch', id],
    queryFn: () => body(api.GET('/api/v1/batches/{id}', { params: { path: { id }, query: { limit: 1 } } })),
    refetchInterval: ({ state }) => state.data?.state === 'running' && POLL_MS,
  });
  const title = query.data?.dryRun ? t('batch.preview-title') : t('batch.title');
  useTitle(title);
  return (
    <div className="stack batch">
      <div className="heading">
        <h1>{title}</h1>
        <Link to="/batches">{t('batch.all')}</Link>
      </div>
      <Loaded query={query} warnsOfStale>
        {(batch) => <Report key={id} batch={batch} />}
      </Loaded>
    </div>
  );
}

function Report({ batch }: { batch: Batch }) {
  const { id, state, dryRun, owner, created, error, matched, changed, unchanged, failed, opens, kept } =
    batch;
  const done = changed + unchanged + failed;
  const lists = [
    ['opens', opens, dryRun ? 'batch.would-open' : 'batch.opened'],
    ['kept', kept, 'batch.kept'],
    ['failed', failed, dryRun ? 'batch.would-fail' : 'batch.failed'],
    ['changed', changed, dryRun ? 'batch.would-change' : 'batch.changed'],
  ] as const;
  return (
    <>
      <section className="panel">
        <Purpose batch={batch} />
        <p className="muted">
          {joined(t('count.objects', { count: matched }), owner, created && timeText(created))}
        </p>
        <p role="status">
          {state === 'running' ? t('batch.progress', { done, total: matched }) : tallyOf(batch)}
          {dryRun && state === 'done' && ` · ${t('batch.nothing-yet')}`}
        </p>
        {state === 'running' && <progress max={matched} value={done} aria-label={t('batch.title')} />}
        {state === 'running' && !dryRun && <p className="muted">{t('batch.goes-on')}</p>}
        {error && <p className="notice failure">{wordsOf(error as ProblemFacts)}</p>}
        {dryRun && state === 'done' && (
          <p className={opens > 0 ? 'notice failure' : 'muted'}>
            {opens > 0 ? t('batch.would-open', { count: opens }) : t('batch.opens-none')}
          </p>
        )}
        <Actions batch={batch} />
      </section>
      {state !== 'running' &&
        lists.map(
          ([only, count, title]) =>
            count > 0 && <Items key={only} {...{ id, only }} title={t(title, { count })} />,
        )}
    </>
  );
}

function Actions({ batch }: { batch: Batch }) {
  const navigate = useNavigate();
  const { id, state, dryRun, changes = [], undoes, changed, opens } = batch;
  const path = { id };
  const undo = (of: string, options: { dryRun: boolean; mayOpen: boolean }, header = {}) =>
    body(api.POST('/api/v1/batches/{id}/undo', { params: { path: { id: of }, header }, body: options }));
  const apply = async () => {
    // A preview is applied once, also from a second tab or after a lost answer.
    const header = { 'Idempotency-Key': id };
    const started = undoes
      ? await undo(undoes, { dryRun: false, mayOpen: opens > 0 }, header)
      : await body(
          api.POST('/api/v1/batches', {
            params: { header },
            body: { select: { batch: id }, changes, dryRun: false },
          }),
        );
    await navigate(`/batches/${started.id}`, { replace: true });
  };
  const question = {
    title: t('batch.open-title', { count: opens }),
    consequences: [t('batch.open-text'), site.registers.length > 0 && t('identifiers.in-batch')],
    action: t('batch.open-action'),
  };
  return (
    <div className="actions">
      {state === 'running' && (
        <Action write={() => api.POST('/api/v1/batches/{id}/stop', { params: { path } })}>
          {t('batch.stop')}
        </Action>
      )}
      {dryRun && state === 'done' && changed > 0 && (
        <Action className="primary" ask={() => (opens > 0 ? question : undefined)} write={apply}>
          {t(undoes ? 'batch.apply-undo' : 'batch.apply', { count: changed })}
        </Action>
      )}
      {dryRun && (
        <button type="button" onClick={() => void navigate(-1)}>
          {t('action.back')}
        </button>
      )}
      {!dryRun && state !== 'running' && changed > 0 && (
        <Action
          write={async () => navigate(`/batches/${(await undo(id, { dryRun: true, mayOpen: false })).id}`)}
        >
          {t('batch.undo')}
        </Action>
      )}
      {undoes && <Link to={`/batches/${undoes}`}>{t('batch.undone')}</Link>}
    </div>
  );
}
