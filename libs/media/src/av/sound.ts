import type { MediaFacts } from '../facts.js';

/** For more channels than this, ffmpeg knows no layout to mix down from. */
const MAX_LAYOUT = 8;

/** The arguments that put a recording's sound in the output, as mono or stereo. Empty if it has none. */
export function soundOf({ audioStreams = [], technical: { channels = 2 } }: MediaFacts): string[] {
  const [first] = audioStreams;
  if (first === undefined) return [];
  if (audioStreams.length === 1 && channels <= MAX_LAYOUT)
    return ['-map', `0:${first}`, '-ac', String(Math.min(channels, 2))];
  const all = Array.from({ length: channels }, (_, at) => `c${at}`);
  const side = (parity: number) => all.filter((_, at) => at % 2 === parity).join('+');
  const inputs = audioStreams.map((index) => `[0:${index}]`).join('');
  const merge = audioStreams.length > 1 ? `amerge=inputs=${audioStreams.length},` : '';
  return [
    '-filter_complex',
    `${inputs}${merge}pan=stereo|c0<${side(0)}|c1<${side(1)}[sound]`,
    '-map',
    '[sound]',
  ];
}
