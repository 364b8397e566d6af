import type { Period } from '@scrinium/model';
import { type SyntheticEvent, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { Field } from '../forms/fields';
import { t } from '../language/messages';
import { periodOf, type Preset, PRESETS } from './periods';

const NAMES = new Map<Preset, string>([
  [undefined, t('statistics.last-days')],
  ['months', t('statistics.last-months')],
  ['year', t('statistics.this-year')],
  ['last-year', t('statistics.last-year')],
  ['all', t('statistics.all-time')],
]);

const isTyped = (search: URLSearchParams): boolean => search.has('from') || search.has('until');
const presetIn = (search: URLSearchParams): Preset => PRESETS.find((one) => one === search.get('period'));

/** The address keeps the period, for a reload and for Back. */
export function periodIn(search: URLSearchParams): Period {
  if (!isTyped(search)) return periodOf(presetIn(search), Date.now());
  const dayIn = (name: string) => /^\d{4}-\d\d-\d\d$/.exec(search.get(name) ?? '')?.[0];
  return { from: dayIn('from'), until: dayIn('until') };
}

export function PeriodForm() {
  const [search, setSearch] = useSearchParams();
  const { from = '', until = '' } = periodIn(search);
  const inForce = { from, until, fault: '' };
  const [typed, setTyped] = useState(inForce);
  const [shown, setShown] = useState(String(search));
  if (shown !== String(search)) {
    setShown(String(search));
    setTyped(inForce);
  }
  const apply = (event: SyntheticEvent) => {
    event.preventDefault();
    const { from, until } = typed;
    if (until && from > until) setTyped({ ...typed, fault: t('statistics.reversed') });
    else setSearch({ from, until }, { preventScrollReset: true });
  };
  return (
    <form className="period" onSubmit={apply}>
      <nav className="actions" aria-label={t('statistics.period')}>
        {PRESETS.map((preset) => (
          <Link
            key={preset ?? ''}
            to={{ search: preset ? `period=${preset}` : '' }}
            aria-current={!isTyped(search) && preset === presetIn(search)}
            preventScrollReset
          >
            {NAMES.get(preset)}
          </Link>
        ))}
      </nav>
      <div className="actions days">
        {(['from', 'until'] as const).map((end) => (
          <Field key={end} label={end === 'from' ? t('statistics.from') : t('statistics.until')}>
            {(ids) => (
              <input
                {...ids}
                type="date"
                max="9999-12-31"
                value={typed[end]}
                onChange={({ target }) => setTyped({ ...typed, [end]: target.value, fault: '' })}
              />
            )}
          </Field>
        ))}
        <button>{t('statistics.show')}</button>
      </div>
      {typed.fault && (
        <p className="wrong" role="alert">
          {typed.fault}
        </p>
      )}
    </form>
  );
}
