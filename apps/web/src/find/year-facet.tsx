import { type SyntheticEvent, useRef, useState } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { Field } from '../forms/fields';
import { numberText } from '../language/formats';
import { t } from '../language/messages';
import { addressWith, filterIn, NO_YEARS, type SearchFilter } from './search-filter';

export interface Bar {
  from: number;
  until: number;
  count: number;
}

type Range = Pick<SearchFilter, 'from' | 'until'>;

/** The API counts 1 BC as the year 0. */
const yearText = (year: number): string =>
  year > 0 ? String(year) : t('years.bc', { year: String(1 - year) });

/** Empty for no range. */
export function rangeText({ from, until }: Range): string {
  if (from === undefined) return until === undefined ? '' : t('years.up-to', { year: yearText(until) });
  if (until === undefined) return t('years.since', { year: yearText(from) });
  return from === until ? yearText(from) : `${yearText(from)}–${yearText(until)}`;
}

/** People type -44 for 44 BC. */
const typedOf = (year: number | undefined): string =>
  year === undefined ? '' : String(year > 0 ? year : year - 1);

function yearTyped(text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const year = /^-?\d{1,9}$/.test(text.trim()) ? Number(text) : NaN;
  return year < 0 ? year + 1 : year;
}

/** Each bar is a link to its years, in which the bars are then narrower. */
export function YearFacet({ bars }: { bars: Bar[] }) {
  const [search] = useSearchParams();
  const range = filterIn(search);
  const isChosen = rangeText(range) !== '';
  const heading = useRef<HTMLHeadingElement>(null);
  // The link that is followed goes away with its bar.
  const keepFocus = () => heading.current?.focus({ preventScroll: true });
  if (bars.length === 0 && !isChosen) return null;
  const most = Math.max(...bars.map(({ count }) => count));
  return (
    <section aria-label={t('facet.year')}>
      <h2 ref={heading} tabIndex={-1}>
        {t('facet.year')}
      </h2>
      <ul className="histogram">
        {bars.map(({ from, until, count }) => {
          const row = (
            <>
              <span>{rangeText({ from, until })}</span>{' '}
              <span className="bar" style={{ width: count && `max(2px, ${(100 * count) / most}%)` }} />{' '}
              <small>{numberText(count)}</small>
            </>
          );
          return (
            <li key={`${from} ${until}`}>
              {count > 0 ? (
                <Link
                  to={addressWith(search, { from, until })}
                  rel="nofollow"
                  onClick={keepFocus}
                  preventScrollReset
                >
                  {row}
                </Link>
              ) : (
                <span className="muted">{row}</span>
              )}
            </li>
          );
        })}
      </ul>
      <RangeForm range={range} />
      {isChosen && (
        <Link to={addressWith(search, NO_YEARS)} rel="nofollow" onClick={keepFocus} preventScrollReset>
          {t('years.all')}
        </Link>
      )}
    </section>
  );
}

function RangeForm({ range }: { range: Range }) {
  const [search] = useSearchParams();
  const navigate = useNavigate();
  const inForce = { from: typedOf(range.from), until: typedOf(range.until), fault: '' };
  const [typed, setTyped] = useState(inForce);
  const [shown, setShown] = useState(rangeText(range));
  // A bar, a chip or the Back button changes the range from outside.
  if (shown !== rangeText(range)) {
    setShown(rangeText(range));
    setTyped(inForce);
  }
  const apply = (event: SyntheticEvent) => {
    event.preventDefault();
    const from = yearTyped(typed.from);
    const until = yearTyped(typed.until);
    if ([from, until].some(Number.isNaN)) setTyped({ ...typed, fault: t('years.invalid') });
    else if ((from ?? -Infinity) > (until ?? Infinity)) setTyped({ ...typed, fault: t('years.reversed') });
    else void navigate(addressWith(search, { from, until }), { preventScrollReset: true });
  };
  return (
    <form className="year-range" onSubmit={apply}>
      {(['from', 'until'] as const).map((end) => (
        <Field key={end} label={end === 'from' ? t('years.from') : t('years.until')}>
          {(ids) => (
            <input
              {...ids}
              value={typed[end]}
              onChange={({ target }) => setTyped({ ...typed, [end]: target.value, fault: '' })}
            />
          )}
        </Field>
      ))}
      {typed.fault && (
        <small className="wrong" role="alert">
          {typed.fault}
        </small>
      )}
      <button className="small">{t('years.apply')}</button>
    </form>
  );
}
