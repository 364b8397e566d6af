import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { about, api, body, type DigitalObject, type Schemas } from '../api/client';
import { type ProblemFacts, wordsOf } from '../api/problem';
import { objectQuery, queryClient, useLineage } from '../api/queries';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { Loaded, TechnicalDetails } from '../parts/notices';
import { ObjectLink } from '../parts/object-link';
import { LanguageChoice, languagesText } from './languages';

type Run = Schemas['OcrRun'];

const ROUTE = '/api/v1/objects/{pid}/ocr';
const POLL_MS = 1000;
const SHOWN_FAILURES = 10;

/** For a picture, a PDF and what has them as members. */
export function OcrPanel({ object }: { object: DigitalObject }) {
  const lineage = useLineage(object.model).data ?? [];
  const hasPages = ['Container', 'Picture', 'PDFDocument'].some((model) => lineage.includes(model));
  return hasPages && <Recognition pid={object.pid} />;
}

function Recognition({ pid }: { pid: string }) {
  const query = useQuery({
    queryKey: ['ocr', pid],
    queryFn: () => body(api.GET(ROUTE, about(pid))),
    refetchInterval: ({ state }) => state.data?.state === 'running' && POLL_MS,
    staleTime: 0,
  });
  const finished = query.data && query.data.state !== 'none' ? query.data.finished : undefined;
  // Its list of files and its version have changed.
  useEffect(() => {
    if (finished) void queryClient.invalidateQueries(objectQuery(pid));
  }, [finished, pid]);
  return (
    <section className="panel" aria-label={t('ocr.title')}>
      <h2>{t('ocr.title')}</h2>
      <p className="muted">{t('ocr.intro')}</p>
      <Loaded query={query} warnsOfStale>
        {(run) => (
          <>
            <p role="status">{run.state !== 'none' && statusOf(run)}</p>
            {run.state !== 'none' && <Faults run={run} />}
            {run.state === 'running' ? <Progress pid={pid} run={run} /> : <Start pid={pid} />}
          </>
        )}
      </Loaded>
    </section>
  );
}

function statusOf({ state, progress, result, languages, finished = '' }: Run): string {
  const { step, done, total } = progress;
  const { stored, skipped, failed } = result;
  if (state === 'running')
    return joined(
      step === 'waiting' ? t('ocr.waiting') : t('ocr.progress', { done, total }),
      languagesText(languages),
    );
  return joined(
    state === 'done' && total === 0 ? t('ocr.nothing') : t('ocr.stored', { count: stored }),
    skipped > 0 && t('ocr.skipped', { count: skipped }),
    failed > 0 && t('ocr.failed', { count: failed }),
    languagesText(languages),
    timeText(finished),
  );
}

function Faults({ run: { error, result } }: { run: Run }) {
  return (
    <>
      {error && <p className="notice failure">{wordsOf(error as ProblemFacts)}</p>}
      {result.failures.length > 0 && (
        <ul className="lines">
          {result.failures.slice(0, SHOWN_FAILURES).map(({ pid, page, error: fault }, at) => (
            <li key={at}>
              <div className="grow">
                <ObjectLink pid={pid} />
                <small>
                  {joined(
                    page !== undefined && t('ocr.page', { page }),
                    fault.code === 'undecodable' ? t('ocr.unreadable') : wordsOf(fault as ProblemFacts),
                  )}
                </small>
                <TechnicalDetails>{fault.message}</TechnicalDetails>
              </div>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

function Progress({ pid, run: { progress } }: { pid: string; run: Run }) {
  const { done, total } = progress;
  return (
    <>
      <progress aria-label={t('task.ocr')} {...(total > 0 && { max: total, value: done })} />
      <p className="muted">{t('ocr.goes-on')}</p>
      <div className="actions">
        <Action write={() => api.DELETE(ROUTE, about(pid))}>{t('batch.stop')}</Action>
      </div>
    </>
  );
}

function Start({ pid }: { pid: string }) {
  const [languages, setLanguages] = useState<string[]>([]);
  const [isChecked, setChecked] = useState(false);
  const isIncomplete = languages.length === 0;
  const start = async () => {
    setChecked(true);
    const params = { path: { pid }, header: { Prefer: 'respond-async' } };
    if (!isIncomplete) await api.POST(ROUTE, { params, body: { languages } });
  };
  return (
    <>
      <LanguageChoice
        value={languages}
        onChange={setLanguages}
        fault={isChecked && isIncomplete ? t('ocr.choose') : undefined}
      />
      <div className="actions">
        <Action write={start}>{t('ocr.start')}</Action>
      </div>
    </>
  );
}
