import { LRUCache } from 'lru-cache';
import { digestOf } from './digest.js';

export const LAYOUT = '0003-hash-and-id-n-tuple-storage-layout';
export const LAYOUT_CONFIG = {
  extensionName: LAYOUT,
  digestAlgorithm: 'sha256',
  tupleSize: 3,
  numberOfTuples: 3,
};

const MAX_NAME = 100;

/** One write or check asks for the same path a dozen times. */
const recent = new LRUCache<string, string>({ max: 1000, memoMethod: pathOf });

export const objectPath = (id: string): string => recent.memo(id);

function pathOf(id: string): string {
  const hash = digestOf(id, 'sha256');
  const encoded = id.replace(/[^A-Za-z0-9_-]/gu, (character) =>
    Buffer.from(character).toString('hex').replace(/../g, '%$&'),
  );
  const name = encoded.length > MAX_NAME ? `${encoded.slice(0, MAX_NAME)}-${hash}` : encoded;
  return `${hash.slice(0, 3)}/${hash.slice(3, 6)}/${hash.slice(6, 9)}/${name}`;
}

/** The id that belongs at a path, for naming an object whose inventory cannot be read. */
export function idAtPath(path: string): string | undefined {
  try {
    const id = decodeURIComponent(path.slice(path.lastIndexOf('/') + 1));
    return objectPath(id) === path ? id : undefined;
  } catch {
    return undefined;
  }
}
