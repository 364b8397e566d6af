// SQLite's `secure_delete` clears a row where it is. When SQLite packed a page anew before that, a copy of the row
// can be left between the page's cell pointers and its cells. Only VACUUM clears those, and it stops all writes.
// SQLite never reads that space, so it is cleared here, in the file. See sqlite.org/fileformat2.html, "B-tree Pages".
import type { FileHandle } from 'node:fs/promises';

const STEP_BYTES = 4 * 1024 * 1024;
/** By the first byte of a b-tree page. */
const HEADER_BYTES = new Map([
  [2, 12],
  [5, 12],
  [10, 8],
  [13, 8],
]);
/** Other pages begin with the number of a page. From this one on, its first byte could be that of a b-tree page. */
const MAX_PAGES = 2 ** 25;

function unusedSpaceOf(page: Buffer): Buffer | undefined {
  const header = HEADER_BYTES.get(page.readUInt8(0));
  if (header === undefined) return undefined;
  return page.subarray(header + 2 * page.readUInt16BE(3), page.readUInt16BE(5) || page.length);
}

/**
 * Clears some pages from `position` on, and gives the position to go on from, or undefined at the file's end.
 * SQLite must not write the file meanwhile.
 */
export async function clearUnusedSpace(
  file: FileHandle,
  pageBytes: number,
  position: number,
): Promise<number | undefined> {
  const { size } = await file.stat();
  if (position >= size || size / pageBytes >= MAX_PAGES) return undefined;
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(STEP_BYTES), 0, STEP_BYTES, position);
  const zeros = Buffer.alloc(pageBytes);
  for (let start = 0; start + pageBytes <= bytesRead; start += pageBytes) {
    const unused = unusedSpaceOf(buffer.subarray(start, start + pageBytes));
    if (unused && !unused.equals(zeros.subarray(0, unused.length)))
      await file.write(zeros, 0, unused.length, position + unused.byteOffset - buffer.byteOffset);
  }
  return position + STEP_BYTES;
}
