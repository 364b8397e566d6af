import { readFile, stat } from 'node:fs/promises';
import { undecodable } from '../undecodable.js';
import { MAX_UNPACKED_BYTES } from './limits.js';

export async function readWhole(file: string, limit = MAX_UNPACKED_BYTES): Promise<Buffer> {
  if ((await stat(file)).size > limit) throw undecodable(`it is larger than the limit of ${limit} bytes`);
  return readFile(file);
}
