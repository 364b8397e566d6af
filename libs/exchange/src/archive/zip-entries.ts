import { isUtf8 } from 'node:buffer';
import type { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import type { Entry } from 'yauzl';

export interface ZipEntry {
  /** As the ZIP has it. It is not checked. */
  path: string;
  kind: 'file' | 'folder' | 'other';
  entry: Entry;
  /** Only until the next entry is asked for. */
  open: () => Promise<Readable>;
}

const PLACE = [
  'relativeOffsetOfLocalHeader',
  'compressedSize',
  'uncompressedSize',
  'compressionMethod',
  'generalPurposeBitFlag',
  'crc32',
] as const;

/** What it takes to read an entry later, without reading the ZIP's directory again. */
export type ZipPlace = Pick<Entry, (typeof PLACE)[number]>;

export const placeOf = (entry: Entry): ZipPlace =>
  Object.fromEntries(PLACE.map((name) => [name, entry[name]])) as ZipPlace;

export async function* zipEntriesOf(file: string): AsyncGenerator<ZipEntry> {
  const { default: yauzl } = await import('yauzl');
  // Many tools write UTF-8 without saying so, and real CP437 is hardly ever valid as UTF-8.
  const nameOf = ({ generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: Entry) =>
    yauzl.getFileNameLowLevel(isUtf8(raw) ? flags | 0x800 : flags, raw, extraFields, false);
  const zip = await yauzl.openPromise(file, { decodeStrings: false, autoClose: false });
  try {
    for await (const entry of zip.eachEntry()) {
      const path = nameOf(entry);
      const type = (entry.externalFileAttributes >>> 16) & 0o170000;
      const kind = ![0, 0o100000, 0o40000].includes(type) ? 'other' : path.endsWith('/') ? 'folder' : 'file';
      yield { path, kind, entry, open: () => zip.openReadStreamPromise(entry) };
    }
  } finally {
    zip.close();
  }
}

/** It fails at the end if the bytes are not those that the ZIP recorded. */
export async function* bytesInZip(file: string, place: ZipPlace): AsyncGenerator<Buffer> {
  const { default: yauzl } = await import('yauzl');
  const zip = await yauzl.openPromise(file, { lazyEntries: true, autoClose: false });
  try {
    let found = 0;
    const bytes = await zip.openReadStreamPromise(Object.assign(new yauzl.Entry(), place));
    for await (const chunk of bytes as AsyncIterable<Buffer>) {
      if (chunk.length > 0) found = crc32(chunk, found);
      yield chunk;
    }
    if (found !== place.crc32)
      throw new Error('its bytes do not match the checksum that the ZIP has of them');
  } finally {
    zip.close();
  }
}
