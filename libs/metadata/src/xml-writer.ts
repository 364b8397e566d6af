import { escapeXml } from './xml.js';

export interface XmlNode {
  name: string;
  content: string | (XmlNode | undefined)[] | undefined;
  attributes: Record<string, string>;
}

/** An element whose content is undefined is left out. */
export function tag(
  name: string,
  content: XmlNode['content'],
  attributes: XmlNode['attributes'] = {},
): XmlNode {
  return { name, content, attributes };
}

/** `declarations` is written into the root's tag as it is. */
export function xmlDocument(root: XmlNode, declarations: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${write(root, '', ` ${declarations}`)}`;
}

function write({ name, content, attributes }: XmlNode, indent: string, declarations = ''): string {
  if (content === undefined) return '';
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
  const inner =
    typeof content === 'string'
      ? escapeXml(content)
      : `\n${content.map((child) => (child ? write(child, `${indent}  `) : '')).join('')}${indent}`;
  return `${indent}<${name}${declarations}${written.join('')}>${inner}</${name}>\n`;
}
