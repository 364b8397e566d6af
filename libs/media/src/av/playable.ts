/** The codecs that current browsers all play, in each container. */
const CODECS = new Map([
  ['audio/mpeg', ['mp3']],
  ['audio/wav', ['pcm_u8', 'pcm_s16le', 'pcm_s24le']],
  ['audio/flac', ['flac']],
  ['audio/mp4', ['aac']],
  ['video/mp4', ['h264', 'aac', 'mp3']],
  ['video/webm', ['vp8', 'vp9', 'opus', 'vorbis']],
]);

export const isPlayableCodec = (containerType: string, codec = ''): boolean =>
  CODECS.get(containerType)?.includes(codec) ?? false;

export const isPlayablePixelFormat = (format: string): boolean => /^yuvj?420p$/.test(format);
