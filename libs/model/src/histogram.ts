import type { Years } from './search.js';

const MAX_BARS = 12;

export interface CountedYears extends Years {
  count: number;
}

/** 1, 2, 5, 10, 20, 50 and so on: the narrowest that needs no more bars. */
function widthFor(from: number, until: number): number {
  for (let power = 1; ; power *= 10)
    for (const width of [power, 2 * power, 5 * power])
      if (Math.floor(until / width) - Math.floor(from / width) < MAX_BARS) return width;
}

/**
 * Bars over the years that the dates cover, inside `range`. A date counts in each bar that it overlaps, so a bar's
 * count is what a search for its years finds.
 */
export function histogramOf(dates: CountedYears[], range: Years): CountedYears[] {
  if (dates.length === 0) return [];
  const first = Math.max(
    dates.reduce((year, { from }) => Math.min(year, from), Infinity),
    range.from,
  );
  const last = Math.min(
    dates.reduce((year, { until }) => Math.max(year, until), -Infinity),
    range.until,
  );
  const width = widthFor(first, last);
  const bars: CountedYears[] = [];
  for (let start = Math.floor(first / width) * width; start <= last; start += width) {
    const from = Math.max(start, range.from);
    const until = Math.min(start + width - 1, range.until);
    const overlapping = dates.filter((date) => date.from <= until && date.until >= from);
    bars.push({ from, until, count: overlapping.reduce((sum, { count }) => sum + count, 0) });
  }
  return bars;
}
