import { quoted, ScriniumError } from './errors.js';

const MAX_RANGES = 200;
const RANGE = /^\s*(\d{1,9})\s*(?:([-–])\s*(\d{1,9})?\s*)?$/;

/** The pages that a text such as `1-3,7,12-` names, each once and in the order of the work. Without a text, all. */
export function pagesInRanges(text: string | undefined, total: number): number[] {
  const parts = text?.split(',') ?? [];
  if (parts.length > MAX_RANGES) throw invalid(`takes at most ${MAX_RANGES} ranges`);
  const ranges = parts.map((part) => {
    const [, first, dash, last] = RANGE.exec(part) ?? [];
    const from = Number(first);
    const to = Number(dash ? (last ?? Math.max(total, from)) : first);
    if (!(from >= 1 && to >= from))
      throw invalid(`must be like 1-3,7 and count from 1, unlike ${quoted(part)}`);
    if (to > total) throw invalid(`names page ${to}, but there are ${total}`);
    return { from, to };
  });
  const all = Array.from({ length: total }, (_, at) => at + 1);
  return text === undefined
    ? all
    : all.filter((page) => ranges.some(({ from, to }) => page >= from && page <= to));
}

const invalid = (fault: string) => new ScriniumError('invalid-request', `"pages" ${fault}.`);
