import type { Box, Span, WordBox } from '@scrinium/model';

/** What is laid over one box of a page. */
export interface Piece extends Box {
  word: string;
  /** What stands between it and the next, so that copied text keeps its spaces and lines. */
  gap: string;
}

const SOFT_HYPHEN = '\u00AD';

/** Every character of the text is in at most one piece, so a broken word is shared out between its two boxes. */
export function piecesOf(text: string, words: WordBox[]): Piece[] {
  let taken = 0;
  return words.map((box, at) => {
    const next = words[at + 1];
    const from = Math.max(box.from, taken);
    const to = next && next.from < box.to ? breakIn(text, { ...box, from }, next) : box.to;
    taken = Math.max(next?.from ?? text.length, to);
    const { x, y, w, h } = box;
    return { x, y, w, h, word: text.slice(from, to).replaceAll(SOFT_HYPHEN, ''), gap: text.slice(to, taken) };
  });
}

function breakIn(text: string, { from, to, w }: WordBox, next: Box): number {
  const marked = text.slice(from, to).indexOf(SOFT_HYPHEN);
  return from + (marked >= 0 ? marked + 1 : Math.round(((to - from) * w) / (w + next.w || 1)));
}

/** Cuts a text at its marks, which are in order. One that overlaps the one before it is left out. */
export function stretchesOf<Mark extends Span>(text: string, marks: Mark[]): { text: string; mark?: Mark }[] {
  let taken = 0;
  const stretches = marks.flatMap((mark) => {
    if (mark.from < taken) return [];
    const before = text.slice(taken, mark.from);
    taken = mark.to;
    return [{ text: before }, { text: text.slice(mark.from, mark.to), mark }];
  });
  return [...stretches, { text: text.slice(taken) }];
}
