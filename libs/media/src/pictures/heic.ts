import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import sharp from 'sharp';
import { findBoxes } from '../boxes.js';
import { withFile } from '../read-at.js';
import { undecodable } from '../undecodable.js';
import { type Pixels, withoutAlpha } from './pixels.js';

interface HeifImage {
  is_primary(): boolean;
  get_width(): number;
  get_height(): number;
  display(into: { data: Uint8Array }, done: (result: unknown) => void): void;
}

/** Sharp reads a HEIC's header and profile, but has no HEVC decoder. libheif turns the picture upright. */
export async function decodeHeic(file: string): Promise<Pixels> {
  // libheif would paint the missing part green.
  const data = await withFile(file, (handle) => findBoxes(handle, ['mdat']));
  if (data.some(({ isCut }) => isCut)) throw undecodable('its HEIF picture is cut short');
  const { icc, hasAlpha } = await sharp(file, {
    limitInputPixels: false,
  }).metadata();
  const { HeifDecoder } = createRequire(import.meta.url)('libheif-js/wasm-bundle') as {
    HeifDecoder: new () => { decode(bytes: Buffer): HeifImage[] };
  };
  const images = new HeifDecoder().decode(await readFile(file));
  const image = images.find((one) => one.is_primary()) ?? images[0];
  if (!image) throw undecodable('it holds no HEIF picture');
  const width = image.get_width();
  const height = image.get_height();
  const pixels: Pixels = {
    width,
    height,
    channels: 4,
    bits: 8,
    data: new Uint8Array(width * height * 4),
    icc,
  };
  if (!(await new Promise((resolve) => image.display(pixels, resolve))))
    throw undecodable('its HEIF picture is damaged');
  return hasAlpha ? pixels : withoutAlpha(pixels);
}
