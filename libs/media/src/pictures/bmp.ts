import { readFile } from 'node:fs/promises';
import { decode } from 'bmp-ts';
import type { PageFacts } from '../facts.js';
import { readAt, withFile } from '../read-at.js';
import { undecodable } from '../undecodable.js';
import { type Pixels, withoutAlpha } from './pixels.js';

export async function inspectBmp(file: string): Promise<PageFacts> {
  const header = Buffer.concat([await withFile(file, (handle) => readAt(handle, 0, 70))], 70);
  const length = header.readUInt32LE(14);
  // OS/2's short header, which only ffmpeg reads.
  if (length === 12)
    return {
      width: header.readUInt16LE(18),
      height: header.readUInt16LE(20),
      index: 0,
      viaFfmpeg: true,
    };
  if (length < 40 || length > 124) throw undecodable('it has no BMP header');
  const alpha = length >= 56 && header.readUInt16LE(28) === 32 && header.readUInt32LE(66) !== 0;
  return {
    width: header.readUInt32LE(18),
    height: Math.abs(header.readInt32LE(22)),
    index: 0,
    alpha,
  };
}

export async function decodeBmp(file: string, { alpha }: PageFacts): Promise<Pixels> {
  // The caller has checked our own limit on pixels.
  const { width, height, data } = decode(await readFile(file), {
    toRGBA: true,
    maxResolutionInMP: 500,
  });
  const pixels: Pixels = { width, height, data, channels: 4, bits: 8 };
  return alpha ? pixels : withoutAlpha(pixels);
}
