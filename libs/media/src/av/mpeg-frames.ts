// The headers of MPEG's streams. Each function gives the length of the frame or packet that starts at `at`, or 0.

export type FrameLength = (bytes: Buffer, at: number) => number;

/** In kbit/s, for the indexes 1 to 14. */
const MPEG1_LAYER2_RATES = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const MPEG1_LAYER3_RATES = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_RATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_SAMPLE_RATES = [44100, 48000, 32000];
/** By the version bits: MPEG 2.5, reserved, MPEG-2 and MPEG-1. */
const SAMPLE_RATE_DIVISORS = [4, 0, 2, 1];
const LAYER3 = 1;
const LAYER2 = 2;

const NULL_PID = 0x1fff;
const PROGRAM_END = 0x1b9;
const PACK_START = 0x1ba;
const LAST_STREAM_ID = 0x1ff;

/** MP3 and MP2. */
export const mpegAudioFrame: FrameLength = (bytes, at) => {
  const header = bytes.readUInt32BE(at);
  const divisor = SAMPLE_RATE_DIVISORS[(header >>> 19) & 3];
  const layer = (header >>> 17) & 3;
  if (header >>> 21 !== 0x7ff || !divisor || (layer !== LAYER2 && layer !== LAYER3)) return 0;
  const rates = divisor > 1 ? MPEG2_RATES : layer === LAYER3 ? MPEG1_LAYER3_RATES : MPEG1_LAYER2_RATES;
  const kilobits = rates[((header >>> 12) & 15) - 1];
  const sampleRate = MPEG1_SAMPLE_RATES[(header >>> 10) & 3];
  if (!kilobits || !sampleRate) return 0;
  const samples = divisor > 1 && layer === LAYER3 ? 576 : 1152;
  return Math.floor((samples * 125 * kilobits * divisor) / sampleRate) + ((header >>> 9) & 1);
};

/** AAC in ADTS. */
export const adtsFrame: FrameLength = (bytes, at) => {
  const hasSync = (bytes.readUInt16BE(at) & 0xfff6) === 0xfff0;
  const sampleRateIndex = (bytes.readUInt8(at + 2) >>> 2) & 15;
  const length = (bytes.readUIntBE(at + 3, 3) >>> 5) & 0x1fff;
  return hasSync && sampleRateIndex < 13 && length > 7 ? length : 0;
};

export function transportPacket(size: number): FrameLength {
  return (bytes, at) => {
    const header = bytes.readUInt32BE(at);
    const hasError = (header & 0x800000) !== 0;
    const hasContent = (header & 0x30) !== 0;
    // A counter in the header moves on with each payload, and a packet may be sent twice at most.
    const isCounted = (header & 0x10) !== 0 && ((header >>> 8) & NULL_PID) !== NULL_PID;
    const isStuck =
      isCounted &&
      [size, 2 * size].every(
        (ahead) => at + ahead + 4 <= bytes.length && bytes.readUInt32BE(at + ahead) === header,
      );
    return header >>> 24 === 0x47 && !hasError && hasContent && !isStuck ? size : 0;
  };
}

/** A pack header or a packet of a program stream, with the zeros that a Video CD puts after it. */
export const programPacket: FrameLength = (bytes, at) => {
  const code = bytes.readUInt32BE(at);
  if (code < PROGRAM_END || code > LAST_STREAM_ID) return 0;
  let length = code === PROGRAM_END ? 4 : 6 + bytes.readUInt16BE(at + 4);
  if (code === PACK_START) {
    const isMpeg2 = bytes.readUInt8(at + 4) >>> 6 === 1;
    length = isMpeg2 ? 14 + (bytes.readUInt8(at + 13) & 7) : 12;
  }
  let zeros = 0;
  while (bytes[at + length + zeros] === 0) zeros++;
  // The last two zeros belong to the next start code.
  return length + Math.max(zeros - 2, 0);
};

/** Whether bare MPEG-1 or MPEG-2 video starts here: a sequence header, and soon after it a picture and its first slice. */
export function isVideoSequence(bytes: Buffer, at: number): boolean {
  if (bytes.readUInt32BE(at) !== 0x1b3) return false;
  const sizes = bytes.readUIntBE(at + 4, 3);
  const frameRateCode = bytes.readUInt8(at + 7) & 15;
  const hasMarkerBit = (bytes.readUInt8(at + 10) & 0x20) !== 0;
  const isValid = sizes >>> 12 > 0 && (sizes & 0xfff) > 0 && frameRateCode > 0 && hasMarkerBit;
  const rest = bytes.subarray(at, at + 4096);
  return isValid && ['00000100', '00000101'].every((code) => rest.includes(code, 0, 'hex'));
}
