import { useState } from 'react';
import { Link } from 'react-router';
import { t } from '../language/messages';
import type { Question } from '../parts/confirm';
import { Pager } from '../parts/pager';
import { detailPath } from '../site';
import type { Deposit } from './deposit';
import type { Outcome, Row, SheetFault, SheetPlan, SheetReport } from './sheet';

const SHOWN_FAULTS = 100;
const CHANGES_IN_PAGE = 20;
const MAX_CELL_LENGTH = 200;
const OUTCOMES: Outcome[] = ['created', 'updated', 'unchanged', 'skipped', 'failed'];

export const tallyOf = (counts: SheetReport['outcomes']): string =>
  OUTCOMES.flatMap((outcome) =>
    counts[outcome] ? t(`outcome.${outcome}`, { count: counts[outcome] }) : [],
  ).join(', ') || t('sheet.nothing');

const plannedTally = (rows: Row[]): string =>
  t('sheet.objects', {
    tally: tallyOf(
      Object.fromEntries(
        OUTCOMES.map((outcome) => [outcome, rows.filter((row) => row.outcome === outcome).length]),
      ),
    ),
  });

/** An account that may not publish makes drafts of the rows that name no state. */
export function rowsQuestion({ rows }: SheetPlan, mayPublish: boolean): Question {
  const published = rows.filter(
    ({ outcome, cells }) =>
      outcome === 'created' && mayPublish && cells.state !== 'Inactive' && cells.access !== 'hidden',
  );
  const open = published.filter(({ cells }) => cells.access !== 'restricted' && !cells['embargo date']);
  const changed = rows.filter(({ outcome }) => outcome === 'updated');
  const opened = changed.filter(
    ({ cells }) => cells.access === 'open' || cells.state === 'Active' || cells['embargo date'],
  );
  return {
    title: `${t('sheet.send')}?`,
    consequences: [
      plannedTally(rows),
      published.length > 0 && t('sheet.publishes', { count: published.length, open: open.length }),
      changed.length > 0 && t('sheet.overwrites', { count: changed.length }),
      opened.length > 0 && t('sheet.opens', { count: opened.length }),
    ],
    action: t('sheet.send'),
  };
}

const shortened = (cell = ''): string =>
  (cell.length > MAX_CELL_LENGTH ? `${cell.slice(0, MAX_CELL_LENGTH)}…` : cell) || t('sheet.empty-cell');

/** Names each object that would change, and how. */
export function Changes({ rows }: { rows: Row[] }) {
  const [page, setPage] = useState(1);
  const changed = rows.filter(({ outcome }) => outcome === 'updated');
  const length = Math.ceil(changed.length / CHANGES_IN_PAGE);
  return (
    <>
      <p>
        {t('sheet.no-faults')} {plannedTally(rows)}
      </p>
      {length > 1 && <Pager number={page} length={length} onTurn={setPage} />}
      <ul className="lines" aria-label={t('sheet.changes')}>
        {changed
          .slice((page - 1) * CHANGES_IN_PAGE, page * CHANGES_IN_PAGE)
          .map(({ pid = '', label, cells, before = {}, file }) => (
            <li key={pid}>
              <div className="grow">
                <Link to={detailPath(pid)} target="_blank">
                  <bdi>{label}</bdi> ({pid})
                </Link>
                {Object.entries(before)
                  .filter(([column]) =>
                    column === 'file' ? file : !['collection', 'container'].includes(column) || cells[column],
                  )
                  .map(([column, old]) => (
                    <small key={column}>
                      <code>{column}</code>: <bdi>{shortened(old)}</bdi>{' '}
                      {['collection', 'container'].includes(column) ? '+' : '→'}{' '}
                      <bdi>{shortened(column === 'file' ? file?.name : cells[column])}</bdi>
                    </small>
                  ))}
              </div>
            </li>
          ))}
      </ul>
    </>
  );
}

export function Faults({ title, faults }: { title: string; faults: SheetFault[] }) {
  return (
    <div className="notice failure" role="alert">
      <p>{title}</p>
      <ul>
        {faults.slice(0, SHOWN_FAULTS).map(({ row, column, message }, at) => (
          <li key={at}>
            <b>{column ? t('sheet.cell', { row, column }) : t('sheet.row', { row })}</b> {message}
          </li>
        ))}
      </ul>
      {faults.length > SHOWN_FAULTS && (
        <p>{t('sheet.more-faults', { count: faults.length - SHOWN_FAULTS })}</p>
      )}
    </div>
  );
}

export function SheetResult({ deposit, report }: { deposit: Deposit; report: SheetReport }) {
  const reopen = () => {
    deposit.sheet.set({ ...report, run: undefined, isFinished: false });
    deposit.progress.set({ step: 'editing' });
    deposit.touch();
  };
  return (
    <div className="stack">
      <p className="notice success" role="status">
        {t('sheet.done', { tally: tallyOf(report.outcomes), batch: report.batch })}
      </p>
      {report.faults.length > 0 && <Faults title={t('sheet.refused')} faults={report.faults} />}
      <div className="actions">
        <Link className="button primary" to="/my">
          {t('menu.my')}
        </Link>
        <Link className="button" to="/deposit">
          {t('my.new')}
        </Link>
        <button onClick={reopen}>{t('sheet.reopen')}</button>
        {report.run && (report.outcomes.created ?? report.outcomes.updated) && (
          <Link to={`/batches/${report.run}`}>{t('sheet.undo')}</Link>
        )}
      </div>
    </div>
  );
}
