import type { Cue } from '@scrinium/model';
import { textIn } from '../text/encoding.js';
import { undecodable } from '../undecodable.js';
import { guessLanguage } from './guess-language.js';
import { captionsFormatOf, readCues } from './read-cues.js';

export const MAX_CAPTIONS_LENGTH = 10_000_000;
const GUESS_FROM_CUES = 500;

export interface CaptionsFacts {
  /** None if the file is neither WebVTT nor SRT. */
  cues: number;
  /** What its header says. */
  statedLanguage?: string | undefined;
  guessedLanguage?: string | undefined;
}

/** Undefined if the file is neither WebVTT nor SRT. */
export async function cuesInFile(file: string): Promise<{ cues: Cue[]; header: string } | undefined> {
  let text = '';
  for await (const chunk of textIn(file)) {
    if (!captionsFormatOf((text += chunk))) return undefined;
    if (text.length > MAX_CAPTIONS_LENGTH)
      throw undecodable(`it has more than the limit of ${MAX_CAPTIONS_LENGTH} characters`);
  }
  const cues = await readCues(text);
  return cues && { cues, header: text.slice(0, text.indexOf('-->')) };
}

export async function describeCaptions(file: string): Promise<CaptionsFacts> {
  const { cues = [], header = '' } = (await cuesInFile(file)) ?? {};
  const said = cues.slice(0, GUESS_FROM_CUES).map(({ text }) => text);
  return {
    cues: cues.length,
    statedLanguage: /^Language:[ \t]*([\w-]{2,35})/im.exec(header)?.[1],
    guessedLanguage: guessLanguage(said.join(' ')),
  };
}

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function timestamp(seconds: number): string {
  const hours = String(Math.floor(seconds / 3600)).padStart(2, '0');
  return hours + new Date(Math.round(seconds * 1000)).toISOString().slice(13, 23);
}

/** Only times, speakers and text: no style, region, note or tag of the depositor's. */
export function webVttOf(cues: Cue[]): string {
  const blocks = cues.map(({ start, end, text, speaker }) => {
    const voice = speaker ? `<v ${escaped(speaker.replaceAll('\n', ' '))}>` : '';
    return `\n${timestamp(start)} --> ${timestamp(end)}\n${voice}${escaped(text)}\n`;
  });
  return `WEBVTT\n${blocks.join('')}`;
}
