import { isAscii } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { markedEncoding } from './unicode.js';

const SAMPLE_BYTES = 64 * 1024;
/** Of these code pages the detector knows only the last, and that only from common words. */
const OLD_CODE_PAGES = ['macintosh', 'cp850', 'windows-1251'];
/** What text in a wrong code page looks like: symbols, capitals or another script inside a word, and words of accents only. */
const IMPLAUSIBLE =
  /[\x80-\x9F\uFFFD\u2500-\u259F]|(?<=\p{L})[^\p{L}\0-\x7F’–—…´](?=\p{L})|(?<=\p{Ll})(?![A-Z])\p{Lu}|[À-ÿ]{4}|[a-z]\p{sc=Cyrl}|\p{sc=Cyrl}[a-z]/gu;
const LATIN = /^(windows-125[024]|ISO-8859-[129])$/;
const WESTERN = /^(windows-1252|ISO-8859-1)$/;

/** A text file's characters, in whichever encoding it is. */
export async function* textIn(file: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(await encodingOf(file));
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** The encoding that the file marks or declares; else UTF-8 if all of it is; else the likeliest code page. */
async function encodingOf(file: string): Promise<string> {
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  let declared: string | undefined;
  let isFirst = true;
  let sample: Buffer = Buffer.alloc(0);
  try {
    for await (const chunk of createReadStream(file, {
      highWaterMark: SAMPLE_BYTES,
    }) as AsyncIterable<Buffer>) {
      if (isFirst) {
        const marked = markedEncoding(chunk);
        if (marked) return marked;
        declared = /^\s*<.*?\b(?:encoding|charset)=["']?([\w-]+)/is.exec(
          chunk.toString('latin1', 0, 1024),
        )?.[1];
        isFirst = false;
      }
      if (!isAscii(chunk)) sample = chunk;
      utf8.decode(chunk, { stream: true });
    }
    utf8.decode();
    return 'utf-8';
  } catch (error) {
    if (sample.length === 0) throw error;
  }
  return declared && !/^utf/i.test(declared) && iconv.encodingExists(declared) ? declared : guess(sample);
}

function guess(sample: Buffer): string {
  // Text with a few invalid bytes still counts as UTF-8.
  const others = sample.toString().match(/[^ -~\s]/gu) ?? [];
  if (others.filter((character) => character === '\uFFFD').length < others.length / 4) return 'utf-8';
  const matches = analyse(sample).filter(
    ({ name }) => !name.startsWith('UTF') && name !== 'ASCII' && iconv.encodingExists(name),
  );
  const western = matches.find(({ name }) => WESTERN.test(name))?.confidence ?? 0;
  // Short texts fit many code pages about equally, and Western Europe's is then the best bet.
  const [best] = matches;
  const isClear = best !== undefined && best.confidence > Math.max(western * 1.2, 10);
  const likeliest = isClear ? best.name : 'windows-1252';
  const hasGaps = /^(windows|ISO-8859)/.test(likeliest) && iconv.decode(sample, likeliest).includes('\uFFFD');
  if (!LATIN.test(likeliest) && !hasGaps) return likeliest;
  const candidates = [likeliest, ...OLD_CODE_PAGES];
  const faults = candidates.map((name) => iconv.decode(sample, name).match(IMPLAUSIBLE)?.length ?? 0);
  return candidates[faults.indexOf(Math.min(...faults))] ?? 'windows-1252';
}
