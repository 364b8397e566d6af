import { Zip } from './zip.js';

const MAX_PATH_LENGTH = 1000;

export interface ZipEntry {
  path: string;
  /** Unpacked, as the ZIP states it. */
  size: number;
  /** A day. A ZIP keeps the clock of whoever made it, without its zone. */
  modified?: string | undefined;
  encrypted: boolean;
}

/** The files that a ZIP's directory lists. Nothing is unpacked. */
export function entriesOf(file: string): Promise<ZipEntry[]> {
  return Zip.with(file, ({ entries }) =>
    Promise.resolve(
      entries
        .filter(([name]) => !name.endsWith('/'))
        .map(([name, entry]) => ({
          path: name.slice(0, MAX_PATH_LENGTH),
          size: entry.uncompressedSize,
          modified: dayOf(entry.lastModFileDate),
          encrypted: entry.isEncrypted(),
        })),
    ),
  );
}

/** DOS packs the year, the month and the day into 16 bits. */
function dayOf(bits: number): string | undefined {
  const time = Date.UTC(1980 + (bits >> 9), ((bits >> 5) & 15) - 1, bits & 31);
  return bits === 0 ? undefined : new Date(time).toISOString().slice(0, 10);
}
