import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { findBoxes } from '../boxes.js';
import type { PageFacts, Size } from '../facts.js';
import { readAt, withFile } from '../read-at.js';
import { undecodable } from '../undecodable.js';
import type { Pixels } from './pixels.js';

/** The number of samples that fit in the decoder's memory. A larger picture is decoded at a half or a quarter of its size. */
const MAX_SAMPLES = 200_000_000;

interface OpenJpeg {
  J2KDecoder: new () => {
    getEncodedBuffer(length: number): Uint8Array;
    decodeSubResolution(level: number, layer: number): void;
    getDecodedBuffer(): Uint8Array;
    getFrameInfo(): { bitsPerSample: number; isSigned: boolean };
  };
}

interface Header extends Size {
  components: number;
  /** How often the picture is halved in decoding. */
  reduction: number;
  icc: Buffer | undefined;
}

async function readHeader(file: string): Promise<Header> {
  return withFile(file, async (handle) => {
    const [codestream] = await findBoxes(handle, ['jp2c']);
    const size = await readAt(handle, codestream?.start ?? 0, 42);
    if (size.length < 42 || size.readUInt32BE(0) !== 0xff4fff51)
      throw undecodable('it has no JPEG 2000 codestream');
    const width = size.readUInt32BE(8) - size.readUInt32BE(16);
    const height = size.readUInt32BE(12) - size.readUInt32BE(20);
    const components = size.readUInt16BE(40);
    const reduction = Math.max(Math.ceil(Math.log2((width * height * components) / MAX_SAMPLES) / 2), 0);
    const [colour] = await findBoxes(handle, ['jp2h', 'colr']);
    const box =
      colour && (await readAt(handle, colour.start, Math.min(colour.end - colour.start, 8_000_000)));
    // Methods 2 and 3 carry an ICC profile.
    return {
      width,
      height,
      components,
      reduction,
      icc: box && [2, 3].includes(box[0] ?? 0) ? box.subarray(3) : undefined,
    };
  });
}

function reduced({ width, height, reduction }: Header): Size {
  return {
    width: Math.ceil(width / 2 ** reduction),
    height: Math.ceil(height / 2 ** reduction),
  };
}

export async function inspectJpeg2000(file: string): Promise<{ size: Size; page: PageFacts }> {
  const header = await readHeader(file);
  const size = { width: header.width, height: header.height };
  // This build of OpenJPEG takes no alpha channel.
  const viaFfmpeg = ![1, 3].includes(header.components);
  return {
    size,
    page: viaFfmpeg ? { ...size, index: 0, alpha: true, viaFfmpeg } : { ...reduced(header), index: 0 },
  };
}

export async function decodeJpeg2000(file: string): Promise<Pixels> {
  const header = await readHeader(file);
  const load = createRequire(import.meta.url)(
    '@cornerstonejs/codec-openjpeg/decodewasmjs',
  ) as () => Promise<OpenJpeg>;
  const decoder = new (await load()).J2KDecoder();
  const bytes = await readFile(file);
  decoder.getEncodedBuffer(bytes.length).set(bytes);
  try {
    decoder.decodeSubResolution(header.reduction, 0);
  } catch {
    throw undecodable('its JPEG 2000 codestream is damaged, or of a kind that OpenJPEG does not read');
  }
  const { bitsPerSample, isSigned } = decoder.getFrameInfo();
  const pixels: Pixels = {
    ...reduced(header),
    channels: header.components === 1 ? 1 : 3,
    bits: bitsPerSample > 8 ? 16 : 8,
    data: decoder.getDecodedBuffer(),
    icc: header.icc,
  };
  if (pixels.data.length !== (pixels.width * pixels.height * pixels.channels * pixels.bits) / 8) {
    throw undecodable('its JPEG 2000 codestream is damaged');
  }
  if (bitsPerSample !== pixels.bits || isSigned) stretch(pixels, bitsPerSample, isSigned);
  return pixels;
}

/** Spreads samples of, say, 12 bits over the whole range of their 16. */
function stretch({ data, bits }: Pixels, used: number, isSigned: boolean): void {
  const samples = bits === 16 ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
  const levels = 2 ** used;
  const shift = isSigned ? 2 ** (used - 1) : 0;
  for (let at = 0; at < samples.length; at++) {
    samples[at] = Math.round(((((samples[at] ?? 0) + shift) % levels) * (2 ** bits - 1)) / (levels - 1));
  }
}
