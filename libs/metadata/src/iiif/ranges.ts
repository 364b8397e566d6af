import type { ContentsEntry } from '@scrinium/model';
import { languageMap } from './description.js';

const flattened = (entries: ContentsEntry[]): ContentsEntry[] =>
  entries.flatMap((entry) => [entry, ...flattened(entry.items)]);

/**
 * A manifest's `structures`. An entry runs up to the next page on which another starts. `canvasOn` gives a page's
 * canvas, if the manifest has it; an entry that is left without any is left out.
 */
export function rangesOf(
  base: string,
  entries: ContentsEntry[],
  total: number,
  canvasOn: (page: number) => string | undefined,
): object[] {
  const all = flattened(entries);
  const numbers = new Map(all.map((entry, at) => [entry, at + 1]));
  const lastOn = new Map(all.map((entry) => [entry.page, entry]));

  const canvasesOf = (entry: ContentsEntry): object[] => {
    if (entry.items.some(({ page }) => page === entry.page)) return [];
    const pages = [entry.page];
    if (lastOn.get(entry.page) === entry)
      for (let page = entry.page + 1; page <= total && !lastOn.has(page); page++) pages.push(page);
    return pages.flatMap((page) => canvasOn(page) ?? []).map((id) => ({ id, type: 'Canvas' }));
  };
  const rangeOf = (entry: ContentsEntry): object[] => {
    const items = [...canvasesOf(entry), ...entry.items.flatMap(rangeOf)];
    const label = languageMap([{ value: entry.label }]);
    return items.length > 0
      ? [{ id: `${base}/range/${numbers.get(entry) ?? 0}`, type: 'Range', label, items }]
      : [];
  };
  return entries.flatMap(rangeOf);
}
