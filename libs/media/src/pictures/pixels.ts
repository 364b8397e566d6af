import { writeFile } from 'node:fs/promises';
import type { Size } from '../facts.js';

/** Interleaved samples, as decoders other than sharp give them. 16-bit samples are little-endian. */
export interface Pixels extends Size {
  data: Uint8Array;
  /** Grey, RGB or RGBA. */
  channels: 1 | 3 | 4;
  bits: 8 | 16;
  icc?: Buffer | undefined;
}

const SHORT = 3;
const LONG = 4;
const BYTES = 7;
const STRIP_ROWS = 64;

/** Sharp takes raw pixels, but no colour profile with them. As a plain TIFF it gets both. */
export async function writeTiff(
  { data, width, height, channels, bits, icc }: Pixels,
  file: string,
): Promise<void> {
  const stripBytes = (STRIP_ROWS * width * channels * bits) / 8;
  const starts = Array.from({ length: Math.ceil(height / STRIP_ROWS) }, (_, strip) => strip * stripBytes);
  const fields: [tag: number, type: number, values: number[] | Buffer][] = [
    [256, LONG, [width]],
    [257, LONG, [height]],
    [258, SHORT, Array<number>(channels).fill(bits)],
    [262, SHORT, [channels === 1 ? 1 : 2]],
    [273, LONG, starts.map((start) => 8 + start)],
    [277, SHORT, [channels]],
    [278, LONG, [STRIP_ROWS]],
    [279, LONG, starts.map((start) => Math.min(stripBytes, data.length - start))],
  ];
  if (channels === 4) fields.push([338, SHORT, [2]]);
  if (icc) fields.push([34675, BYTES, icc]);

  const directoryAt = 8 + data.length;
  const directory = Buffer.alloc(2 + fields.length * 12 + 4);
  directory.writeUInt16LE(fields.length);
  const long: Buffer[] = [];
  let longAt = directoryAt + directory.length;
  for (const [at, [tag, type, values]] of fields.entries()) {
    const bytes = Buffer.isBuffer(values)
      ? values
      : Buffer.from((type === SHORT ? Uint16Array : Uint32Array).from(values).buffer);
    const entry = directory.subarray(2 + at * 12);
    entry.writeUInt16LE(tag);
    entry.writeUInt16LE(type, 2);
    entry.writeUInt32LE(values.length, 4);
    if (bytes.length <= 4) bytes.copy(entry, 8);
    else {
      entry.writeUInt32LE(longAt, 8);
      long.push(bytes);
      longAt += bytes.length;
    }
  }
  const header = Buffer.from('II*\0\0\0\0\0');
  header.writeUInt32LE(directoryAt, 4);
  await writeFile(file, [header, data, directory, ...long]);
}

/** Drops the alpha channel of 8-bit RGBA, in place. */
export function withoutAlpha(pixels: Pixels): Pixels {
  const { data } = pixels;
  for (let from = 0, to = 0; from < data.length; from++) if (from % 4 !== 3) data[to++] = data[from] ?? 0;
  return {
    ...pixels,
    channels: 3,
    data: data.subarray(0, (data.length / 4) * 3),
  };
}
