/** `views` and `downloads` are by people, `unique…` the same once in a session, and `machine…` by scripts. */
export const METRICS = [
  'views',
  'downloads',
  'uniqueViews',
  'uniqueDownloads',
  'machineViews',
  'machineDownloads',
] as const;
export type Metric = (typeof METRICS)[number];
export type Counts = Record<Metric, number>;

/** One object's use on one day, in UTC. */
export interface DailyCounts extends Counts {
  pid: string;
  day: string;
}

export const INTERVALS = ['day', 'month', 'year'] as const;
export type Interval = (typeof INTERVALS)[number];

/** How many characters of a day name the interval that it lies in. */
export const INTERVAL_LENGTHS: Record<Interval, number> = { day: 10, month: 7, year: 4 };

/** Both days are included. */
export interface Period {
  from?: string | undefined;
  until?: string | undefined;
}

export const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

export const noCounts = (): Counts => Object.fromEntries(METRICS.map((metric) => [metric, 0])) as Counts;

export function addCounts(sum: Counts, more: Counts): Counts {
  for (const metric of METRICS) sum[metric] += more[metric];
  return sum;
}
