import sharp from 'sharp';

export const RED = [220, 20, 20];
export const BLUE = [20, 20, 220];

/** A blue picture whose stored top left quarter is red. */
export function markedPicture(width = 400, height = 200) {
  const flat = (size, [r, g, b]) => ({
    create: { ...size, channels: 3, background: { r, g, b } },
  });
  const mark = flat({ width: width / 2, height: height / 2 }, RED);
  return sharp(flat({ width, height }, BLUE))
    .composite([{ input: mark, left: 0, top: 0 }])
    .removeAlpha();
}

export async function decode(bytes) {
  const { format } = await sharp(bytes).metadata();
  const { data, info } = await sharp(bytes).raw().toBuffer({ resolveWithObject: true });
  const { width, height, channels } = info;
  const pixel = (x, y) => [...data.subarray((y * width + x) * channels, (y * width + x + 1) * channels)];
  return { format, width, height, channels, data, pixel };
}

export function expectColour(found, wanted, tolerance = 12) {
  const near = wanted.map((value, at) => (Math.abs(found[at] - value) <= tolerance ? found[at] : value));
  expect(found.slice(0, wanted.length)).toEqual(near);
}

/** A sine tone as 16-bit mono WAV. */
export function wav(seconds = 0.1, rate = 8000) {
  const samples = Int16Array.from(
    { length: seconds * rate },
    (_, at) => 16000 * Math.sin((at * 2 * Math.PI * 440) / rate),
  );
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  header.writeUInt32LE(36 + samples.byteLength, 4);
  [16, 0x10001, rate, rate * 2, 0x100002].forEach((value, at) => header.writeUInt32LE(value, 16 + 4 * at));
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

export const record = (title, more = {}) => ({
  'dce:title': [
    {
      '@type': 'bf:Title',
      'bf:mainTitle': [{ '@value': title, '@language': 'eng' }],
    },
  ],
  ...more,
});

export const rightsXml = (rules) =>
  `<uwr:rights xmlns:uwr="http://phaidra.univie.ac.at/XML/V1.0/rights"><uwr:allow>${rules}</uwr:allow></uwr:rights>`;

export const RESTRICTED = { access: 'restricted' };
