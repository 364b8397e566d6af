import { cutAt, type TextPart } from '@scrinium/model';

/** The most characters in a part of a text that has no boxes. */
export const SECTION_LENGTH = 20_000;

/** The end of the last paragraph, line or word in the second half of `length`; or else a place that splits no character. */
function cutBefore(text: string, length: number): number {
  for (const gap of ['\n\n', '\n\r\n', '\n', ' ']) {
    const at = text.lastIndexOf(gap, length - gap.length);
    if (at > length / 2) return at + gap.length;
  }
  return cutAt(text, length);
}

/** A form feed ends a page, as it does in what Tesseract and pdftotext write. The parts do not depend on the chunks. */
export async function* plainParts(
  chunks: AsyncIterable<string> | Iterable<string>,
): AsyncGenerator<TextPart> {
  let rest = '';
  let page = 1;
  for await (const chunk of chunks) {
    rest += chunk;
    for (;;) {
      const feed = rest.slice(0, SECTION_LENGTH + 1).indexOf('\f');
      if (feed === -1 && rest.length <= SECTION_LENGTH) break;
      const end = feed === -1 ? cutBefore(rest, SECTION_LENGTH) : feed;
      yield { text: rest.slice(0, end), page: feed !== -1 || page > 1 ? page : undefined };
      rest = rest.slice(feed === -1 ? end : end + 1);
      if (feed !== -1) page++;
    }
  }
  yield { text: rest, page: page > 1 ? page : undefined };
}

/** Cuts a long part, such as a chapter, into sections. Only the first has the label. */
export function* sectionsOf({ text, label }: TextPart): Generator<TextPart> {
  let rest = text;
  for (let isFirst = true; isFirst || rest !== ''; isFirst = false) {
    const end = rest.length > SECTION_LENGTH ? cutBefore(rest, SECTION_LENGTH) : rest.length;
    yield { text: rest.slice(0, end), label: isFirst ? label : undefined };
    rest = rest.slice(end);
  }
}
