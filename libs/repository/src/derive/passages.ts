import type { ContentPassage } from '@scrinium/catalog';
import { MAX_TEXT_LENGTH } from '@scrinium/media';
import { cutAt } from '@scrinium/model';
import type { Section } from './text-parts.js';

const PASSAGE = 4000;
/** Passages overlap, so that a phrase across the cut is found; also across the end of a page. */
const OVERLAP = 200;
const BATCH = 10;

/** Cuts the parts of an object's text into what the index holds. The last batch can be empty. */
export async function* passagesOf(
  sections: AsyncIterable<Section>,
  signal?: AbortSignal,
): AsyncGenerator<ContentPassage[]> {
  const passages: ContentPassage[] = [];
  const ends = new Map<string, string>();
  let part = 0;
  let lastPage: number | undefined;
  let length = 0;
  for await (const { text, label, datastream, section, page, words, cues } of sections) {
    if (page === undefined || page !== lastPage) part++;
    lastPage = page;
    const isLocated = Boolean(words?.length ?? cues?.length);
    let rest = (label ? `${label}\n` : (ends.get(datastream) ?? '')) + text;
    while (rest !== '') {
      signal?.throwIfAborted();
      const end = rest.length > PASSAGE ? boundaryBefore(rest, PASSAGE) : rest.length;
      const place = { datastream, section, page, isLocated, offset: text.length - rest.length };
      if (passages.push({ body: rest.slice(0, end), part, place }) === BATCH) yield passages.splice(0);
      rest = end === rest.length ? '' : rest.slice(boundaryBefore(rest, end - OVERLAP));
    }
    const overlap =
      text.length > 2 * OVERLAP ? text.slice(boundaryBefore(text, text.length - OVERLAP)) : text;
    ends.set(datastream, `${overlap.trimEnd()}\n`);
    if ((length += text.length) > MAX_TEXT_LENGTH) break;
  }
  yield passages;
}

/** A space shortly before `at`, or else a place that splits no character. */
function boundaryBefore(text: string, at: number): number {
  const space = text.slice(at - OVERLAP, at).search(/\s\S*$/);
  if (space !== -1) return at - OVERLAP + space;
  return cutAt(text, at);
}
