import type { Cut, Rectangle, Size } from '../facts.js';
import { readAt, withFile } from '../read-at.js';

/**
 * A pyramid file holds its tiles, each a whole JPEG or PNG, then this index as JSON, then the index's
 * length in four bytes. Unlike in a TIFF, edge tiles have their true size, so they too are sent as they are.
 */
export interface PyramidIndex {
  tileSize: number;
  /** Full size first, then each half the one before, rounded up, down to a single tile. */
  levels: Level[];
}

export interface Level extends Size {
  /** Where each tile starts, row by row, and then where the last one ends. */
  offsets: number[];
}

export interface TilePlace {
  start: number;
  length: number;
}

export function levelSizes({ width, height }: Size, tileSize: number): Size[] {
  if (width <= tileSize && height <= tileSize) return [{ width, height }];
  return [
    { width, height },
    ...levelSizes({ width: Math.ceil(width / 2), height: Math.ceil(height / 2) }, tileSize),
  ];
}

export async function readPyramidIndex(file: string): Promise<PyramidIndex> {
  return withFile(file, async (handle) => {
    const end = (await handle.stat()).size - 4;
    const length = (await readAt(handle, end, 4)).readUInt32BE();
    return JSON.parse((await readAt(handle, end - length, length)).toString()) as PyramidIndex;
  });
}

export function placeOfTile(
  { width, offsets }: Level,
  tileSize: number,
  column: number,
  row: number,
): TilePlace {
  const at = row * Math.ceil(width / tileSize) + column;
  const start = offsets[at] ?? 0;
  return { start, length: (offsets[at + 1] ?? start) - start };
}

export interface GridTile extends Size {
  level: number;
  column: number;
  row: number;
}

/** The tile that covers exactly this region and is `width` wide, as IIIF clients work tiles out. */
export function gridTileAt(
  page: Size,
  tileSize: number,
  region: Rectangle,
  width: number,
): GridTile | undefined {
  for (let level = 0, span = tileSize; ; level++, span *= 2) {
    const scale = span / tileSize;
    const isTile =
      region.left % span === 0 &&
      region.top % span === 0 &&
      region.width === Math.min(span, page.width - region.left) &&
      region.height === Math.min(span, page.height - region.top);
    if (isTile && width === Math.ceil(region.width / scale)) {
      return {
        level,
        column: region.left / span,
        row: region.top / span,
        width,
        height: Math.ceil(region.height / scale),
      };
    }
    if (span >= page.width && span >= page.height) return undefined;
  }
}

/** The stored JPEG tile that is exactly this cut, if there is one. */
export function storedTileFor(page: Size, tileSize: number, cut: Cut): GridTile | undefined {
  if (cut.format !== 'jpeg' || cut.mirror || cut.rotation !== 0 || cut.tone !== 'colour') return undefined;
  const tile = gridTileAt(page, tileSize, cut.region, cut.width);
  return tile?.height === cut.height ? tile : undefined;
}
