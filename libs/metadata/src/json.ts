import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { KeyedMutex, messageOf, ScriniumError, yieldToIo } from '@scrinium/model';
import jsonc from 'jsonc-parser';
import { checkMetadataSize, decodeText, type MetadataLimits, tooDeep } from './decode.js';

/** Above this, `JSON.parse` can hold the event loop for a noticeable time. */
const LARGE_BYTES = 1024 * 1024;
const PARSER = `const { parentPort, workerData } = require('node:worker_threads');
parentPort.postMessage(JSON.parse(workerData));`;
const parserThread = new KeyedMutex();

export function parseJson(bytes: Buffer, what: string, limits: MetadataLimits): unknown {
  const text = textWithin(bytes, what, limits);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw malformed(what, error);
  }
}

/** Like `parseJson`, but a large text is parsed in a thread, one at a time. */
export async function parseJsonYielding(
  bytes: Buffer,
  what: string,
  limits: MetadataLimits,
): Promise<unknown> {
  if (bytes.length <= LARGE_BYTES) return parseJson(bytes, what, limits);
  return parserThread.run(['parse'], async () => {
    const workerData = textWithin(bytes, what, limits);
    const worker = new Worker(PARSER, { eval: true, workerData, execArgv: [] });
    const message: unknown[] = await once(worker, 'message').catch((error: unknown) => {
      throw (error as Error).name === 'SyntaxError' ? malformed(what, error) : error;
    });
    await yieldToIo();
    return message[0];
  });
}

function textWithin(bytes: Buffer, what: string, limits: MetadataLimits): string {
  checkMetadataSize(bytes.length, what, limits);
  const text = decodeText(bytes, what, 'malformed-json');
  if (depthOf(text) > limits.metadataDepth) throw tooDeep(what, limits);
  return text;
}

const malformed = (what: string, error: unknown): ScriniumError =>
  new ScriniumError('malformed-json', `${what} is not valid JSON: ${messageOf(error)}`);

/** A part of valid JSON, exactly as it was written: parsing and writing it again would round large numbers. */
export function jsonPart(bytes: Buffer, path: string[]): Buffer | undefined {
  const text = decodeText(bytes, 'The JSON', 'malformed-json');
  const root = jsonc.parseTree(text);
  const node = root && jsonc.findNodeAtLocation(root, path);
  return node && Buffer.from(text.slice(node.offset, node.offset + node.length));
}

/** Each member of a valid JSON object, exactly as it was written. */
export function jsonParts(bytes: Buffer): Map<string, Buffer> {
  const text = decodeText(bytes, 'The JSON', 'malformed-json');
  const parts = new Map<string, Buffer>();
  for (const { children: [key, value] = [] } of jsonc.parseTree(text)?.children ?? []) {
    if (key && value)
      parts.set(String(key.value), Buffer.from(text.slice(value.offset, value.offset + value.length)));
  }
  return parts;
}

/** The nesting depth of JSON, counted on its text so that no deep structure is ever built. */
function depthOf(text: string): number {
  let deepest = 0;
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') deepest = Math.max(deepest, ++depth);
    else if (character === '}' || character === ']') depth--;
  }
  return deepest;
}
