import type { ComponentProps } from 'react';
import { Link } from 'react-router';
import type { Summary } from '../api/client';
import { levelOf, type ListQuery, useSession } from '../api/queries';
import { CiteSelection } from '../cite/downloads';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Cards } from '../parts/cards';
import { useTabState } from '../parts/tab-state';
import { site } from '../site';
import { newBatchPath } from './selection';

interface Props extends ComponentProps<typeof Cards> {
  /** Finds all that the list holds, also what is not shown yet. */
  filter: ListQuery;
  total: number;
}

/** A list of cards in which some or all can be selected: to cite them or, for whoever may write, for a batch. */
export function SelectableCards({ objects, q, filter, total }: Props) {
  if (site.isEmbed) return <Cards objects={objects} q={q} />;
  return <Selecting {...{ objects, q, filter, total }} />;
}

function Selecting({ objects, q, filter, total }: Props) {
  const user = useSession().data?.user;
  const [chosen, choose] = useTabState<string[] | 'all' | false>(
    `selection ${JSON.stringify(filter)}`,
    false,
  );
  const pids = chosen === 'all' ? objects.map(({ pid }) => pid) : chosen || [];
  const count = chosen === 'all' ? total : pids.length;
  const selection = chosen === 'all' ? { query: filter } : { pids };
  const checkboxOf = (object: Summary) => (
    <label className="select">
      <input
        type="checkbox"
        aria-label={t('batch.select-named', { label: titleOf(object).value })}
        checked={pids.includes(object.pid)}
        onChange={({ target }) =>
          choose(target.checked ? [...pids, object.pid] : pids.filter((pid) => pid !== object.pid))
        }
      />
    </label>
  );
  return (
    <>
      <div className={chosen ? 'actions selection open' : 'actions selection'}>
        <button type="button" className="small" onClick={() => choose(!chosen && [])}>
          {chosen ? t('batch.select-end') : t('batch.select')}
        </button>
        {chosen && (
          <>
            <button type="button" className="small" onClick={() => choose(chosen === 'all' ? [] : 'all')}>
              {chosen === 'all' ? t('batch.select-none') : t('batch.select-all', { count: total })}
            </button>
            <span className="grow" role="status">
              {t('batch.selected', { count })}
            </span>
            {count > 0 && <CiteSelection selection={selection} count={count} />}
            {count > 0 && user && levelOf(user) !== 'read' && (
              <Link className="button primary" to={newBatchPath(selection)}>
                {t('batch.change')}
              </Link>
            )}
          </>
        )}
      </div>
      <Cards objects={objects} q={q} controlOf={chosen ? checkboxOf : undefined} />
    </>
  );
}
