import type { TextPart } from '@scrinium/model';
import { type Line, pageOf } from './lines.js';
import { type Attributes, readMarkup } from './markup.js';

/** A word whose top is further from that of the word before, in pixels, begins a line. */
const SAME_LINE = 10;

/** The OCRTEXT of PHAIDRA's older books. Its words get no boxes, as those are fractions of a page whose size is not known. */
export function readOcrText(markup: AsyncIterable<string>): AsyncIterable<TextPart> {
  let number = 0;
  let lines: Line[] = [];
  let top = NaN;

  const open = (name: string, { word = '', y1 }: Attributes): void => {
    if (name === 'page') lines = [];
    if (name !== 'ocrword') return;
    if (lines.length === 0 || Math.abs(Number(y1) - top) > SAME_LINE) lines.push([]);
    top = Number(y1);
    lines.at(-1)?.push({ text: word, box: undefined });
  };
  const close = (name: string) => (name === 'page' ? pageOf(++number, lines) : undefined);
  return readMarkup(markup, 'xml', { open, close });
}
