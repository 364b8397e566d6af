import { type Term, type TextToken, tokensOf } from './search.js';
import { escapeHtml } from './text.js';

const BEFORE = 60;
const LENGTH = 220;

const asHtml = (text: string): string => escapeHtml(text.replace(/\s+/g, ' '));

function matchesAt(tokens: TextToken[], at: number, { tokens: wanted, isPrefix }: Term): boolean {
  return wanted.every((word, offset) => {
    const found = tokens[at + offset]?.folded;
    return isPrefix && offset === wanted.length - 1 ? found?.startsWith(word) : found === word;
  });
}

/** The text around the first match, as HTML in which only `<mark>` is markup. Undefined if nothing matches. */
export function snippetOf(text: string, terms: Term[]): string | undefined {
  const tokens = tokensOf(text);
  const marks: { start: number; end: number }[] = [];
  for (const [at, { start }] of tokens.entries()) {
    const length = Math.max(...terms.map((term) => (matchesAt(tokens, at, term) ? term.tokens.length : 0)));
    const end = length > 0 ? tokens[at + length - 1]?.end : undefined;
    if (end !== undefined && start >= (marks.at(-1)?.end ?? 0)) marks.push({ start, end });
  }
  const [first] = marks;
  if (!first) return undefined;

  // Cut between tokens, so that no word or character is split.
  const from =
    first.start <= BEFORE ? 0 : (tokens.find(({ start }) => start >= first.start - BEFORE)?.start ?? 0);
  const limit = Math.max(from + LENGTH, first.end);
  const to = text.length <= limit ? text.length : (tokens.findLast(({ end }) => end <= limit)?.end ?? limit);
  let html = '';
  let done = from;
  for (const { start, end } of marks.filter((mark) => mark.end <= to)) {
    html += `${asHtml(text.slice(done, start))}<mark>${asHtml(text.slice(start, end))}</mark>`;
    done = end;
  }
  return `${from > 0 ? '…' : ''}${(html + asHtml(text.slice(done, to))).trim()}${to < text.length ? '…' : ''}`;
}
