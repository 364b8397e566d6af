import type { Readable } from 'node:stream';
import type { ByteRange } from '@scrinium/model';

export interface Entry {
  name: string;
  /** `other` is a link, a socket or the like. */
  kind: 'file' | 'folder' | 'other';
}

/** Bytes in memory, or a flushed local file that the storage may take away. */
export type Source = Buffer | { file: string };

/**
 * Where an OCFL storage root is kept. Paths are relative to the root and use `/`.
 * Writes are durable when they return. Reading a missing file fails with the code `ENOENT`.
 */
export interface Storage {
  /** A missing folder has no entries. */
  list(folder: string): Promise<Entry[]>;
  /** For small files. Undefined if there is none. */
  read(path: string): Promise<Buffer | undefined>;
  /** `size` is that of the whole file. */
  open(path: string, range?: ByteRange): Promise<{ stream: Readable; size: number }>;
  /** Where the file is on this machine, if it is. */
  localPath(path: string): string | undefined;
  /** Adds a folder with these files; on a disk, all or none. Fails if it exists. */
  addFolder(folder: string, files: Map<string, Source>): Promise<void>;
  /** Readers see the old bytes or the new. */
  replaceFile(path: string, bytes: Buffer): Promise<void>;
  /** False if `mayReplace` refuses what is there, or if that changes meanwhile. On a disk, the caller's lock must see to the latter. */
  replaceIf(
    path: string,
    bytes: Buffer,
    mayReplace: (current: Buffer | undefined) => Promise<boolean> | boolean,
  ): Promise<boolean>;
  /** Like `replaceFile`, for a file of any size whose folders may not exist. */
  placeFile(path: string, source: Source): Promise<void>;
  /** Adds to a small file that exists. A failure or a crash can leave a part of the bytes. */
  appendFile(path: string, bytes: Buffer): Promise<void>;
  /** Removes the folder, if it is there, and the folders that this leaves empty. */
  removeFolder(folder: string): Promise<void>;
}

export interface ReadOnlyStorage extends Pick<Storage, 'list' | 'read'> {
  open(path: string): Promise<{ stream: AsyncIterable<Buffer> }>;
}
