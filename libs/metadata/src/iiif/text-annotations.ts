import type { Box, TextPart, WordBox } from '@scrinium/model';
import { PRESENTATION_CONTEXT } from './manifest.js';
import { regionOf, type Size, textBody } from './targets.js';

export function boxAround(boxes: Box[]): Box {
  const x = boxes.reduce((least, box) => Math.min(least, box.x), 1);
  const y = boxes.reduce((least, box) => Math.min(least, box.y), 1);
  const w = boxes.reduce((most, box) => Math.max(most, box.x + box.w - x), 0);
  const h = boxes.reduce((most, box) => Math.max(most, box.y + box.h - y), 0);
  return { x, y, w, h };
}

/** Boxes in reading order, by the lines that they stand on. The halves of a broken word are on two. */
export function onLines<T extends Box>(boxes: T[], startsLine?: (box: T, before: T) => boolean): T[][] {
  const lines: T[][] = [];
  for (const box of boxes) {
    const before = lines.at(-1)?.at(-1);
    const isBeside = before && box.y < before.y + before.h * 0.75 && before.y < box.y + box.h * 0.75;
    if (before && isBeside && !startsLine?.(box, before)) lines.at(-1)?.push(box);
    else lines.push([box]);
  }
  return lines;
}

/** A page's text as an annotation page: line by line, or as a whole where it has no boxes. */
export function writeTextAnnotations(
  id: string,
  canvas: string,
  size: Size,
  part: TextPart | undefined,
): object {
  const { text = '', words = [] } = part ?? {};
  const followsBreak = (word: WordBox, before: WordBox) => text.slice(before.to, word.from).includes('\n');
  const lines = onLines(words, followsBreak).map((line) => ({
    value: text.slice(line[0]?.from, line.at(-1)?.to),
    target: regionOf(canvas, boxAround(line), size),
  }));
  if (lines.length === 0 && text) lines.push({ value: text, target: canvas });
  return {
    '@context': PRESENTATION_CONTEXT,
    id,
    type: 'AnnotationPage',
    items: lines.map(({ value, target }, at) => ({
      id: `${id}/${at + 1}`,
      type: 'Annotation',
      motivation: 'supplementing',
      body: textBody(value),
      target,
    })),
  };
}
