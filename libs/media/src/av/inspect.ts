import { z } from 'zod';
import type { MediaFacts, PageFacts, Size, SourceFile } from '../facts.js';
import { undecodable } from '../undecodable.js';
import type { Ffmpeg } from './ffmpeg.js';

const streamSchema = z.object({
  index: z.number(),
  codec_type: z.string().optional(),
  codec_name: z.string().optional(),
  width: z.number().default(0),
  height: z.number().default(0),
  pix_fmt: z.string().optional(),
  sample_aspect_ratio: z.string().default('1:1'),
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

/** The codecs that current browsers all play, in each container. */
const PLAYABLE = new Map([
  ['audio/mpeg', ['mp3']],
  ['audio/wav', ['pcm_u8', 'pcm_s16le', 'pcm_s24le']],
  ['audio/flac', ['flac']],
  ['audio/mp4', ['aac']],
  ['video/mp4', ['h264', 'aac', 'mp3']],
  ['video/webm', ['vp8', 'vp9', 'opus', 'vorbis']],
]);
/** Cover art smaller than this is a placeholder. */
const MIN_COVER = 32;

export async function inspectRecording(ffmpeg: Ffmpeg, source: SourceFile): Promise<MediaFacts> {
  const { streams, format } = probeSchema.parse(
    await ffmpeg.probe(['-show_streams', '-show_format', ...ffmpeg.input(source)]),
  );
  const pictures = streams.filter(
    (stream) => stream.codec_type === 'video' && stream.width > 0 && stream.height > 0,
  );
  const video = pictures.find((stream) => !stream.disposition?.attached_pic);
  const audio = streams.find((stream) => stream.codec_type === 'audio' && stream.channels);
  if (!video && !audio) throw undecodable('it holds neither sound nor moving pictures');
  const duration = Number(format.duration) || (await measureDuration(ffmpeg, source));
  if (!(duration > 0)) throw undecodable('it holds nothing to play');

  const shown = video ?? pictures.find(({ width, height }) => Math.min(width, height) >= MIN_COVER);
  const pages: PageFacts[] = shown ? [{ ...displayedSize(shown), index: shown.index, viaFfmpeg: true }] : [];
  const codecs = PLAYABLE.get(source.mimeType) ?? [];
  const playable =
    [video, audio].every((stream) => !stream || codecs.includes(stream.codec_name ?? '')) &&
    /^yuvj?420p$/.test(video?.pix_fmt ?? 'yuv420p');
  const technical = {
    duration: Number(duration.toFixed(3)),
    ...(video && {
      ...displayedSize(video),
      unit: 'px' as const,
      videoCodec: video.codec_name,
    }),
    ...(audio && {
      audioCodec: audio.codec_name,
      channels: audio.channels,
      sampleRate: audio.sample_rate,
    }),
  };
  return {
    technical,
    pages,
    audioStream: audio?.index,
    videoStream: video?.index,
    playable,
  };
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

/** A recording made by a browser, or cut short, states no duration. */
async function measureDuration(ffmpeg: Ffmpeg, source: SourceFile): Promise<number> {
  const progress = await ffmpeg.convert([
    ...ffmpeg.input(source),
    '-c',
    'copy',
    '-progress',
    'pipe:1',
    '-f',
    'null',
    '-',
  ]);
  // In microseconds, whatever its name says.
  return Number([...progress.matchAll(/out_time_ms=(\d+)/g)].at(-1)?.[1]) / 1e6;
}
