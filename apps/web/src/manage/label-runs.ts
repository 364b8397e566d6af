import type { PageLabel } from '../read/spreads';

/** Pages in a row whose labels count on from the first. */
export interface Run {
  from: number;
  to: number;
  label: string;
}

const NUMERALS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

function romanOf(number: number): string {
  const [letters, value] = NUMERALS.find(([, one]) => one <= number) ?? [];
  return letters && value ? letters + romanOf(number - value) : '';
}

function valueOf(roman: string): number {
  const [letters, value] = NUMERALS.find(([one]) => roman.startsWith(one)) ?? [];
  return letters && value ? value + valueOf(roman.slice(letters.length)) : 0;
}

/** Counts on 7, A-07, [iv], IX and 12r, 12v. Any other label stays as it is. */
export function labelAfter(label: string): string {
  if (/^\d+r$/.test(label)) return label.replace('r', 'v');
  if (/^\d+v$/.test(label)) return `${parseInt(label) + 1}r`;
  if (/\d/.test(label))
    return label.replace(/\d+(?=\D*$)/, (digits) => String(BigInt(digits) + 1n).padStart(digits.length, '0'));
  return label.replace(/(?<=^\[?)([mdclxvi]+|[MDCLXVI]+)(?=\]?$)/, (roman) => {
    const lower = roman.toLowerCase();
    if (romanOf(valueOf(lower)) !== lower) return roman;
    const next = romanOf(valueOf(lower) + 1);
    return roman === lower ? next : next.toUpperCase();
  });
}

export function runsOf(labels: PageLabel[]): Run[] {
  const runs: Run[] = [];
  let expected: PageLabel | undefined;
  for (const { page, label } of labels.toSorted((a, b) => a.page - b.page)) {
    const run = runs.at(-1);
    if (run && page === expected?.page && label === expected.label) run.to = page;
    else runs.push({ from: page, to: page, label });
    expected = { page: page + 1, label: labelAfter(label) };
  }
  return runs;
}

export function labelsOf(runs: Run[]): PageLabel[] {
  const labels: PageLabel[] = [];
  for (const { from, to, label: first } of runs)
    for (let page = from, label = first; page <= to; page++, label = labelAfter(label))
      labels.push({ page, label });
  return labels.sort((a, b) => a.page - b.page);
}
