import type { TextPart } from '@scrinium/model';
import type { Rectangle, Size } from '../facts.js';
import { boxOf, type Line, pageAfter, pageOf, type Word } from './lines.js';
import { type Attributes, readMarkup } from './markup.js';

/** Together they fill a page that does not state its size. */
const AREAS = ['PrintSpace', 'RightMargin', 'BottomMargin'];

function rectangleOf({ HPOS, VPOS, WIDTH, HEIGHT }: Attributes): Rectangle {
  return { left: Number(HPOS), top: Number(VPOS), width: Number(WIDTH), height: Number(HEIGHT) };
}

/** ALTO 1 to 4. A page and its words are in one unit, whichever that is. */
export function readAlto(markup: AsyncIterable<string>): AsyncIterable<TextPart> {
  let number = 0;
  let stated: Size = { width: 0, height: 0 };
  let filled = stated;
  let lines: (Omit<Word, 'box'> & { place: Rectangle })[][] = [];
  let line: Rectangle | undefined;

  const open = (name: string, attributes: Attributes): void => {
    const own = rectangleOf(attributes);
    if (name === 'Page') {
      number = pageAfter(number, Number(attributes.PHYSICAL_IMG_NR));
      [stated, filled, lines] = [own, { width: 0, height: 0 }, []];
    } else if (AREAS.includes(name)) {
      filled = {
        width: Math.max(filled.width, own.left + own.width || 0),
        height: Math.max(filled.height, own.top + own.height || 0),
      };
    } else if (name === 'TextBlock') lines.push([]);
    else if (name === 'TextLine') {
      line = own;
      lines.push([]);
    } else if (name === 'String') {
      lines.at(-1)?.push({
        text: attributes.CONTENT ?? '',
        place: own.width > 0 && own.height > 0 ? own : (line ?? own),
        whole: attributes.SUBS_TYPE === 'HypPart1' ? attributes.SUBS_CONTENT : undefined,
        isSecondHalf: attributes.SUBS_TYPE === 'HypPart2',
      });
    } else if (name === 'HYP') {
      const last = lines.at(-1)?.at(-1);
      if (last && !last.whole && /\p{L}\p{M}*$/u.test(last.text)) last.text += '-';
    }
  };

  const close = (name: string): TextPart | undefined => {
    if (name !== 'Page') return undefined;
    const size = stated.width > 0 && stated.height > 0 ? stated : filled;
    return pageOf(
      number,
      lines.map((words): Line => words.map(({ place, ...word }) => ({ ...word, box: boxOf(place, size) }))),
    );
  };
  return readMarkup(markup, 'xml', { open, close });
}
