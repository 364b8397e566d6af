import { type Cue, writableText } from '@scrinium/model';

const TIME = String.raw`(?:\d{1,4}:)?\d{1,3}:\d{1,2}(?:[.,]\d{1,9})?`;
const TIMING = new RegExp(String.raw`^[ \t]*(${TIME})[ \t]*--?>[ \t]*(${TIME})`);
const SRT_START = new RegExp(String.raw`^(?:\d+[ \t]*\n\s*)?${TIME}[ \t]*-->[ \t]*${TIME}`);
/** WebVTT's tags and times, SRT's tags, and the codes that SRT has taken from SubStation. */
const MARKUP = /<\/?[a-z][^<>\n]*>|<\d[\d:.]*>|\{\\[^{}\n]*\}/gi;
const VOICE = /<v(?:\.[^\s<>]*)?[ \t]([^<>\n]*)>/g;

/** Whether a text starts as WebVTT or SRT does. */
export function captionsFormatOf(text: string): 'vtt' | 'srt' | undefined {
  const start = text.slice(0, 2000).trimStart().replace(/\r\n?/g, '\n');
  if (/^WEBVTT(\s|$)/.test(start)) return 'vtt';
  return SRT_START.test(start) ? 'srt' : undefined;
}

/** The cues that have text, by their start. Undefined if the text is neither WebVTT nor SRT. */
export async function readCues(text: string): Promise<Cue[] | undefined> {
  const format = captionsFormatOf(text);
  if (!format) return undefined;
  const decode = await entityDecoder();
  const plain = (marked: string): string =>
    writableText(decode(marked.replace(MARKUP, '')))
      .split(/[\r\n]/)
      .map((line) => line.trim())
      .filter(Boolean)
      .join('\n');
  const cues: Cue[] = [];
  for (const { start, end, lines } of blocksOf(text.trimStart().split(/\r\r?\n|[\r\n]/), format)) {
    const marked = lines.join('\n').replace(/<br\s?\/?>|\\N/g, '\n');
    const voices = new Set(Array.from(marked.matchAll(VOICE), ([, name = '']) => plain(name)));
    // Where several speak in one cue, each is named in its text.
    const said = plain(voices.size > 1 ? marked.replace(VOICE, ' $1: ') : marked);
    const [speaker] = voices.size === 1 ? voices : [];
    if (said) cues.push({ start, end: Math.max(start, end), text: said, ...(speaker && { speaker }) });
  }
  return cues.sort((a, b) => a.start - b.start);
}

interface Block {
  start: number;
  end: number;
  lines: string[];
}

/** A timing starts a cue, even where the empty line before it is missing. */
function blocksOf(lines: string[], format: 'vtt' | 'srt'): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (const [at, line] of lines.entries()) {
    const [, start, end] = TIMING.exec(line) ?? [];
    if (start && end) blocks.push((open = { start: secondsOf(start), end: secondsOf(end), lines: [] }));
    // A cue whose times cannot be read is left out.
    else if (line.includes('-->') && /^\s*-?\d+:\d/.test(line)) open = undefined;
    // In WebVTT, what follows an empty line is a name, a note or a style. In SRT it is still text.
    else if (format === 'vtt' && (open?.lines.length ? line.trim() : line) === '') open = undefined;
    else if (!(/^\s*\d+\s*$/.test(line) && lines[at + 1]?.includes('-->'))) open?.lines.push(line);
  }
  return blocks;
}

function secondsOf(time: string): number {
  const units = time.replace(',', '.').split(':').map(Number);
  return Math.round(units.reduce((sum, unit) => sum * 60 + unit) * 1000) / 1000;
}

async function entityDecoder(): Promise<(text: string) => string> {
  const { Parser } = await import('htmlparser2');
  return (text) => {
    if (!text.includes('&')) return text;
    let decoded = '';
    new Parser({ ontext: (piece) => (decoded += piece) }).end(text.replaceAll('<', '&lt;'));
    return decoded;
  };
}
