import { eachToken, type Term, type TextToken } from './search.js';
import { escapeHtml } from './text.js';

const BEFORE = 60;
const LENGTH = 220;

const asHtml = (text: string): string => escapeHtml(text.replace(/\s+/g, ' '));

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

/** The first match, and those near enough to be in its snippet. */
function firstMatches(tokens: LazyTokens, terms: Term[]): Span[] {
  const marks: Span[] = [];
  for (let at = 0; ; at++) {
    const start = tokens.at(at)?.start;
    if (start === undefined || start > (marks[0]?.end ?? Infinity) + LENGTH) return marks;
    const length = Math.max(...terms.map((term) => (matchesAt(tokens, at, term) ? term.tokens.length : 0)));
    const end = length > 0 ? tokens.at(at + length - 1)?.end : undefined;
    if (end !== undefined && start >= (marks.at(-1)?.end ?? 0)) marks.push({ start, end });
  }
}

/** The text around the first match, as HTML in which only `<mark>` is markup. Undefined if nothing matches. */
export function snippetOf(text: string, terms: Term[]): string | undefined {
  const tokens = new LazyTokens(text);
  const marks = firstMatches(tokens, terms);
  const [first] = marks;
  if (!first) return undefined;

  // Cut between tokens, so that no word or character is split.
  const { read } = tokens;
  const from =
    first.start <= BEFORE ? 0 : (read.find(({ start }) => start >= first.start - BEFORE)?.start ?? 0);
  const limit = Math.max(from + LENGTH, first.end);
  const to = text.length <= limit ? text.length : (read.findLast(({ end }) => end <= limit)?.end ?? limit);
  let html = '';
  let done = from;
  for (const { start, end } of marks.filter((mark) => mark.end <= to)) {
    html += `${asHtml(text.slice(done, start))}<mark>${asHtml(text.slice(start, end))}</mark>`;
    done = end;
  }
  return `${from > 0 ? '…' : ''}${(html + asHtml(text.slice(done, to))).trim()}${to < text.length ? '…' : ''}`;
}
