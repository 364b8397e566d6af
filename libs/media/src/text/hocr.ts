import type { Box, TextPart } from '@scrinium/model';
import type { Rectangle } from '../facts.js';
import { boxOf, type Line, pageAfter, pageOf } from './lines.js';
import { type Attributes, readMarkup } from './markup.js';

type Kind = 'page' | 'block' | 'line' | 'word' | undefined;

/** Tesseract gives a heading or a caption these classes in place of `ocr_line`. */
const LINE = /\bocrx?_(line|header|footer|caption|textfloat)\b/;

function kindOf(classes = ''): Kind {
  if (/\bocr_page\b/.test(classes)) return 'page';
  if (/\bocrx?_word\b/.test(classes)) return 'word';
  if (LINE.test(classes)) return 'line';
  return /\bocrx?_(par|carea|block)\b/.test(classes) ? 'block' : undefined;
}

function rectangleOf(title = ''): Rectangle {
  const numbers = /\bbbox((?:\s+-?[\d.]+){4})/.exec(title)?.[1]?.trim().split(/\s+/) ?? [];
  const [left = 0, top = 0, right = 0, bottom = 0] = numbers.map(Number);
  return { left, top, width: right - left, height: bottom - top };
}

export function readHocr(markup: AsyncIterable<string>): AsyncIterable<TextPart> {
  const opened: Kind[] = [];
  let number = 0;
  let page: Rectangle | undefined;
  let lines: Line[] = [];
  let lineBox: Box | undefined;
  let isInWord = false;
  /** Whether the last word is text that stood in a line by itself, and can go on. */
  let isLoose = false;

  const open = (name: string, { class: classes, title }: Attributes): void => {
    const kind = kindOf(classes);
    opened.push(kind);
    if (kind || name === 'br') isLoose = false;
    if (kind === 'page') {
      number = pageAfter(number, Number(/\bppageno\s+(\d+)/.exec(title ?? '')?.[1]) + 1);
      [page, lines, lineBox] = [rectangleOf(title), [[]], undefined];
    }
    if (!page) return;
    const { left, top, ...size } = rectangleOf(title);
    const box = boxOf({ left: left - page.left, top: top - page.top, ...size }, page);
    if (kind === 'word') {
      isInWord = true;
      lines.at(-1)?.push({ text: '', box: box ?? lineBox });
    } else if (kind === 'line' || kind === 'block') {
      lineBox = box;
      lines.push([]);
    } else if (name === 'br' && lines.at(-1)?.length) lines.push([]);
  };

  const text = (more: string): void => {
    const last = lines.at(-1)?.at(-1);
    if (last && (isInWord || isLoose)) last.text += more;
    else if (page && more.trim()) {
      isLoose = true;
      lines.at(-1)?.push({ text: more, box: lineBox });
    }
  };

  const close = (): TextPart | undefined => {
    const kind = opened.pop();
    if (kind) isLoose = false;
    if (kind === 'word') isInWord = false;
    if (kind !== 'page') return undefined;
    page = undefined;
    return pageOf(number, lines.splice(0));
  };
  return readMarkup(markup, 'html', { open, text, close });
}
