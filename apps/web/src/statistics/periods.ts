import { dayOf, type Interval, INTERVAL_LENGTHS, type Period } from '@scrinium/model';

const DAY_MS = 24 * 60 * 60 * 1000;
const MAX_DAYS_DRAWN = 100;
const MAX_MONTHS_DRAWN = 120;

/** `undefined` is the period that the page opens with. */
export const PRESETS = [undefined, 'months', 'year', 'last-year', 'all'] as const;
export type Preset = (typeof PRESETS)[number];

export function periodOf(preset: Preset, now: number): Period {
  const today = new Date(now);
  const year = today.getUTCFullYear();
  switch (preset) {
    case undefined:
      return { from: dayOf(now - 29 * DAY_MS), until: dayOf(now) };
    case 'months':
      return { from: dayOf(Date.UTC(year, today.getUTCMonth() - 11)), until: dayOf(now) };
    case 'year':
      return { from: `${year}-01-01`, until: dayOf(now) };
    case 'last-year':
      return { from: `${year - 1}-01-01`, until: `${year - 1}-12-31` };
    case 'all':
      return {};
  }
}

/** The finest in which the period has few enough bars. */
export function intervalOf({ from = '', until = dayOf(Date.now()) }: Period): Interval {
  const days = (Date.parse(until) - Date.parse(from)) / DAY_MS;
  if (days < MAX_DAYS_DRAWN) return 'day';
  return days > MAX_MONTHS_DRAWN * 30.5 ? 'year' : 'month';
}

/** Every day, month or year to draw. An end that is open, or years away, is where the `used` ones end. */
export function datesIn(period: Period, interval: Interval, used: string[]): string[] {
  const { from, until } = interval === 'year' ? ({} as Period) : period;
  const length = INTERVAL_LENGTHS[interval];
  const last = (until ?? used.at(-1) ?? '').slice(0, length);
  const dates: string[] = [];
  for (const at = new Date((from ?? used[0] ?? '').slice(0, length)); at <= new Date(last);) {
    dates.push(dayOf(at.getTime()).slice(0, length));
    if (interval === 'day') at.setUTCDate(at.getUTCDate() + 1);
    else at.setUTCMonth(at.getUTCMonth() + (interval === 'year' ? 12 : 1));
  }
  return dates;
}
