// The files of a folder and of a ZIP, behind one interface. No path and no link leads out of either.
import { opendir, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { codeOf, isSystemFile, messageOf, quoted } from '@scrinium/model';
import { streamOf } from '@scrinium/ocfl';
import { leavesBag } from '../archive/unpack.js';
import { bytesInZip, placeOf, zipEntriesOf, type ZipPlace } from '../archive/zip-entries.js';
import { unusable } from '../source/source.js';
import type { TemporaryMap } from '../source/temporary-map.js';

/** Deflate packs at most 1,032 bytes into one. A ZIP that claims more has entries that overlap. */
const MAX_ZIP_RATIO = 1100;
const MAX_ZIP_ENTRIES = 5_000_000;

export interface ListedFile {
  size: number;
  /** Unless it is in a ZIP. */
  path?: string | undefined;
  chunks(): AsyncIterable<Buffer>;
}

export interface Listing {
  /** What stands before its paths in a report: nothing, or a path with a final slash. */
  name: string;
  /** The paths of the files at any depth below a folder, from there and in no order. A folder is empty or ends in a slash. */
  paths(folder: string): AsyncIterable<string> | Iterable<string>;
  find(path: string): Promise<ListedFile | undefined> | ListedFile | undefined;
}

/** `root` is a real path. */
export function folderListing(root: string, name: string): Listing {
  async function* paths(folder: string, below = ''): AsyncGenerator<string> {
    for await (const entry of await opendir(join(root, folder, below))) {
      if (isSystemFile(entry.name)) continue;
      if (entry.isDirectory()) yield* paths(folder, `${below}${entry.name}/`);
      else yield below + entry.name;
    }
  }
  return {
    name,
    paths,
    async find(wanted) {
      const path = await realpath(join(root, wanted)).catch((error: unknown) => {
        if (!['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(codeOf(error) ?? '')) throw error;
      });
      if (!path) return undefined;
      if (!(path + sep).startsWith(join(root, sep)))
        throw unusable(`${quoted(wanted)} is a link that leads out of the source.`);
      const facts = await stat(path);
      const chunks = () => streamOf(path);
      return facts.isFile() ? { size: facts.size, path, chunks } : undefined;
    },
  };
}

/** The entries of many ZIPs. Null stands for a link or a special file. */
export type ZipIndex = TemporaryMap<ZipPlace | null>;

/** No path has an empty step, so the keys of one ZIP are never among those of another. */
export const keyIn = (listingName: string, path: string): string => `/${listingName}/${path}`;

export const withoutEmptySteps = (path: string): string =>
  path
    .split('/')
    .filter((step) => step !== '' && step !== '.')
    .join('/');

export async function indexZip(file: string, name: string, index: ZipIndex): Promise<void> {
  let bytesLeft = (await stat(file)).size * MAX_ZIP_RATIO;
  let entriesLeft = MAX_ZIP_ENTRIES;
  try {
    for await (const { path, kind, entry } of zipEntriesOf(file)) {
      if (leavesBag(path)) throw new Error(`its entry ${quoted(path)} leads out of it`);
      if (entry.isEncrypted()) throw new Error(`its entry ${quoted(path)} is encrypted`);
      if (--entriesLeft < 0) throw new Error(`it has more than the limit of ${MAX_ZIP_ENTRIES} entries`);
      if ((bytesLeft -= entry.uncompressedSize) < 0)
        throw new Error(`it unpacks to more than the limit of ${MAX_ZIP_RATIO} times its size`);
      if (kind !== 'folder' && !isSystemFile(path))
        index.set(keyIn(name, withoutEmptySteps(path)), kind === 'file' ? placeOf(entry) : null);
    }
  } catch (error) {
    throw unusable(`The ZIP ${name.slice(0, -1)} cannot be read: ${messageOf(error)}`);
  }
}

/** For a ZIP that `indexZip` has read. */
export function zipListing(file: string, name: string, index: ZipIndex): Listing {
  return {
    name,
    paths: (folder) => index.keysUnder(keyIn(name, folder)),
    find(path) {
      const place = index.get(keyIn(name, path));
      if (place === null) throw unusable(`${quoted(path)} is a link or a special file.`);
      return (
        place && {
          size: place.uncompressedSize,
          async *chunks() {
            try {
              yield* bytesInZip(file, place);
            } catch (error) {
              throw unusable(`${name}${path} cannot be unpacked: ${messageOf(error)}`);
            }
          },
        }
      );
    },
  };
}
