import { crc32, deflateSync } from 'node:zlib';

const fixed = (...values) =>
  Buffer.from(Int32Array.from(values, (value) => Math.round(value * 65536)).buffer).swap32();
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();

/** A grey ICC profile with a linear tone curve, under which 50% is far lighter than in sRGB. */
export function linearGreyProfile() {
  const white = fixed(0.9642, 1, 0.8249);
  const point = Buffer.concat([Buffer.from('XYZ \0\0\0\0'), white]);
  const curve = Buffer.from('curv\0\0\0\0\0\0\0\0');
  const header = Buffer.alloc(128);
  header.writeUInt32BE(156 + point.length + curve.length);
  header.writeUInt32BE(0x02100000, 8);
  header.write('mntrGRAYXYZ ', 12);
  header.write('acsp', 36);
  white.copy(header, 68);
  const table = [
    words(2),
    Buffer.from('wtpt'),
    words(156, point.length),
    Buffer.from('kTRC'),
    words(156 + point.length, curve.length),
  ];
  return Buffer.concat([header, ...table, point, curve]);
}

/** Labels a PNG with a profile, and leaves its pixels as they are. */
export function withProfile(png, profile) {
  // Not compressed, as libpng drops a very short chunk, and some builds of zlib make this one so.
  const chunk = Buffer.concat([Buffer.from('iCCPicc\0\0'), deflateSync(profile, { level: 0 })]);
  return Buffer.concat([
    png.subarray(0, 33),
    words(chunk.length - 4),
    chunk,
    words(crc32(chunk)),
    png.subarray(33),
  ]);
}
