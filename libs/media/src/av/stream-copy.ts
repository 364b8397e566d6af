import { z } from 'zod';
import type { MediaFacts, SourceFile } from '../facts.js';
import type { Ffmpeg } from './ffmpeg.js';
import { isPlayableCodec, isPlayablePixelFormat } from './playable.js';

/** Which of a recording's streams go into a clip as they are, without being encoded again. */
export interface StreamCopy {
  video: boolean;
  sound: boolean;
}

export const NO_COPY: StreamCopy = { video: false, sound: false };

/** The longest side of a clip's picture. */
export const MAX_VIDEO_SIDE = 1920;

/** These containers store each frame's presentation time, which MP4 needs. AVI and ASF do not. */
const TIMED_CONTAINERS = /^(video|audio)\/(x-matroska|webm|mp4|quicktime|3gpp2?|x-flv|mp2t)$/;
const SAMPLED_FRAMES = 25;

const probeSchema = z.object({
  streams: z.array(z.object({ pix_fmt: z.string().default('') })).default([]),
  frames: z.array(z.object({ interlaced_frame: z.number().optional() })).default([]),
});

/** The streams that browsers play once the whole recording is moved into a container of `targetType`. */
export async function streamsToCopy(
  ffmpeg: Ffmpeg,
  source: SourceFile,
  facts: MediaFacts,
  targetType: string,
): Promise<StreamCopy> {
  if (facts.playable && source.mimeType === targetType) return { video: true, sound: true };
  if (facts.isMistimed || !TIMED_CONTAINERS.test(source.mimeType)) return NO_COPY;
  const { videoCodec, audioCodec, width = 0, height = 0, channels = 0 } = facts.technical;
  return {
    video:
      isPlayableCodec(targetType, videoCodec) &&
      Math.max(width, height) <= MAX_VIDEO_SIDE &&
      (await hasPlayableFrames(ffmpeg, source, facts)),
    sound: isPlayableCodec(targetType, audioCodec) && channels <= 2,
  };
}

/** Browsers do not deinterlace. The first frames are decoded to find out, as containers misstate interlacing. */
async function hasPlayableFrames(ffmpeg: Ffmpeg, source: SourceFile, facts: MediaFacts): Promise<boolean> {
  const { streams, frames } = probeSchema.parse(
    await ffmpeg.probe([
      ...['-select_streams', String(facts.videoStream), '-read_intervals', `%+#${SAMPLED_FRAMES}`],
      ...['-show_entries', 'stream=pix_fmt:frame=interlaced_frame'],
      ...ffmpeg.input(source),
    ]),
  );
  return isPlayablePixelFormat(streams[0]?.pix_fmt ?? '') && !frames.some((frame) => frame.interlaced_frame);
}
