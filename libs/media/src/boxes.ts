import type { FileHandle } from 'node:fs/promises';
import { readAt } from './read-at.js';

/** A box of MP4, QuickTime or JPEG 2000, by where its content starts and ends. */
export interface Box {
  start: number;
  end: number;
  /** Whether it claims more bytes than there are. */
  isCut?: boolean;
}

const MAX_BOXES = 1000;

/** The boxes at a path such as `moov`, `trak`. */
export async function findBoxes(handle: FileHandle, path: string[], within?: Box): Promise<Box[]> {
  const { start, end } = within ?? {
    start: 0,
    end: (await handle.stat()).size,
  };
  const [wanted, ...deeper] = path;
  const found: Box[] = [];
  for (let at = start, count = 0; at + 8 <= end && count < MAX_BOXES && found.length < 100; count++) {
    const header = await readAt(handle, at, 16);
    const isLong = header.readUInt32BE(0) === 1 && header.length === 16;
    const size = isLong ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE(0) || end - at;
    if (size < 8) break;
    if (header.toString('latin1', 4, 8) === wanted) {
      const box = {
        start: at + (isLong ? 16 : 8),
        end: Math.min(at + size, end),
        isCut: at + size > end,
      };
      found.push(...(deeper.length > 0 ? await findBoxes(handle, deeper, box) : [box]));
    }
    at += size;
  }
  return found;
}
