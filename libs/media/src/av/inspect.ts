import { stat } from 'node:fs/promises';
import { z } from 'zod';
import type { MediaFacts, PageFacts, Size, SourceFile } from '../facts.js';
import { undecodable } from '../undecodable.js';
import type { Ffmpeg } from './ffmpeg.js';
import { findStream } from './find-stream.js';
import { isPlayableCodec, isPlayablePixelFormat } from './playable.js';

const streamSchema = z.object({
  index: z.number(),
  codec_type: z.string().optional(),
  codec_name: z.string().optional(),
  width: z.number().default(0),
  height: z.number().default(0),
  pix_fmt: z.string().optional(),
  sample_aspect_ratio: z.string().default('1:1'),
  r_frame_rate: z.string().default(''),
  avg_frame_rate: z.string().default(''),
  channels: z.number().optional(),
  sample_rate: z.coerce.number().optional(),
  disposition: z.object({ attached_pic: z.number().optional() }).optional(),
  side_data_list: z.array(z.object({ rotation: z.number().optional() })).default([]),
});
type Stream = z.infer<typeof streamSchema>;

const probeSchema = z.object({
  streams: z.array(streamSchema).default([]),
  format: z.object({ duration: z.string().optional() }).default({}),
});

/** Types whose duration is measured: the stated one is estimated from the bit rate or timestamps, or is stale after a cut. */
const MEASURED = /^audio\/(mpeg|aac|amr|flac|ogg|vnd\.dolby)|^video\/(mpeg|mp2t)/;
/** Cover art smaller than this is a placeholder. */
const MIN_COVER = 32;
const SLOW_DISK_BYTES = 20_000_000;

export async function inspectRecording(ffmpeg: Ffmpeg, source: SourceFile): Promise<MediaFacts> {
  const { streams, format } = probeSchema.parse(
    await ffmpeg.probe(['-show_streams', '-show_format', ...ffmpeg.input(source)]),
  );
  const pictures = streams.filter(
    (stream) => stream.codec_type === 'video' && stream.width > 0 && stream.height > 0,
  );
  const video = pictures.find((stream) => !stream.disposition?.attached_pic);
  const tracks = tracksToPlay(streams);
  const [audio] = tracks;
  if (!video && !audio) throw undecodable('it holds neither sound nor moving pictures');
  const stated = Number(format.duration) || 0;
  const measured =
    stated && !MEASURED.test(source.mimeType)
      ? stated
      : await measureDuration(ffmpeg, source, [...tracks, ...(video ? [video] : [])]);
  // A small difference is no fault, as the measured duration can miss the last frame.
  const isMistimed = stated > 0 && Math.abs(measured - stated) > 0.5;
  const duration = isMistimed || !stated ? measured : stated;
  if (!(duration > 0)) throw undecodable('it holds nothing to play');

  const shown = video ?? pictures.find(({ width, height }) => Math.min(width, height) >= MIN_COVER);
  const pages: PageFacts[] = shown ? [{ ...displayedSize(shown), index: shown.index, viaFfmpeg: true }] : [];
  const playable =
    !isMistimed &&
    [video, audio].every((stream) => !stream || isPlayableCodec(source.mimeType, stream.codec_name)) &&
    isPlayablePixelFormat(video?.pix_fmt ?? 'yuv420p') &&
    // Browsers may give up on an MP3 whose first frame comes late.
    !(source.mimeType === 'audio/mpeg' && (await findStream(source.file))?.offset);
  const technical = {
    duration: Number(duration.toFixed(3)),
    ...(video && {
      ...displayedSize(video),
      unit: 'px' as const,
      videoCodec: video.codec_name,
    }),
    ...(audio && {
      audioCodec: audio.codec_name,
      channels: tracks.length > 1 ? tracks.length : audio.channels,
      sampleRate: audio.sample_rate,
    }),
  };
  return {
    technical,
    pages,
    audioStreams: tracks.map(({ index }) => index),
    videoStream: video?.index,
    isMistimed,
    isUnsteady: video && !isSteady(video),
    playable,
  };
}

/** The first sound track, or all where they are uncompressed and mono: broadcast files keep each channel as a track. */
function tracksToPlay(streams: Stream[]): Stream[] {
  const tracks = streams.filter((stream) => stream.codec_type === 'audio' && stream.channels);
  const areChannels = tracks.every(
    ({ channels, codec_name: codec }) => channels === 1 && codec?.startsWith('pcm_'),
  );
  return tracks.slice(0, areChannels ? 32 : 1);
}

function isSteady(video: Stream): boolean {
  const [base = NaN, mean = NaN] = [video.r_frame_rate, video.avg_frame_rate].map((ratio) => {
    const [frames = 0, seconds = 0] = ratio.split('/').map(Number);
    return frames / seconds;
  });
  // Interlaced video counts its fields as the base rate, and some containers state no mean.
  return base >= 10 && (!mean || [base, base / 2].some((rate) => Math.abs(mean - rate) < rate / 20));
}

/** With square pixels, and turned as a player turns it. */
function displayedSize({
  width,
  height,
  sample_aspect_ratio: ratio,
  side_data_list: sideData,
}: Stream): Size {
  const [across = 1, down = 1] = ratio.split(':').map(Number);
  const stretched = across > 0 && down > 0 ? Math.max(Math.round((width * across) / down), 1) : width;
  const isTurned = sideData.some(({ rotation = 0 }) => Math.abs(Math.round(rotation)) % 180 === 90);
  return isTurned ? { width: height, height: stretched } : { width: stretched, height };
}

/** Reads the whole file, without decoding it. A browser's recording states no duration at all. */
async function measureDuration(ffmpeg: Ffmpeg, source: SourceFile, streams: Stream[]): Promise<number> {
  const maps = streams.flatMap(({ index }) => ['-map', `0:${index}`]);
  const progress = await ffmpeg.convert(
    [...ffmpeg.input(source), ...maps, '-c', 'copy', '-progress', 'pipe:1', '-f', 'null', '-'],
    { extraSeconds: (await stat(source.file)).size / SLOW_DISK_BYTES },
  );
  // Despite its name, out_time_ms is in microseconds.
  return Number([...progress.matchAll(/out_time_ms=(\d+)/g)].at(-1)?.[1]) / 1e6;
}
