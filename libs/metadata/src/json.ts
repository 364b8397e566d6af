import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { KeyedMutex, messageOf, ScriniumError, yieldToIo } from '@scrinium/model';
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
