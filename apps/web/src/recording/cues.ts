import type { Cue } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { read, type Schemas } from '../api/client';
import { objectUrl } from '../site';

export type Track = Schemas['Recording']['captions'][number];

export const trackUrl = ({ pid, id }: Track): string => objectUrl(pid, `captions/${encodeURIComponent(id)}`);

/** The server writes all captions in this one form. */
const CUE = /^(\S+) --> (\S+)\n(?:<v ([^>]*)>)?((?:.+\n)+)/gm;

const secondsOf = (time = ''): number =>
  Math.round(time.split(':').reduce((sum, unit) => sum * 60 + Number(unit), 0) * 1000) / 1000;
const unescaped = (text = ''): string =>
  text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

export function useCues(track: Track) {
  return useQuery({
    queryKey: ['cues', track.pid, track.id],
    queryFn: async ({ signal }) =>
      Array.from(
        (await (await read(trackUrl(track), signal)).text()).matchAll(CUE),
        ([, start, end, speaker, text]): Cue => ({
          start: secondsOf(start),
          end: secondsOf(end),
          speaker: unescaped(speaker),
          text: unescaped(text).trimEnd(),
        }),
      ),
  });
}

/** 1:14, or 1:01:14. */
export function clockText(seconds: number): string {
  const hours = Math.floor(seconds / 3600);
  const rest = new Date(seconds * 1000).toISOString().slice(14, 19);
  return hours > 0 ? `${hours}:${rest}` : rest.replace(/^0/, '');
}
