import { quoted } from '@scrinium/model';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { markedEncoding } from '../text/unicode.js';
import { undecodable } from '../undecodable.js';
import type { Zip } from './zip.js';

const MAX_DEPTH = 500;

/** Names are without their prefixes. Where that makes two attributes one, the one with a prefix counts. */
export interface Element {
  name: string;
  prefix: string;
  attributes: Record<string, string | undefined>;
}

export interface XmlHandler {
  /** Elements that are passed over, with all that they hold. */
  skips?: (element: Element) => boolean;
  open?: (element: Element) => void;
  text?: (text: string, parent: Element) => void;
  close?: (element: Element) => void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function elementOf(name: string, given: Record<string, string>): Element {
  const attributes = { ...given };
  for (const [key, value] of Object.entries(given)) if (key.includes(':')) attributes[localName(key)] = value;
  return { name: localName(name), prefix: name.slice(0, Math.max(name.indexOf(':'), 0)), attributes };
}

/** Streams an XML file of a ZIP through `handler`. No entity of the file's own is expanded. */
export async function readXml(zip: Zip, file: string, handler: XmlHandler): Promise<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const open: Element[] = [];
  let skippedAt = Infinity;
  const onText = (text: string): void => {
    const parent = open.at(-1);
    if (parent && open.length < skippedAt) handler.text?.(text, parent);
  };
  parser.on('error', ({ message }) => {
    throw undecodable(`its part ${quoted(file)} is not well-formed XML: ${message}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = elementOf(name, attributes);
    if (open.push(element) > MAX_DEPTH) throw undecodable(`its XML nests more than ${MAX_DEPTH} deep`);
    if (open.length > skippedAt) return;
    if (handler.skips?.(element)) skippedAt = open.length;
    else handler.open?.(element);
  });
  parser.on('closetag', () => {
    const depth = open.length;
    const element = open.pop();
    if (depth === skippedAt) skippedAt = Infinity;
    else if (element && depth < skippedAt) handler.close?.(element);
  });
  parser.on('text', onText);
  parser.on('cdata', onText);
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  for await (const chunk of (await zip.open(file)) as AsyncIterable<Buffer>) {
    decoder ??= iconv.getDecoder(markedEncoding(chunk) ?? 'utf-8');
    parser.write(decoder.write(chunk));
  }
  if (decoder) parser.close();
}

/** The elements of these names in a small file, each with the text directly in it. None if the file is missing. */
export async function elementsIn(
  zip: Zip,
  file: string,
  ...names: string[]
): Promise<(Element & { text: string })[]> {
  const found: (Element & { text: string })[] = [];
  if (!zip.has(file)) return found;
  await readXml(zip, file, {
    open: (element) => names.includes(element.name) && found.push({ ...element, text: '' }),
    text: (text, { name }) => {
      const last = found.at(-1);
      if (last?.name === name) last.text += text;
    },
  });
  return found;
}
