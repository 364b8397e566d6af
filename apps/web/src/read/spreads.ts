/** The pages that are shown together with this one. The first lies alone, like a cover. */
export function spreadOf(page: number, total: number, isDouble: boolean): number[] {
  if (!isDouble || page === 1) return [page];
  const even = page - (page % 2);
  return even < total ? [even, even + 1] : [even];
}

export interface PageLabel {
  page: number;
  label: string;
}

/** The page that typed text means: the one with this label, or else this number, or the nearest that there is. */
export function pageMeant(typed: string, total: number, labels: PageLabel[]): number | undefined {
  const text = typed.trim();
  const bare = (label: string) => label.toLowerCase().replace(/[[\]\s]/g, '');
  const labelled =
    labels.find(({ label }) => label === text) ?? labels.find(({ label }) => bare(label) === bare(text));
  if (text && labelled) return labelled.page;
  return /^\d+$/.test(text) ? Math.min(Math.max(Number(text), 1), total) : undefined;
}
