import { messageOf, ScriniumError, writableText, yieldIfBusy } from '@scrinium/model';
import { SaxesParser } from 'saxes';
import {
  checkMetadataSize,
  type Decode,
  decodeText,
  markedEncoding,
  type MetadataLimits,
  textDecoder,
  tooDeep,
} from './decode.js';

export interface XmlElement {
  /** The local name, without a prefix. */
  name: string;
  namespace: string;
  /** The attributes by local name. Namespace declarations are left out. */
  attributes: Map<string, string>;
  children: XmlElement[];
  /** The text directly inside it. */
  text: string;
}

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const CHUNK_LENGTH = 16 * 1024;

/** Entities other than XML's own five are refused, so nothing is fetched or expanded. */
export function parseXml(bytes: Buffer, what: string, limits: MetadataLimits): XmlElement {
  const tree = treeBuilder(what, limits);
  tree.write(textOf(bytes, what, limits));
  return tree.close();
}

/** Like `parseXml`, for a document so long that other requests must get their turns meanwhile. */
export async function parseXmlYielding(
  bytes: Buffer,
  what: string,
  limits: MetadataLimits,
): Promise<XmlElement> {
  const tree = treeBuilder(what, limits);
  const text = textOf(bytes, what, limits);
  for (let from = 0; from < text.length; from += CHUNK_LENGTH) {
    await yieldIfBusy();
    tree.write(text.slice(from, from + CHUNK_LENGTH));
  }
  return tree.close();
}

/** Like `parseXml`, for a document with a long list. What `take` takes, once an element is whole, is left out of the tree. */
export async function parseXmlStream(
  chunks: AsyncIterable<Buffer>,
  what: string,
  limits: MetadataLimits,
  take: (element: XmlElement) => boolean,
): Promise<XmlElement> {
  const tree = treeBuilder(what, limits, take);
  let decode: Decode | undefined;
  let size = 0;
  for await (const chunk of chunks) {
    checkMetadataSize((size += chunk.length), what, limits);
    decode ??= textDecoder(encodingOfXml(chunk), what, 'malformed-xml');
    tree.write(decode(chunk));
  }
  tree.write(decode?.() ?? '');
  return tree.close();
}

function textOf(bytes: Buffer, what: string, limits: MetadataLimits): string {
  checkMetadataSize(bytes.length, what, limits);
  return decodeText(bytes, what, 'malformed-xml', declaredEncoding(bytes));
}

/** Takes a document's text in pieces. `close` gives its root. */
function treeBuilder(
  what: string,
  limits: MetadataLimits,
  take?: (element: XmlElement) => boolean,
): { write(text: string): void; close(): XmlElement } {
  const document = element('', '');
  const open = [document];
  const addText = (more: string): void => {
    const current = open.at(-1);
    if (current) current.text += more;
  };
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => {
    if (open.length > limits.metadataDepth) throw tooDeep(what, limits);
    const child = element(tag.local, tag.uri);
    for (const { local, uri, value } of Object.values(tag.attributes)) {
      if (uri !== XMLNS) child.attributes.set(local, value);
    }
    open.at(-1)?.children.push(child);
    open.push(child);
  });
  parser.on('closetag', () => {
    const closed = open.pop();
    if (closed && take?.(closed)) open.at(-1)?.children.pop();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', (error) => {
    const where = messageOf(error).replace(/^(\d+):(\d+):/, 'line $1, column $2:');
    const hint = where.includes('undefined entity')
      ? " Only XML's own five entities are read; write the characters out."
      : '';
    throw new ScriniumError('malformed-xml', `${what} cannot be read as XML: ${where}${hint}`);
  });
  return {
    write: (text) => void parser.write(text),
    close() {
      parser.close();
      return document.children[0] ?? document;
    },
  };
}

function element(name: string, namespace: string): XmlElement {
  return { name, namespace, attributes: new Map(), children: [], text: '' };
}

/** A document's encoding, from its first bytes. */
export function encodingOfXml(start: Buffer): string {
  return markedEncoding(start) ?? declaredEncoding(start) ?? 'utf-8';
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']/.exec(
    bytes.toString('latin1', 0, 200),
  )?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && /^utf-?16/i.test(declared) ? undefined : declared;
}

/** Escapes text for element content and for attribute values in double quotes. */
export function escapeXml(text: string): string {
  return writableText(text).replace(/[<>&"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
