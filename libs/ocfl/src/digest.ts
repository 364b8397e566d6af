import { createHash, hash } from 'node:crypto';
import { yieldIfBusy } from '@scrinium/model';
import { passingChunks } from './file-stream.js';

/** OCFL's names for digest algorithms, with Node's. */
const ALGORITHMS = new Map([
  ['md5', 'md5'],
  ['sha1', 'sha1'],
  ['sha256', 'sha256'],
  ['sha512', 'sha512'],
  ['sha512/256', 'sha512-256'],
  ['blake2b-512', 'blake2b512'],
]);

export function isSupportedAlgorithm(algorithm: string): boolean {
  return ALGORITHMS.has(algorithm);
}

export function digestOf(bytes: Buffer | string, algorithm = 'sha512'): string {
  return hash(ALGORITHMS.get(algorithm) ?? algorithm, bytes);
}

const STEP_BYTES = 1024 * 1024;

/** Like `digestOf`, for bytes that may be so many that other requests must get their turns meanwhile. */
export async function digestYielding(bytes: Buffer): Promise<string> {
  if (bytes.length <= STEP_BYTES) return digestOf(bytes);
  const running = createHash('sha512');
  for (let from = 0; from < bytes.length; from += STEP_BYTES) {
    await yieldIfBusy();
    running.update(bytes.subarray(from, from + STEP_BYTES));
  }
  return running.digest('hex');
}

export async function digestOfStream(stream: AsyncIterable<Buffer>): Promise<string> {
  const running = createHash('sha512');
  for await (const chunk of passingChunks(stream)) running.update(chunk);
  return running.digest('hex');
}

/** Reads the stream once, for any number of algorithms. */
export async function digestsOf(
  stream: AsyncIterable<Buffer>,
  algorithms: Iterable<string>,
): Promise<Map<string, string>> {
  const hashes = [...new Set(algorithms)].map((name) => ({
    name,
    hash: createHash(ALGORITHMS.get(name) ?? name),
  }));
  for await (const chunk of passingChunks(stream)) {
    for (const { hash } of hashes) hash.update(chunk);
  }
  return new Map(hashes.map(({ name, hash }) => [name, hash.digest('hex')]));
}
