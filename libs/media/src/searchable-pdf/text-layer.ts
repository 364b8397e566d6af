// Lays a page's words over its picture, as PDF operators.
import {
  type Box,
  hasRightToLeftLetter,
  RIGHT_TO_LEFT_BLOCKS,
  startsRightToLeft,
  type TextPart,
  type WordBox,
  yieldIfBusy,
} from '@scrinium/model';
import type { Size } from '../facts.js';
import { METRICS } from './blank-font.js';
import type { TextFont } from './text-font.js';

export const FONT_KEY = 'Text';

/** Of text that has no boxes. */
const MAX_LOOSE_LENGTH = 100_000;
const LOOSE = { margin: 0.05, columns: 100, rows: 60 };
/** Numbers and Latin letters keep their order within a word that runs from right to left. */
const RUNS = new RegExp(String.raw`(?:\p{N}+(?:[.,:]\p{N}+)*|(?![${RIGHT_TO_LEFT_BLOCKS}])\p{L})+|.`, 'gsu');
const STANDS_IN_COLUMNS = /^[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Hang}]{2}/u;

interface Word extends Box {
  text: string;
  hasSpaceAfter: boolean;
}

/** The operators count from the page's top left corner, as pdfkit does. */
export async function textLayer(part: TextPart, page: Size, font: TextFont): Promise<string> {
  const operators: string[] = [];
  const lines = part.words?.length ? linesOf(part.text, part.words) : looseLines(part.text);
  for (const line of lines) {
    await yieldIfBusy();
    for (const word of levelled(line)) operators.push(operatorsOf(word, page, font));
  }
  return `BT 3 Tr /${FONT_KEY} 1 Tf\n${operators.join('\n')}\nET`;
}

function* linesOf(text: string, boxes: WordBox[]): Generator<Word[]> {
  let line: Word[] = [];
  for (const [at, { from, to, ...box }] of boxes.entries()) {
    const next = boxes[at + 1];
    const gap = text.slice(to, next?.from ?? to);
    const hasSpaceAfter = /\s/.test(gap);
    const word = text.slice(from, to).replace(/[\u00AD\p{Cc}]/gu, '');
    // Readers of PDF join a word that ends its line with a hyphen.
    const isBroken =
      next !== undefined && !hasSpaceAfter && isBelow(next, box) && !STANDS_IN_COLUMNS.test(word);
    if (word) line.push({ ...box, text: isBroken && !word.endsWith('-') ? `${word}-` : word, hasSpaceAfter });
    if (next && !isBroken && !gap.includes('\n')) continue;
    yield line;
    line = [];
  }
}

const isBelow = (one: Box, other: Box): boolean => one.y + one.h / 2 > other.y + other.h;

/** A transcription without boxes is spread down the page, so that a search still finds the page. */
function* looseLines(text: string): Generator<Word[]> {
  const { margin, columns } = LOOSE;
  const row = new RegExp(String.raw`\S.{0,${columns - 1}}(?=\s|$)|\S{1,${columns}}`, 'gu');
  const rows = text.slice(0, MAX_LOOSE_LENGTH).toWellFormed().match(row) ?? [];
  const h = (1 - 2 * margin) / Math.max(rows.length, LOOSE.rows);
  const w = (1 - 2 * margin) / columns;
  for (const [at, one] of rows.entries()) {
    const isMirrored = startsRightToLeft(one);
    yield [...one.matchAll(/\S+/g)].map(({ 0: word, index }) => ({
      text: word,
      hasSpaceAfter: true,
      x: margin + w * (isMirrored ? one.length - index - word.length : index),
      y: margin + at * h,
      w: w * word.length,
      h,
    }));
  }
}

/** Words that differ in size or baseline are taken for separate lines, and a phrase is then not found. */
function levelled(line: Word[]): Word[] {
  const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
  const top = -median(line.map(({ y }) => -y));
  const bottom = median(line.map(({ y, h }) => y + h));
  const height = bottom - top;
  const isOnLine = ({ y, h }: Box) =>
    h < 2 * height && Math.abs(y + h / 2 - (top + bottom) / 2) < 0.7 * height;
  return line.map((word) => (isOnLine(word) ? { ...word, y: top, h: height } : word));
}

function operatorsOf({ text, hasSpaceAfter, ...box }: Word, page: Size, font: TextFont): string {
  const left = box.x * page.width;
  const top = box.y * page.height;
  const width = box.w * page.width;
  const height = box.h * page.height;
  // A PDF holds letters in the order in which they stand, and its readers turn them round again.
  const isMirrored = hasRightToLeftLetter(text);
  const characters = Array.from(isMirrored ? (text.match(RUNS) ?? []).reverse().join('') : text);
  const length = (characters.length * METRICS.width) / 1000;
  const rise = -METRICS.descent / 1000;
  const isColumn = height > 1.5 * width && STANDS_IN_COLUMNS.test(text);
  const space = hasSpaceAfter ? [' '] : [];
  // The space follows the word in reading order, outside its box.
  const lead = isMirrored ? (space.length * width) / characters.length : 0;
  const matrix = isColumn
    ? [0, height / length, width, 0, left + rise * width, top]
    : [width / length, 0, 0, -height, left - lead, top + (1 - rise) * height];
  const shown = font.encode(isMirrored ? [...space, ...characters] : [...characters, ...space]);
  return `${matrix.map((value) => Number(value.toFixed(3))).join(' ')} Tm ${shown} Tj`;
}
