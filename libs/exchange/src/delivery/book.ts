import type { DescriptiveRecord } from '@scrinium/metadata';
import { type Direction, quoted } from '@scrinium/model';
import type { DeliveredFile } from './files.js';
import type { DeliveryFinding } from './report.js';

export interface PlannedPage<File> {
  label?: string | undefined;
  /** How the delivery names it, for a page that lacks its scan. */
  name: string;
  /** Its scans, its texts and whatever else belongs to it. */
  files: File[];
  /** Those of its files that the METS does not give it. They only stand in for what it lacks. */
  unnamed?: File[] | undefined;
}

export interface PlannedEntry {
  label: string;
  /** From 1. */
  page: number;
  items: PlannedEntry[];
}

/** A checksum that the delivery states for a file. */
export interface StatedChecksum<File> {
  file: File;
  /** In lower case and without a dash, such as `sha256`. */
  algorithm: string;
  hex: string;
  /** The path of the METS or the list that states it. */
  source: string;
}

export interface PlannedBook<File> {
  pages: PlannedPage<File>[];
  /** Files that the METS gives to the book as a whole, such as its PDF. */
  own: File[];
  contents: PlannedEntry[];
  record?: DescriptiveRecord | undefined;
  label?: string | undefined;
  direction?: Direction | undefined;
  checksums: StatedChecksum<File>[];
  findings: DeliveryFinding[];
}

const OCR_ROLES = ['alto', 'hocr', 'page'];

/** What each of a page's files becomes. Of several scans or texts the largest is shown, and ALTO before hOCR and PAGE. */
export function partsOf<File extends DeliveredFile>(
  { files, unnamed = [] }: PlannedPage<File>,
  canShow: (scan: File) => boolean,
) {
  const bySize = files.toSorted((a, b) => b.size - a.size);
  const best = (fitting: File[]) => fitting.find((file) => !unnamed.includes(file)) ?? fitting[0];
  const scan = best(bySize.filter((file) => file.role === 'scan' && canShow(file)));
  const ocr = best(OCR_ROLES.flatMap((format) => bySize.filter(({ role }) => role === format)));
  const text = best(bySize.filter(({ role }) => role === 'text'));
  return { scan, ocr, text, renditions: files.filter((file) => ![scan, ocr, text].includes(file)) };
}

/** The last number in a name, and the name without it. */
export function numberIn(name: string): { series: string; number: number } | undefined {
  const match = /(?<!\d)\d{1,9}(?=\D*$)/.exec(name);
  if (!match) return undefined;
  return {
    series: `${name.slice(0, match.index)}#${name.slice(match.index + match[0].length)}`,
    number: Number(match[0]),
  };
}

/** Where the numbers in the pages' names jump. A page without a number can stand for one. */
export function gapsIn(names: string[], what: string): DeliveryFinding[] {
  const last = new Map<string, { name: string; number: number; unnumbered: number }>();
  const gaps: DeliveryFinding[] = [];
  let unnumbered = 0;
  for (const [at, name] of names.entries()) {
    const numbered = numberIn(name);
    if (!numbered) {
      unnumbered++;
      continue;
    }
    const before = last.get(numbered.series);
    if (before && numbered.number - before.number > 1 + unnumbered - before.unnumbered)
      gaps.push({
        kind: 'gap',
        refuses: false,
        page: at + 1,
        between: [before.name, name],
        detail: `The ${what} jump from ${quoted(before.name)} to ${quoted(name)}.`,
      });
    last.set(numbered.series, { name, number: numbered.number, unnumbered });
  }
  return gaps;
}
