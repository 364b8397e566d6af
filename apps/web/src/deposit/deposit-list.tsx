import { queryOptions, useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { Link } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { Failure } from '../parts/notices';
import { useStore } from '../parts/store';
import { detailPath } from '../site';
import { Deposit, forgetFinished, openDeposits } from './deposit';

const UNTITLED = t('deposit.untitled');

export const depositsQuery = queryOptions({
  queryKey: ['deposits'],
  queryFn: async () => (await body(api.GET('/api/v1/deposits'))).items,
});

/** The deposits that are not finished, from any tab or device, and what came of those that this tab has finished. */
export function DepositList() {
  const { data: unfinished = [], error, refetch } = useQuery(depositsQuery);
  const open = useStore(openDeposits);
  useEffect(() => forgetFinished, []);
  return (
    <div className="stack deposits">
      {open.map((deposit) => (
        <Finished key={deposit.id} deposit={deposit} />
      ))}
      <Failure error={error} what={t('deposits.failed')} onRetry={refetch} />
      {unfinished.length > 0 && (
        <section className="panel">
          <h2>{t('deposits.title')}</h2>
          <ul className="lines">
            {unfinished.map((summary) => {
              const deposit = open.find(({ id }) => id === summary.id);
              return deposit ? (
                <OpenLine key={summary.id} summary={summary} deposit={deposit} />
              ) : (
                <Line key={summary.id} summary={summary} />
              );
            })}
          </ul>
        </section>
      )}
    </div>
  );
}

function Finished({ deposit }: { deposit: Deposit }) {
  const { step } = useStore(deposit.progress);
  return (
    step === 'finished' && (
      <p className="notice success" role="status">
        {deposit.sheet.get()?.isFinished ? (
          <Link to={`/deposit?id=${deposit.id}`}>{t('deposits.sheet-done', { title: deposit.title })}</Link>
        ) : (
          <StoredWords deposit={deposit} />
        )}
      </p>
    )
  );
}

/** What has really been made of a deposit. */
export function StoredWords({ deposit }: { deposit: Deposit }) {
  const stored = Object.entries(useStore(deposit.stored));
  const {
    open = [],
    closed = [],
    private: hidden = [],
    submitted = [],
    draft = [],
  } = Object.groupBy(stored, ([, standing]) => standing);
  const [[pid] = [], second] = stored;
  const words = t('deposit.stored', {
    count: stored.length,
    standings: [
      open.length > 0 && t('deposit.stored-open', { count: open.length }),
      closed.length > 0 && t('deposit.stored-closed', { count: closed.length }),
      hidden.length > 0 && t('deposit.stored-private', { count: hidden.length }),
      submitted.length > 0 && t('deposit.stored-submitted', { count: submitted.length }),
      draft.length > 0 && t('deposit.stored-draft', { count: draft.length }),
    ]
      .filter(Boolean)
      .join(', '),
  });
  return pid && !second ? <Link to={detailPath(pid)}>{words}</Link> : words;
}

export function StoringProgress({ done, total }: { done: number; total: number }) {
  const words = t('deposit.storing', { number: done + 1, total });
  return (
    <div aria-busy="true">
      <p>{words}</p>
      <progress aria-label={words} value={done} max={total} />
    </div>
  );
}

function OpenLine({ summary, deposit }: { summary: Schemas['DepositSummary']; deposit: Deposit }) {
  const progress = useStore(deposit.progress);
  const arrived = useStore(
    deposit.files.list,
    (items) => items.filter(({ state }) => state === 'done').length,
  );
  if (progress.step === 'storing')
    return (
      <li>
        <div className="grow">
          <bdi>{summary.title || UNTITLED}</bdi>
          <StoringProgress {...progress} />
        </div>
      </li>
    );
  const count = deposit.files.all.length;
  return (
    <Line
      summary={summary}
      note={arrived < count && t('deposit.arriving', { done: arrived, count })}
      error={progress.step === 'editing' ? progress.error : undefined}
    />
  );
}

function Line({
  summary: { id, title, files, modified },
  note,
  error,
}: {
  summary: Schemas['DepositSummary'];
  note?: string | false;
  error?: Error;
}) {
  return (
    <li>
      <span className="grow">
        <bdi>{title || UNTITLED}</bdi>
        <small>{joined(files > 0 && t('deposits.files', { count: files }), timeText(modified), note)}</small>
      </span>
      <Link
        className="button small"
        to={`/deposit?id=${id}`}
        aria-label={t('deposits.continue-named', { title: title || UNTITLED })}
      >
        {t('deposits.continue')}
      </Link>
      <DiscardButton id={id} title={title} files={files} />
      <Failure error={error} />
    </li>
  );
}

export function DiscardButton({
  id,
  title,
  files,
  onDone,
}: {
  id: string;
  title: string;
  files: number;
  onDone?: () => void;
}) {
  const action = t('deposit.discard');
  const ask = () => ({
    title: t('deposit.discard-title', { title: title || UNTITLED }),
    consequences: [t('deposit.discard-text', { count: files })],
    action,
    isDanger: true,
  });
  return (
    <Action className="small danger" ask={ask} write={() => Deposit.discard(id).then(onDone)}>
      {action}
    </Action>
  );
}
