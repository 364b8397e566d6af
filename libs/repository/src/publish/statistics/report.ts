import type { Sums } from '@scrinium/catalog';
import { addCounts, type Counts, type Interval, noCounts, yieldIfBusy } from '@scrinium/model';

const LABELS_AT_ONCE = 100;

export type DatedCounts = Counts & { date: string };
export type ObjectCounts = Counts & { pid: string; label: string };

export interface UseSummary extends Counts {
  /** In order, without the intervals in which nothing was used. */
  series: DatedCounts[];
  /** The most used objects. */
  top: ObjectCounts[];
}

/** Sums up the use of some of a report's objects. */
export type Slice = (by: Interval | 'pid') => Promise<Sums>;

export function addTo(sums: Sums, name: string, counts: Counts): void {
  sums.set(name, addCounts(sums.get(name) ?? noCounts(), counts));
}

const byUse = ([, a]: [string, Counts], [, b]: [string, Counts]): number =>
  b.views + b.downloads - a.views - a.downloads ||
  b.machineViews + b.machineDownloads - a.machineViews - a.machineDownloads;

/** The use of objects that the caller sees, in a period. It is read slice by slice, and never held whole. */
export class Report {
  constructor(
    private readonly slices: () => AsyncIterable<Slice> | Iterable<Slice>,
    private readonly labelsOf: (pids: string[]) => Promise<Map<string, string>>,
    /** For a page of a Book: the Book, which has its counts. */
    readonly countedFor?: string,
  ) {}

  async summary(interval: Interval, top = 0): Promise<UseSummary> {
    const byDate: Sums = new Map();
    let most: [string, Counts][] = [];
    for await (const slice of this.slices()) {
      for (const [date, counts] of await slice(interval)) addTo(byDate, date, counts);
      if (top > 0) most = [...most, ...(await slice('pid'))].sort(byUse).slice(0, top);
    }
    const series = [...byDate].map(([date, counts]) => ({ date, ...counts }));
    series.sort((a, b) => (a.date < b.date ? -1 : 1));
    return { ...series.reduce(addCounts, noCounts()), series, top: await this.labelled(most) };
  }

  /** All that were used, by PID. */
  async *objects(): AsyncGenerator<ObjectCounts> {
    for await (const slice of this.slices()) {
      const rest = [...(await slice('pid'))];
      while (rest.length > 0) yield* await this.labelled(rest.splice(0, LABELS_AT_ONCE));
    }
  }

  private async labelled(counts: [string, Counts][]): Promise<ObjectCounts[]> {
    if (counts.length === 0) return [];
    await yieldIfBusy();
    const labels = await this.labelsOf(counts.map(([pid]) => pid));
    return counts.map(([pid, own]) => ({ pid, label: labels.get(pid) ?? '', ...own }));
  }
}
