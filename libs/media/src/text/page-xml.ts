// PAGE, the format of PRImA, OCR-D and Transkribus.
import type { TextPart } from '@scrinium/model';
import type { Rectangle, Size } from '../facts.js';
import { around, boxOf, type Line, pageOf } from './lines.js';
import { type Attributes, readMarkup } from './markup.js';

const ELEMENTS = ['TextRegion', 'TableCell', 'TextLine', 'Word', 'Glyph'];

/** A region, a line, a word or a glyph. */
interface Element {
  name: string;
  id: string | undefined;
  points: { x: number; y: number }[];
  /** Its readings. The one with the lowest index is the best. */
  readings: { index: number; text: string }[];
  children: Element[];
}

const textOf = ({ readings }: Element): string =>
  readings.toSorted((a, b) => a.index - b.index)[0]?.text ?? '';
const rectangleOf = ({ points }: Element): Rectangle => around(points);

function linesOf(region: Element, size: Size): Line[] {
  const wordOf = (element: Element, text = textOf(element)) => ({
    text,
    box: boxOf(rectangleOf(element), size),
  });
  const lines = region.children.filter(({ name }) => name === 'TextLine');
  // Files do not keep their lines in reading order. Lines that run downward are left as they are.
  const places = new Map(lines.map((line) => [line, rectangleOf(line)]));
  const middleOf = (line: Element) => (places.get(line)?.top ?? 0) + (places.get(line)?.height ?? 0) / 2;
  const level = [...places.values()].filter(({ width, height }) => width > height);
  if (2 * level.length > lines.length) lines.sort((a, b) => middleOf(a) - middleOf(b) || 0);
  const read = lines.map((line) => {
    const words = line.children.map((word) => wordOf(word)).filter(({ text }) => text.trim());
    return words.length > 0 ? words : [wordOf(line)];
  });
  const hasText = read.some((line) => line.some(({ text }) => text.trim()));
  if (hasText || region.children.length > lines.length) return read;
  return textOf(region)
    .split('\n')
    .map((text) => [wordOf(region, text)]);
}

export function readPageXml(markup: AsyncIterable<string>): AsyncIterable<TextPart> {
  let size: Size = { width: 0, height: 0 };
  const regions: Element[] = [];
  const opened: Element[] = [];
  const order: { id: string | undefined; index: number; group: number }[] = [];
  let group = 0;
  let isInText = false;

  const open = (name: string, attributes: Attributes): void => {
    const current = opened.at(-1);
    if (name === 'Page')
      size = { width: Number(attributes.imageWidth), height: Number(attributes.imageHeight) };
    else if (ELEMENTS.includes(name)) {
      const element = { name, id: attributes.id, points: [], readings: [], children: [] };
      current?.children.push(element);
      opened.push(element);
      if (name === 'TextRegion' || name === 'TableCell') regions.push(element);
    } else if (name.startsWith('RegionRef'))
      order.push({ id: attributes.regionRef, index: Number(attributes.index) || 0, group });
    else if (/^(Un)?[oO]rderedGroup/.test(name)) group++;
    else if (name === 'Coords' && current?.points.length === 0)
      for (const [, x, y] of (attributes.points ?? '').matchAll(/(-?[\d.]+),(-?[\d.]+)/g))
        current.points.push({ x: Number(x), y: Number(y) });
    else if (name === 'Point') current?.points.push({ x: Number(attributes.x), y: Number(attributes.y) });
    else if (name === 'TextEquiv') current?.readings.push({ index: Number(attributes.index) || 0, text: '' });
    isInText = name === 'Unicode';
  };

  const text = (more: string): void => {
    const reading = opened.at(-1)?.readings.at(-1);
    if (reading && isInText) reading.text += more;
  };

  const close = (name: string): TextPart | undefined => {
    isInText = false;
    if (ELEMENTS.includes(name)) opened.pop();
    if (name !== 'PcGts') return undefined;
    order.sort((a, b) => a.group - b.group || a.index - b.index);
    const places = new Map(order.map(({ id }, at) => [id, at]));
    const placeOf = ({ id }: Element) => places.get(id) ?? order.length;
    regions.sort((a, b) => placeOf(a) - placeOf(b));
    return pageOf(
      1,
      regions.flatMap((region) => [[], ...linesOf(region, size)]),
    );
  };
  return readMarkup(markup, 'xml', { open, text, close });
}
