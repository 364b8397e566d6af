import { stat } from 'node:fs/promises';
import { ignoreMissing } from '@scrinium/model';
import { z } from 'zod';
import { fitInside, type MediaFacts, type PageFacts, type SourceFile } from '../facts.js';
import { isLastingFailure, undecodable } from '../undecodable.js';
import type { Ffmpeg } from './ffmpeg.js';
import { soundOf } from './sound.js';
import { MAX_VIDEO_SIDE, NO_COPY, type StreamCopy, streamsToCopy } from './stream-copy.js';

export const CLIP_TYPES = {
  mp3: 'audio/mpeg',
  mp4: 'video/mp4',
  mpeg2: 'video/mpeg',
};

export interface Clip {
  format: keyof typeof CLIP_TYPES;
  /** In seconds. */
  start: number;
  /** Undefined for the recording's end. */
  end: number | undefined;
}

/** Seeking is inexact in some containers, so decoding starts this much before the clip. */
const PRE_ROLL_SECONDS = 15;
/** Encoding may take this many times a recording's length, on top of the usual limit. */
const ENCODING_TIME_FACTOR = 4;
const NO_METADATA = ['-map_metadata', '-1', '-map_chapters', '-1'];

function seekingTo(seconds: number, input: string[], { isMistimed }: MediaFacts): string[] {
  const rough = isMistimed ? 0 : Math.max(seconds - PRE_ROLL_SECONDS, 0);
  const option = (time: number) => (time > 0 ? ['-ss', time.toFixed(3)] : []);
  // An accurate seek would drop a frame from before the pre-roll that still shows at the clip's start.
  return [...option(rough), '-noaccurate_seek', ...input, ...option(seconds - rough)];
}

export function lengthOf({ start, end }: Clip, { technical }: MediaFacts): number {
  return (end ?? technical.duration ?? 0) - start;
}

export async function makeClip(
  ffmpeg: Ffmpeg,
  source: SourceFile,
  facts: MediaFacts,
  clip: Clip,
  target: string,
): Promise<void> {
  const isWhole = clip.start === 0 && clip.end === undefined;
  const copy = isWhole ? await streamsToCopy(ffmpeg, source, facts, CLIP_TYPES[clip.format]) : NO_COPY;
  try {
    await writeClip(ffmpeg, source, facts, clip, copy, target);
  } catch (error) {
    // A muxer can refuse packets that a decoder still reads.
    if (!(copy.video || copy.sound) || !isLastingFailure(error)) throw error;
    await writeClip(ffmpeg, source, facts, clip, NO_COPY, target);
  }
}

async function writeClip(
  ffmpeg: Ffmpeg,
  source: SourceFile,
  facts: MediaFacts,
  clip: Clip,
  copy: StreamCopy,
  target: string,
): Promise<void> {
  const { format, start, end } = clip;
  const hasPicture = format !== 'mp3' && facts.videoStream !== undefined;
  const streams = [...(hasPicture ? ['-map', `0:${facts.videoStream}`] : []), ...soundOf(facts)];
  if (streams.length === 0) throw undecodable('it has no sound');
  const video = copy.video ? ['-c:v', 'copy'] : videoEncoding(format, facts);
  await ffmpeg.convert(
    [
      ...seekingTo(start, ffmpeg.input(source), facts),
      ...(end === undefined ? [] : ['-t', (end - start).toFixed(3)]),
      ...streams,
      ...NO_METADATA,
      ...(hasPicture ? video : []),
      ...(copy.sound ? ['-c:a', 'copy'] : soundEncoding(format, facts)),
      ...['-max_muxing_queue_size', '4096'],
      // With its index first, an MP4 plays and seeks before it has arrived.
      ...{
        mp3: ['-f', 'mp3'],
        mp4: ['-movflags', '+faststart', '-f', 'mp4'],
        mpeg2: ['-f', 'vob'],
      }[format],
      `file:${target}`,
    ],
    { extraSeconds: lengthOf(clip, facts) * ENCODING_TIME_FACTOR },
  );
  await checkNotEmpty(ffmpeg, { file: target, mimeType: CLIP_TYPES[format] });
}

function soundEncoding(format: Clip['format'], { technical }: MediaFacts): string[] {
  // A constant bit rate, so that players seek exactly.
  const rate = [44100, 48000].includes(technical.sampleRate ?? 0) ? [] : ['-ar', '44100'];
  if (format === 'mp3') return ['-c:a', 'libmp3lame', '-b:a', '192k', ...rate];
  return ['-c:a', format === 'mp4' ? 'aac' : 'mp2', '-b:a', '192k', '-ar', '48000'];
}

function videoEncoding(format: Clip['format'], { technical, isUnsteady }: MediaFacts): string[] {
  // Both codecs need even sides.
  const { width, height } = fitInside(
    { width: technical.width ?? 2, height: technical.height ?? 2 },
    { width: MAX_VIDEO_SIDE, height: MAX_VIDEO_SIDE },
  );
  const even = (side: number) => Math.max(side - (side % 2), 2);
  const filters = [
    '-vf',
    `${isUnsteady ? '' : 'yadif=deint=interlaced,'}scale=${even(width)}:${even(height)},setsar=1${isUnsteady ? ',fps=30' : ''}`,
    '-pix_fmt',
    'yuv420p',
  ];
  const codec =
    format === 'mp4'
      ? [
          '-c:v',
          'libx264',
          '-preset',
          'veryfast',
          '-crf',
          '21',
          '-force_key_frames',
          'expr:gte(t,n_forced*2)',
        ]
      : ['-c:v', 'mpeg2video', '-q:v', '3', '-r', '25'];
  return [...filters, ...codec];
}

/** ffmpeg reports success for a file with nothing in it. */
async function checkNotEmpty(ffmpeg: Ffmpeg, made: SourceFile): Promise<void> {
  const args = ['-read_intervals', '%+#1', '-show_entries', 'packet=size', ...ffmpeg.input(made)];
  const hasPacket = z.object({ packets: z.array(z.unknown()).min(1) });
  const found = await ffmpeg.probe(args).catch((error: unknown) => {
    if (isLastingFailure(error)) return undefined;
    throw error;
  });
  if (!hasPacket.safeParse(found).success) throw undecodable('that stretch holds nothing to play');
}

/** Writes one frame as PNG. A video's is taken from a little way in, as many videos start black. */
export async function makeStill(
  ffmpeg: Ffmpeg,
  source: SourceFile,
  facts: MediaFacts,
  page: PageFacts,
  target: string,
): Promise<void> {
  const into = facts.videoStream === undefined ? 0 : Math.min((facts.technical.duration ?? 0) / 10, 10);
  for (const seconds of new Set([into, 0])) {
    await ffmpeg.convert([
      ...seekingTo(seconds, ffmpeg.input(source), facts),
      ...['-map', `0:${page.index}`, '-frames:v', '1', ...NO_METADATA],
      ...['-vf', `scale=${page.width}:${page.height},setsar=1`, '-pix_fmt', page.alpha ? 'rgba' : 'rgb24'],
      ...['-c:v', 'png', '-f', 'image2pipe', `file:${target}`],
    ]);
    if ((await ignoreMissing(stat(target)))?.size) return;
  }
  throw undecodable('it has no frame to show');
}
