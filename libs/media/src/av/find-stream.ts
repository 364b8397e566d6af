import { readAt, withFile } from '../read-at.js';
import {
  adtsFrame,
  type FrameLength,
  isVideoSequence,
  mpegAudioFrame,
  programPacket,
  transportPacket,
} from './mpeg-frames.js';

/** ffmpeg looks for a stream in a file's first megabyte. */
const MAX_PADDING = 512 * 1024;
const SAMPLE_BYTES = 64 * 1024;
/** The longest frame header, in bytes. */
const HEADER_BYTES = 16;
/** Fewer frames in a row could be chance. */
const MIN_FRAMES = 8;
const ID3_HEADER_BYTES = 10;

/** `maxOffset` is the most that can be left of a frame, where a recording was cut in the middle of one. */
const FORMATS: { mimeType: string; firstByte: number; frameLength: FrameLength; maxOffset: number }[] = [
  // Blu-ray puts a time code before each packet, and DVB parity bytes after it.
  ...[188, 192, 204].map((size) => ({
    mimeType: 'video/mp2t',
    firstByte: 0x47,
    frameLength: transportPacket(size),
    maxOffset: size,
  })),
  { mimeType: 'video/mpeg', firstByte: 0, frameLength: programPacket, maxOffset: 2324 },
  { mimeType: 'audio/mpeg', firstByte: 0xff, frameLength: mpegAudioFrame, maxOffset: 1728 },
  { mimeType: 'audio/aac', firstByte: 0xff, frameLength: adtsFrame, maxOffset: 1536 },
];

export interface FoundStream {
  mimeType: string;
  /** How many bytes lie before the first frame, not counting an ID3 tag. */
  offset: number;
}

/**
 * Finds an MPEG stream that starts after padding or in the middle of a frame. Its frames must follow each other
 * without a gap, so a file that only holds a recording somewhere is not taken for one.
 */
export async function findStream(file: string): Promise<FoundStream | undefined> {
  return streamAfterTag(await readAfterTag(file));
}

function readAfterTag(file: string): Promise<Buffer> {
  return withFile(file, async (handle) =>
    readAt(handle, id3Length(await readAt(handle, 0, ID3_HEADER_BYTES)), MAX_PADDING + SAMPLE_BYTES),
  );
}

/** Tells MP3 from MP2 by the first frame that another follows. `file` is a path, or a small file's bytes. */
export async function mpegAudioLayer(file: string | Buffer): Promise<2 | 3 | undefined> {
  const bytes = typeof file === 'string' ? await readAfterTag(file) : file.subarray(id3Length(file));
  for (let at = bytes.indexOf(0xff); at !== -1 && at + 4 <= bytes.length; at = bytes.indexOf(0xff, at + 1)) {
    const next = at + mpegAudioFrame(bytes, at);
    if (next > at && next + 2 <= bytes.length && bytes.readUInt16BE(next) === bytes.readUInt16BE(at))
      return bytes.readUInt8(at + 1) & 2 ? 3 : 2;
  }
  return undefined;
}

/** The same for a small file that is in memory already. */
export const findStreamIn = (file: Buffer): FoundStream | undefined =>
  streamAfterTag(file.subarray(id3Length(file)));

function streamAfterTag(bytes: Buffer): FoundStream | undefined {
  const padding = paddingOf(bytes);
  if (padding > MAX_PADDING + 2) return undefined;
  // A header's first two bytes can look like padding.
  const start = Math.max(padding - 2, 0);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  if (sample.length < HEADER_BYTES) return undefined;
  if (isVideoSequence(sample, 0)) return { mimeType: 'video/mpeg', offset: start };
  for (const { mimeType, firstByte, frameLength, maxOffset } of FORMATS) {
    for (let at = 0; at <= maxOffset + 2; at++)
      if (sample[at] === firstByte && isRunOfFrames(sample, at, frameLength))
        return { mimeType, offset: start + at };
  }
  return undefined;
}

function id3Length(start: Buffer): number {
  const header = start.subarray(0, ID3_HEADER_BYTES);
  if (header.length < ID3_HEADER_BYTES || header.toString('latin1', 0, 3) !== 'ID3') return 0;
  return ID3_HEADER_BYTES + header.subarray(6).reduce((size, byte) => size * 128 + (byte & 127), 0);
}

/** The length of the run of equal bytes at the start. */
function paddingOf(bytes: Buffer): number {
  let length = 0;
  while (length < bytes.length && bytes[length] === bytes[0]) length++;
  return length;
}

/** Whether frames run from `start` to the sample's end, or to padding or an ID3v1 tag that ends it. */
function isRunOfFrames(sample: Buffer, start: number, frameLength: FrameLength): boolean {
  let at = start;
  let frames = 0;
  while (at + HEADER_BYTES <= sample.length) {
    const length = frameLength(sample, at);
    if (length === 0) break;
    at += length;
    frames++;
  }
  if (frames < MIN_FRAMES) return false;
  const rest = sample.subarray(at);
  return rest.length <= 128 || paddingOf(rest) === rest.length;
}
