import { about, api } from '../api/client';
import { queryClient } from '../api/queries';
import type { Part } from '../forms/editor';
import { type Fault, faultIf, required, under } from '../forms/form';
import { t } from '../language/messages';
import { type Entry, readContents } from '../read/contents';
import { windowQuery } from '../read/work';
import { labelsOf, type Run, runsOf } from './label-runs';

export type EntryRow = Record<'label' | 'page' | 'level', string>;
export type RunRow = Record<keyof Run, string>;

export interface Values {
  direction: Stored['direction'];
  /** Each entry is a part of the last one before it that has a lower level. */
  entries: EntryRow[];
  runs: RunRow[];
}

async function load(pid: string) {
  const [contents, { total }] = await Promise.all([
    readContents(pid),
    queryClient.query({ ...windowQuery(pid, 0), staleTime: 0 }),
  ]);
  return { ...contents, total };
}
export type Stored = Awaited<ReturnType<typeof load>>;

const rowsOf = (entries: Entry[], level = 1): EntryRow[] =>
  entries.flatMap(({ label, page, items }) => [
    { label, page: String(page), level: String(level) },
    ...rowsOf(items, level + 1),
  ]);

function treeOf(rows: EntryRow[]): Entry[] {
  const top: Entry[] = [];
  const lists = [top];
  for (const { label, page, level } of rows) {
    const items: Entry[] = [];
    lists[Number(level) - 1]?.push({ label: label.trim(), page: Number(page), items });
    lists[Number(level)] = items;
  }
  return top;
}

export const runOf = ({ from, to, label }: RunRow): Run => ({
  from: Number(from),
  to: Number(to),
  label: label.trim(),
});

const rangeFaults = (name: string, text: string, least: number, most: number): Fault[] =>
  faultIf(
    !(/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most),
    name,
    t('contents.range', { least, most }),
  );

function entryFaults(row: EntryRow, above: EntryRow | undefined, total: number): Fault[] {
  return [
    ...required(row, 'label'),
    ...rangeFaults('page', row.page, 1, total),
    ...rangeFaults('level', row.level, 1, (Number(above?.level) || 0) + 1),
  ];
}

export function runFaults(row: RunRow, earlier: RunRow[], total: number): Fault[] {
  const { from, to } = runOf(row);
  const overlaps = earlier.some((other) => Number(other.from) <= to && from <= Number(other.to));
  return [
    ...rangeFaults('from', row.from, 1, total),
    ...rangeFaults('to', row.to, Math.min(from || 1, total), total),
    ...faultIf(overlaps, 'from', t('contents.overlap')),
    ...required(row, 'label'),
  ];
}

export const partOf = (pid: string, total = 0): Part<Stored, Values> => ({
  load: () => load(pid),
  valuesOf: ({ direction, items, pageLabels }) => ({
    direction,
    entries: rowsOf(items),
    runs: runsOf(pageLabels).map(({ from, to, label }) => ({ from: String(from), to: String(to), label })),
  }),
  check: ({ entries, runs }) => [
    ...entries.flatMap((row, at) => under(`entries.${at}`, entryFaults(row, entries[at - 1], total))),
    ...runs.flatMap((row, at) => under(`runs.${at}`, runFaults(row, runs.slice(0, at), total))),
  ],
  write: ({ direction, entries, runs }, _before, { tag }) =>
    api.PUT('/api/v1/objects/{pid}/contents', {
      ...about(pid, tag),
      body: { direction, items: treeOf(entries), pageLabels: labelsOf(runs.map(runOf)) },
    }),
});
