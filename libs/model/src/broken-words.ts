// A hyphen at a line's end can break one word or join two, so such a text is searched in both readings.
import { tokensOf } from './search.js';

const BREAK = /(?<=[\p{L}\p{M}])[-\u2010\u2011\u00AD¬⸗=][ \t]{0,20}\r?\n\s{0,100}(?=\p{L})/gu;
const NEARBY = 60;

/** The text with each break filled by soft hyphens, which are part of no token. Every other character keeps its place. */
export const withWordsJoined = (text: string): string =>
  text.replace(BREAK, ({ length }) => '\u00AD'.repeat(length));

/** For each break: the two halves as tokens, with a word on either side. */
export function tokensAtBreaks(text: string): string[][] {
  const tokensIn = (from: number, to: number) =>
    tokensOf(text.slice(Math.max(from, 0), to)).map(({ folded }) => folded);
  return [...text.matchAll(BREAK)].map(({ 0: { length }, index }) => [
    ...tokensIn(index - NEARBY, index).slice(-2),
    ...tokensIn(index + length, index + length + NEARBY).slice(0, 2),
  ]);
}
