// A TrueType font with one glyph that draws nothing. Every character of the invisible text is that glyph, so no script
// needs a font; a PDF's ToUnicode map says what each means.

/** In thousandths of the font's size. */
export const METRICS = { width: 500, ascent: 800, descent: -200 };

const UNITS = 1000;
const GLYPHS = 2;
const { width, ascent, descent } = METRICS;

/** TrueType's numbers have 16 bits, or two of those. */
function shorts(...values: number[]): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value, at) => bytes.writeUInt16BE(value & 0xffff, 2 * at));
  return bytes;
}

const zeros = (count: number): number[] => Array<number>(count).fill(0);

function tables(): [tag: string, bytes: Buffer][] {
  const bounds = [0, descent, width, ascent];
  // One contour of two points has no area, but viewers that mark a hit by its glyphs get their size from it.
  const glyph = shorts(1, ...bounds, 1, 0, 0x0101, 0, width, descent, ascent - descent);
  return [
    ['glyf', glyph],
    ['head', shorts(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, UNITS, ...zeros(8), ...bounds, 0, 8, 2, 0, 0)],
    ['hhea', shorts(1, 0, ascent, descent, 0, width, 0, 0, width, 1, ...zeros(7), GLYPHS)],
    ['hmtx', shorts(width, 0, width, 0)],
    ['loca', shorts(0, 0, glyph.length / 2, 0)],
    ['maxp', shorts(1, 0, GLYPHS, 2, 1, 0, 0, 1, ...zeros(8))],
  ];
}

function checksumOf(bytes: Buffer): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 4) sum = (sum + bytes.readUInt32BE(at)) >>> 0;
  return sum;
}

export function blankFont(): Buffer {
  const all = tables().map(([tag, bytes]) => ({
    tag,
    length: bytes.length,
    padded: Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4),
  }));
  // The last three numbers are for a binary search among four to seven tables.
  const header = shorts(1, 0, all.length, 64, 2, 16 * all.length - 64);
  let offset = header.length + 16 * all.length;
  const entries = all.map(({ tag, length, padded }) => {
    const entry = Buffer.alloc(16);
    entry.write(tag);
    entry.writeUInt32BE(checksumOf(padded), 4);
    entry.writeUInt32BE(offset, 8);
    entry.writeUInt32BE(length, 12);
    offset += padded.length;
    return entry;
  });
  return Buffer.concat([header, ...entries, ...all.map(({ padded }) => padded)]);
}
