import type { Element, XmlHandler } from './xml.js';

/** How an office format marks up running text. */
export interface Markup {
  blocks: ReadonlyMap<string, 'paragraph' | 'row' | 'cell'>;
  /** Empty elements that stand for a character. */
  characters: ReadonlyMap<string, string>;
  skips: (element: Element) => boolean;
  /** What this text in this element adds to its paragraph. */
  textOf: (text: string, parent: Element) => string;
  /** Whether it makes a heading of the paragraph that it is or is in, or else of the next. */
  marksHeading?: (element: Element) => boolean;
}

interface Block {
  kind: 'paragraph' | 'row' | 'cell';
  text: string;
  /** Notes and text boxes. They follow the paragraph that anchors them, so that its sentences stay whole. */
  asides: string[];
  isHeading: boolean;
}

/** Gives a line for each paragraph, and for each row of a table, with tabs between its cells. */
export function paragraphsOf(markup: Markup, onLine: (line: string, isHeading: boolean) => void): XmlHandler {
  const open: Block[] = [];
  let isHeadingNext = false;
  const append = (text: string): void => {
    const block = open.at(-1);
    if (block?.kind === 'paragraph') block.text += text;
  };
  const end = ({ kind, text, asides, isHeading }: Block): void => {
    const parent = open.at(-1);
    if (!parent) {
      onLine(text, isHeading && text.trim() !== '');
      for (const aside of asides) onLine(aside, false);
      return;
    }
    if (kind === 'cell') parent.text += `${text}\t`;
    else if (parent.kind !== 'cell') parent.asides.push(text);
    else if (text.trim()) parent.text += parent.text ? `\n${text.trimEnd()}` : text.trimEnd();
    for (const aside of asides) parent.asides.push(aside);
  };
  return {
    skips: markup.skips,
    open(element) {
      const kind = markup.blocks.get(element.name);
      if (kind) {
        open.push({ kind, text: '', asides: [], isHeading: isHeadingNext });
        isHeadingNext = false;
      }
      append(markup.characters.get(element.name) ?? '');
      if (!markup.marksHeading?.(element)) return;
      const block = open.at(-1);
      if (block) block.isHeading = true;
      else isHeadingNext = true;
    },
    text: (text, parent) => append(markup.textOf(text, parent)),
    close({ name }) {
      const block = markup.blocks.has(name) && open.pop();
      if (block) end(block);
    },
  };
}
