import { LRUCache } from 'lru-cache';
import sharp, { type Raw, type Sharp } from 'sharp';
import { readAt, withFile } from '../read-at.js';
import type { TilePlace } from './pyramid.js';

/** A join of more pixels than this is never kept, as it would take too much memory. */
const MAX_HELD_PIXELS = 8_000_000;
/** A viewer whose tiles are not those of the grid asks for several from the same few. */
const FEW_TILES = 4;

interface Joined {
  data: Buffer;
  raw: Raw;
}

/** Recent joins are kept, because a picture is mostly asked for in several sizes that come from the same few levels. */
const recent = new LRUCache<string, Joined>({
  maxSize: 32 * 1024 * 1024,
  sizeCalculation: ({ data }) => data.length,
});

/**
 * One picture from tiles of a pyramid, row by row. At the right and the bottom it is padded to whole tiles.
 * What is unlikely to be asked for again is streamed, which is quicker the first time. Sharp joins only tiles
 * in colour, as those of a pyramid are.
 */
export async function joinTiles(
  pyramid: string,
  places: TilePlace[],
  across: number,
  tileSize: number,
  isWholeLevel: boolean,
): Promise<Sharp> {
  const read = () =>
    withFile(pyramid, (handle) =>
      Promise.all(places.map(({ start, length }) => readAt(handle, start, length))),
    );
  const mayComeAgain = isWholeLevel || places.length <= FEW_TILES;
  if (!mayComeAgain || places.length * tileSize ** 2 > MAX_HELD_PIXELS)
    return sharp(await read(), { join: { across }, limitInputPixels: false });
  const key = JSON.stringify([pyramid, places]);
  const joined = recent.get(key) ?? (await decodeAll(await read(), across, tileSize));
  recent.set(key, joined);
  return sharp(joined.data, { raw: joined.raw });
}

async function decodeAll(encoded: Buffer[], across: number, tileSize: number): Promise<Joined> {
  const tiles = await Promise.all(
    encoded.map((tile) => sharp(tile).raw().toBuffer({ resolveWithObject: true })),
  );
  const channels = tiles[0]?.info.channels ?? 3;
  const width = across * tileSize;
  const height = (tiles.length / across) * tileSize;
  const whole = Buffer.alloc(width * height * channels);
  for (const [at, { data, info }] of tiles.entries()) {
    const corner = (Math.floor(at / across) * width + (at % across)) * tileSize;
    const line = info.width * channels;
    for (let y = 0; y < info.height; y++)
      data.copy(whole, (corner + y * width) * channels, y * line, (y + 1) * line);
  }
  return { data: whole, raw: { width, height, channels } };
}
