import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { PageFacts, SourceFile } from '../facts.js';
import { withFile } from '../read-at.js';
import { openPage } from './open-page.js';
import { type Level, levelSizes, type PyramidIndex } from './pyramid.js';

export interface PyramidOptions {
  tileSize: number;
  /** PNG tiles keep alpha and every pixel; JPEG tiles are on white. */
  format: 'jpeg' | 'png';
  quality: number;
}

export async function buildPyramid(
  source: SourceFile,
  page: PageFacts,
  { tileSize, format, quality }: PyramidOptions,
  scratch: string,
  target: string,
): Promise<void> {
  const image = await openPage(source, page, scratch);
  if (format === 'jpeg') image.flatten({ background: 'white' }).jpeg({ quality });
  else image.png({ compressionLevel: 2 });
  await image
    .tile({
      layout: 'dz',
      size: tileSize,
      overlap: 0,
      depth: 'onetile',
      skipBlanks: -1,
    })
    .toFile(join(scratch, 'z'));

  // Deep Zoom counts its levels from the smallest.
  const sizes = levelSizes(page, tileSize);
  const tileFile = (level: number, column: number, row: number) =>
    join(scratch, 'z_files', String(sizes.length - 1 - level), `${column}_${row}.${format}`);
  await withFile(
    target,
    async (handle) => {
      let offset = 0;
      const levels: Level[] = [];
      for (const [level, size] of sizes.entries()) {
        const offsets = [offset];
        for (let row = 0; row * tileSize < size.height; row++) {
          const columns = Array.from({ length: Math.ceil(size.width / tileSize) }, (_, column) => column);
          const tiles = await Promise.all(columns.map((column) => readFile(tileFile(level, column, row))));
          await handle.writeFile(Buffer.concat(tiles));
          for (const tile of tiles) offsets.push((offset += tile.length));
        }
        levels.push({ ...size, offsets });
      }
      const index = Buffer.from(JSON.stringify({ tileSize, levels } satisfies PyramidIndex));
      const length = Buffer.alloc(4);
      length.writeUInt32BE(index.length);
      await handle.writeFile(Buffer.concat([index, length]));
    },
    'w',
  );
}
