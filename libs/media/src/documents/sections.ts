import { type TextPart, writableText } from '@scrinium/model';
import { MAX_TEXT_LENGTH } from '../text/parts-file.js';
import { MAX_SECTIONS } from './limits.js';

const LABEL_LENGTH = 500;

/** Ends the reading of a document whose text has reached its limit. What was read is kept. */
export class TextIsFull extends Error {}

export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Gathers the lines of a document into parts. */
export class Sections {
  readonly parts: TextPart[] = [];
  private current: TextPart | undefined;
  private length = 0;

  /** A section with a label is kept even if it stays empty, as a slide of pictures does. */
  begin(label = ''): void {
    const name = writableText(oneLine(label).slice(0, LABEL_LENGTH));
    this.current = name ? this.push({ text: '', label: name }) : undefined;
  }

  add(line: string): void {
    const text = writableText(line.slice(0, MAX_TEXT_LENGTH - this.length).trimEnd());
    if (text) {
      this.current ??= this.push({ text: '' });
      this.current.text += this.current.text ? `\n${text}` : text;
    }
    if ((this.length += text.length) >= MAX_TEXT_LENGTH) throw new TextIsFull();
  }

  private push(part: TextPart): TextPart {
    if (this.parts.length >= MAX_SECTIONS) throw new TextIsFull();
    this.parts.push(part);
    return part;
  }
}
