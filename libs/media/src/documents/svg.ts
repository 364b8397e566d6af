import { escapeHtml } from '@scrinium/model';
import { SaxesParser } from 'saxes';
import sharp from 'sharp';
import type { Size } from '../facts.js';
import { undecodable } from '../undecodable.js';
import { MAX_SVG_BYTES } from './limits.js';
import { readWhole } from './read-whole.js';

const DROPPED = /(^|:)(script|foreignObject|include|metadata)$/;
/** What a drawing may refer to: its own parts, and pictures that it holds as pixels. */
const OWN = String.raw`#|data:image\/(?:png|jpe?g|gif|webp)[;,]`;
const OWN_LINK = new RegExp(String.raw`^\s*(?:${OWN})`, 'i');
const OUTSIDE_IN_CSS = new RegExp(String.raw`@import[^;]*|url\((?![\s"']*(?:${OWN}))[^)]*\)?`, 'gi');
const NAMESPACES = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' };

/** The drawing written anew, without its document type, entities, scripts and references to anything outside it. */
export function safeSvg(svg: string): string {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const open: string[] = [];
  let droppedAt = Infinity;
  let safe = '';
  const addText = (text: string): void => {
    if (open.length === 0 || open.length >= droppedAt) return;
    safe += escapeHtml(open.at(-1)?.endsWith('style') ? text.replace(OUTSIDE_IN_CSS, 'none') : text);
  };
  parser.on('error', ({ message }) => {
    // An entity stays as it is written. Illustrator names its namespaces by entities, hence `NAMESPACES`.
    if (!message.includes('undefined entity')) throw undecodable(`it is not well-formed XML: ${message}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.push(name) < droppedAt && DROPPED.test(name)) droppedAt = open.length;
    if (open.length >= droppedAt) return;
    const kept = Object.entries<string>({ ...attributes, ...(open.length === 1 && NAMESPACES) })
      .filter(([key, value]) => (/(^|:)href$/.test(key) ? OWN_LINK.test(value) : !/^(on|xml:base)/.test(key)))
      .map(([key, value]) => [key, key.startsWith('xmlns:') ? value.replace('&', 'urn:x:') : value] as const)
      .map(([key, value]) => ` ${key}="${escapeHtml(value.replace(OUTSIDE_IN_CSS, 'none'))}"`);
    safe += `<${name}${kept.join('')}>`;
  });
  parser.on('closetag', ({ name }) => {
    if (open.length < droppedAt) safe += `</${name}>`;
    if (open.length === droppedAt) droppedAt = Infinity;
    open.pop();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(svg).close();
  return safe;
}

/** Draws an SVG on white, as large as fits into `box`. */
export async function drawSvg(
  file: string,
  box: Size,
  format: 'png' | 'jpeg',
  target: string,
): Promise<void> {
  const { decodeMarkup } = await import('./html.js');
  // Given as bytes, it has no folder in which the renderer could look for other files.
  const svg = Buffer.from(safeSvg(decodeMarkup(await readWhole(file, MAX_SVG_BYTES))));
  // It is drawn at the size of the result, whatever size it states.
  await sharp(svg, { limitInputPixels: false })
    .resize(box.width, box.height, { fit: 'inside' })
    .flatten({ background: 'white' })
    .toFormat(format)
    .toFile(target);
}
