import { Readable } from 'node:stream';
import { deliver } from './deliver.js';
import type { Request, Response } from './exchange.js';

/** Sends an object whose lists can be too long to serialise in one go. */
export function sendLongJson(request: Request, response: Response, body: object): Promise<void> {
  const chunks = Readable.from(jsonPieces(body));
  return deliver(request, response, {
    mimeType: 'application/json',
    charset: 'utf-8',
    isPublic: false,
    chunks,
  });
}

/** An object as JSON, with each item of its lists as a piece of its own. */
function* jsonPieces(body: object): Generator<string> {
  yield '{';
  const members = Object.entries(body).filter(([, value]) => value !== undefined);
  for (const [position, [key, value]] of members.entries()) {
    yield `${position > 0 ? ',' : ''}${JSON.stringify(key)}:`;
    if (Array.isArray(value)) {
      yield '[';
      for (const [at, item] of value.entries()) yield `${at > 0 ? ',' : ''}${JSON.stringify(item)}`;
      yield ']';
    } else yield JSON.stringify(value);
  }
  yield '}';
}
