import { withWordsJoined } from './broken-words.js';
import { eachToken, MAX_VARIED_LENGTH, type Term, type TextToken } from './search.js';
import { escapeHtml } from './text.js';
import type { Span as TextSpan } from './text-part.js';

const BEFORE = 60;
const LENGTH = 220;

const asHtml = (text: string): string => escapeHtml(text.replace(/\s+/g, ' ').replaceAll('\u00AD', ''));

interface Span {
  start: number;
  end: number;
}

/** The tokens of a text, which is tokenised only as far as they are asked for. */
class LazyTokens {
  readonly read: TextToken[] = [];
  private readonly rest: Iterator<TextToken, undefined>;

  constructor(text: string) {
    this.rest = eachToken(text);
  }

  at(index: number): TextToken | undefined {
    while (this.read.length <= index) {
      const { value } = this.rest.next();
      if (!value) break;
      this.read.push(value);
    }
    return this.read[index];
  }
}

function matchesAt(tokens: LazyTokens, at: number, { tokens: wanted, isPrefix }: Term): boolean {
  return wanted.every((word, offset) => {
    const found = tokens.at(at + offset)?.folded;
    return isPrefix && offset === wanted.length - 1 ? found?.startsWith(word) : found === word;
  });
}

/** Whether a word, as it is written, is another form of one that was searched for. */
export type IsVariant = (word: string, folded: string) => boolean;

/** The match that starts at a token, if there is one. */
type SpanAt = (at: number) => Span | undefined;

function matcherOf(text: string, tokens: LazyTokens, terms: Term[], isVariant?: IsVariant): SpanAt {
  return (at) => {
    const first = tokens.at(at);
    let length = 0;
    for (const term of terms)
      if (term.tokens.length > length && matchesAt(tokens, at, term)) length = term.tokens.length;
    const last = length > 0 ? tokens.at(at + length - 1) : undefined;
    if (first && last) return { start: first.start, end: last.end };
    return first && isVariant?.(text.slice(first.start, first.end), first.folded) ? first : undefined;
  };
}

function firstMatch(tokens: LazyTokens, spanAt: SpanAt, within: number): Span | undefined {
  for (let at = 0; (tokens.at(at)?.start ?? Infinity) < within; at++) {
    const span = spanAt(at);
    if (span) return span;
  }
  return undefined;
}

const readingsOf = (text: string): Set<string> => new Set([withWordsJoined(text), text]);

/** The text around the first exact match, as HTML in which only `<mark>` is markup. Undefined if there is none. */
export function snippetOf(text: string, terms: Term[], isVariant?: IsVariant): string | undefined {
  for (const reading of readingsOf(text)) {
    const tokens = new LazyTokens(reading);
    const first = firstMatch(tokens, matcherOf(reading, tokens, terms), Infinity);
    if (first) return around(first, reading, tokens, matcherOf(reading, tokens, terms, isVariant));
  }
  return undefined;
}

/** For a text without an exact match: the text around the first variant. */
export function variantSnippetOf(printed: string, isVariant: IsVariant): string | undefined {
  const text = withWordsJoined(printed);
  const tokens = new LazyTokens(text);
  const spanAt = matcherOf(text, tokens, [], isVariant);
  const first = firstMatch(tokens, spanAt, MAX_VARIED_LENGTH);
  return first && around(first, text, tokens, spanAt);
}

/** All matches, in order. None overlaps another. */
export function matchesIn(text: string, terms: Term[], isVariant: IsVariant): TextSpan[] {
  const spans: Span[] = [];
  for (const reading of readingsOf(text)) {
    const tokens = new LazyTokens(reading);
    const spanAt = matcherOf(reading, tokens, terms, isVariant);
    for (let at = 0; tokens.at(at); at++) {
      const span = spanAt(at);
      if (span) spans.push(span);
    }
  }
  const matches: TextSpan[] = [];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start || b.end - a.end))
    if (start >= (matches.at(-1)?.to ?? 0)) matches.push({ from: start, to: end });
  return matches;
}

/** A match with the words before and after it, as plain text on one line. */
export interface Quote {
  before: string;
  match: string;
  after: string;
}

export function quoteOf(text: string, { from, to }: TextSpan): Quote {
  const start = Math.max(from - BEFORE, 0);
  const stretch = withWordsJoined(text.slice(start, to + 2 * BEFORE));
  const [before = '', match = '', after = ''] = [
    stretch.slice(0, from - start),
    stretch.slice(from - start, to - start),
    stretch.slice(to - start),
  ].map((some) => some.replace(/\s+/g, ' ').replaceAll('\u00AD', '').toWellFormed());
  return {
    before: start > 0 ? before.replace(/^(\S{0,20} |.?)/u, '…') : before.trimStart(),
    match,
    after: to + 2 * BEFORE < text.length ? after.replace(/( \S{0,20}|.?)$/u, '…') : after.trimEnd(),
  };
}

export const snippetOfQuote = ({ before, match, after }: Quote): string =>
  `${escapeHtml(before)}<mark>${escapeHtml(match)}</mark>${escapeHtml(after)}`;

function around(first: Span, text: string, tokens: LazyTokens, spanAt: SpanAt): string {
  // Cut between tokens, so that no word or character is split.
  const { read } = tokens;
  const firstToken = first.start <= BEFORE ? 0 : read.findIndex(({ start }) => start >= first.start - BEFORE);
  const from = first.start <= BEFORE ? 0 : (read[firstToken]?.start ?? 0);
  const limit = Math.max(from + LENGTH, first.end);
  const marks: Span[] = [];
  for (let at = firstToken; (tokens.at(at)?.start ?? Infinity) < limit; at++) {
    const span = spanAt(at);
    if (span && span.start >= (marks.at(-1)?.end ?? 0)) marks.push(span);
  }
  const to = text.length <= limit ? text.length : (read.findLast(({ end }) => end <= limit)?.end ?? limit);
  let html = '';
  let done = from;
  for (const { start, end } of marks.filter((mark) => mark.end <= to)) {
    html += `${asHtml(text.slice(done, start))}<mark>${asHtml(text.slice(start, end))}</mark>`;
    done = end;
  }
  return `${from > 0 ? '…' : ''}${(html + asHtml(text.slice(done, to))).trim()}${to < text.length ? '…' : ''}`;
}
