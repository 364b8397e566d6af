// Reads and edits a JSON object so that nothing else in it changes: no key's text, and no number's digits.
import { isRecord } from '@scrinium/model';
import jsonc from 'jsonc-parser';
import { decodeText } from './decode.js';

/** A number that JavaScript would round, or write in another way. */
class WrittenNumber extends Number {
  constructor(readonly source: string) {
    super(source);
  }
}

const sourceOf = ({ offset, length }: jsonc.Node, text: string): string =>
  text.slice(offset, offset + length);

function membersOf(object: jsonc.Node | undefined): Map<string, jsonc.Node> {
  const members = new Map<string, jsonc.Node>();
  for (const { children: [key, value] = [] } of object?.children ?? [])
    if (key && value) members.set(String(key.value), value);
  return members;
}

function valueOf(node: jsonc.Node, text: string): unknown {
  if (node.type === 'array') return node.children?.map((child) => valueOf(child, text));
  if (node.type === 'object')
    return Object.fromEntries([...membersOf(node)].map(([key, child]) => [key, valueOf(child, text)]));
  const isRewritten = node.type === 'number' && String(node.value) !== sourceOf(node, text);
  return isRewritten ? new WrittenNumber(sourceOf(node, text)) : node.value;
}

function enclosed(brackets: '[]' | '{}', lines: string[], indent: string): string {
  if (lines.length === 0) return brackets;
  return `${brackets.charAt(0)}\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}${brackets.charAt(1)}`;
}

function written(value: unknown, indent: string): string {
  const inner = `${indent}  `;
  if (value instanceof WrittenNumber) return value.source;
  if (Array.isArray(value))
    return enclosed(
      '[]',
      value.map((item) => written(item, inner)),
      indent,
    );
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return enclosed(
    '{}',
    members.map(([key, member]) => `${JSON.stringify(key)}: ${written(member, inner)}`),
    indent,
  );
}

/** A valid JSON object, with each number as it was written. Such a number is an instance of `Number`. */
export function parseExactly(bytes: Buffer): Record<string, unknown> {
  const text = decodeText(bytes, 'The JSON', 'malformed-json');
  const root = jsonc.parseTree(text);
  return (root ? valueOf(root, text) : {}) as Record<string, unknown>;
}

/** Each member of a valid JSON object, exactly as it was written. */
export function jsonParts(bytes: Buffer): Map<string, Buffer> {
  const text = decodeText(bytes, 'The JSON', 'malformed-json');
  const members = [...membersOf(jsonc.parseTree(text))];
  return new Map(members.map(([key, node]) => [key, Buffer.from(sourceOf(node, text))]));
}

/** A part of valid JSON, exactly as it was written: parsing and writing it again would round large numbers. */
export function jsonPart(bytes: Buffer, path: string[]): Buffer | undefined {
  const text = decodeText(bytes, 'The JSON', 'malformed-json');
  const root = jsonc.parseTree(text);
  const node = root && jsonc.findNodeAtLocation(root, path);
  return node && Buffer.from(sourceOf(node, text));
}

/** Lets `edit` change a valid JSON object in place. Gives the same bytes if it has changed nothing. */
export async function editJson(
  bytes: Buffer,
  edit: (object: Record<string, unknown>) => Promise<void> | void,
): Promise<Buffer> {
  const text = decodeText(bytes, 'The JSON', 'malformed-json');
  const members = membersOf(jsonc.parseTree(text));
  const object = Object.fromEntries([...members].map(([key, node]) => [key, valueOf(node, text)]));
  await edit(object);
  let isChanged = Object.keys(object).length !== members.size;
  const lines = Object.entries(object).map(([key, value]) => {
    const old = members.get(key);
    const fresh = written(value, '  ');
    const isSame = old !== undefined && written(valueOf(old, text), '  ') === fresh;
    isChanged ||= !isSame;
    return `${JSON.stringify(key)}: ${isSame ? sourceOf(old, text) : fresh}`;
  });
  return isChanged ? Buffer.from(`${enclosed('{}', lines, '')}\n`) : bytes;
}
