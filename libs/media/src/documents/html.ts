import { isUtf8 } from 'node:buffer';
import { Parser } from 'htmlparser2';
import iconv from 'iconv-lite';
import { markedEncoding } from '../text/unicode.js';
import { oneLine } from './sections.js';

const UNSEEN = new Set(['script', 'style', 'template', 'title', 'rt', 'rp', 'iframe']);
const BLOCKS = new Set(
  `address article aside blockquote br button caption dd details div dl dt fieldset figcaption figure footer form
  h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre section summary table text tr ul`.split(
    /\s+/,
  ),
);

export interface HtmlText {
  title: string;
  /** The first one. */
  heading: string;
  lines: string[];
}

/** `charset` is what the page was sent as. */
export function decodeMarkup(bytes: Buffer, charset?: string): string {
  const declared =
    charset ?? /(?:encoding|charset)=["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1];
  // As in browsers, Latin-1 means Windows-1252.
  const legacy =
    declared && iconv.encodingExists(declared) && !/8859-1$|ascii|latin1|utf-?16/i.test(declared)
      ? declared
      : 'windows-1252';
  return iconv.decode(bytes, markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : legacy));
}

/** What a reader would see of a page, a line for each block. */
export function textOfHtml(html: string): HtmlText {
  const found: HtmlText = { title: '', heading: '', lines: [] };
  let line = '';
  let unseen = 0;
  let preformatted = 0;
  let isInTitle = false;
  const endLine = (): void => {
    const text = preformatted > 0 ? line : line.replace(/ +/g, ' ').replace(/ ?\t ?/g, '\t');
    if (text.trim()) found.lines.push(preformatted > 0 ? text : text.trim());
    line = '';
  };
  const parser = new Parser(
    {
      onopentagname(name) {
        if (BLOCKS.has(name)) endLine();
        if (UNSEEN.has(name)) unseen++;
        if (name === 'pre') preformatted++;
        isInTitle = name === 'title' && !found.title;
      },
      ontext(text) {
        if (isInTitle) found.title += text;
        if (unseen === 0) line += preformatted > 0 ? text : text.replace(/[ \t\r\n\f]+/g, ' ');
      },
      onclosetag(name) {
        if (/^h[1-3]$/.test(name)) found.heading ||= oneLine(line);
        if (BLOCKS.has(name)) endLine();
        if (UNSEEN.has(name)) unseen--;
        if (name === 'pre') preformatted--;
        if (name === 'td' || name === 'th') line += '\t';
        isInTitle = false;
      },
    },
    { recognizeSelfClosing: true, recognizeCDATA: true },
  );
  parser.end(html);
  endLine();
  return { ...found, title: oneLine(found.title) };
}
