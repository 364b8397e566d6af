// Makes a page's text of the lines that OCR or a PDF has on it.
import type { Box, TextPart, WordBox } from '@scrinium/model';
import type { Rectangle, Size } from '../facts.js';

/** Further words of a page are kept without their boxes. */
const MAX_BOXES = 50_000;
const DIRECTION_MARKS = /[\u200E\u200F\u202A-\u202E\u2066-\u2069]/g;
/** A box is in so many parts of its page's sides. */
export const BOX_PRECISION = 100_000;

export interface Word {
  text: string;
  box: Box | undefined;
  /** Whether no space stands before it, as between Chinese characters. */
  isGlued?: boolean;
  /** Where the file says that print has broken a word: the whole word, on its first half. */
  whole?: string | undefined;
  isSecondHalf?: boolean;
}

/** An empty line parts two blocks. */
export type Line = Word[];

/** Undefined where the rectangle or the page has no size, or the one is outside the other. */
export function boxOf({ left, top, width, height }: Rectangle, page: Size): Box | undefined {
  const fraction = (value: number, whole: number) =>
    Math.round(Math.min(Math.max(value / whole, 0), 1) * BOX_PRECISION);
  const x = fraction(left, page.width);
  const y = fraction(top, page.height);
  const w = fraction(left + width, page.width) - x;
  const h = fraction(top + height, page.height) - y;
  if (!(page.width > 0 && page.height > 0 && w > 0 && h > 0)) return undefined;
  return { x: x / BOX_PRECISION, y: y / BOX_PRECISION, w: w / BOX_PRECISION, h: h / BOX_PRECISION };
}

export function around(points: { x: number; y: number }[]): Rectangle {
  const left = points.reduce((least, { x }) => Math.min(least, x), Infinity);
  const top = points.reduce((least, { y }) => Math.min(least, y), Infinity);
  const right = points.reduce((most, { x }) => Math.max(most, x), -Infinity);
  const bottom = points.reduce((most, { y }) => Math.max(most, y), -Infinity);
  return { left, top, width: right - left, height: bottom - top };
}

/** A page's number is the one that its file states, unless that would not follow the page before. */
export const pageAfter = (before: number, stated: number): number =>
  Number.isSafeInteger(stated) && stated > before ? stated : before + 1;

const cleaned = (text: string): string => text.replace(DIRECTION_MARKS, '').replace(/\s+/g, ' ').trim();

export function pageOf(page: number, lines: Line[]): TextPart {
  let text = '';
  const words: WordBox[] = [];
  const add = (separator: string, more: string, box: Box | undefined) => {
    text += text ? separator + more : more;
    if (box && more && words.length < MAX_BOXES)
      words.push({ from: text.length - more.length, to: text.length, ...box });
  };
  const filled = lines.map((line) =>
    line.map((word) => ({ ...word, text: cleaned(word.text) })).filter((word) => word.text !== ''),
  );
  let lineBreak = '\n';
  for (const [at, line] of filled.entries()) {
    for (const [place, word] of line.entries()) {
      const separator = place === 0 ? lineBreak : word.isGlued ? '' : ' ';
      const whole = cleaned(word.whole ?? '');
      if (whole) {
        const next = filled.slice(at + 1, at + 3).find(({ length }) => length > 0);
        // A speck in the margin can stand before it as a word.
        const half = next?.findIndex(({ isSecondHalf }) => isSecondHalf) ?? -1;
        const [second] = half === -1 ? [] : (next?.splice(half, 1) ?? []);
        const cut = second ? Math.min(word.text.replace(/\P{L}+$/u, '').length, whole.length - 1) : Infinity;
        add(separator, whole.slice(0, cut), word.box);
        if (second) add('', whole.slice(cut) + signsAfter(second.text, whole), second.box);
      } else add(separator, word.text, word.box);
    }
    lineBreak = lines[at]?.length === 0 ? '\n\n' : '\n';
  }
  return { page, text, words };
}

/** The punctuation that ends a word's second half, and that the whole word lacks. */
function signsAfter(half: string, whole: string): string {
  const signs = /\p{P}{1,5}$/u.exec(half)?.[0] ?? '';
  return whole.endsWith(signs) ? '' : signs;
}
