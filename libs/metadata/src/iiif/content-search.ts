// Answers of the IIIF Content Search API, in versions 1 and 2.
import type { Box, Quote, Time } from '@scrinium/model';
import { regionOf, type Size, textBody } from './targets.js';
import { boxAround, onLines } from './text-annotations.js';

export type SearchVersion = 1 | 2;

export const searchContextOf = (version: SearchVersion): string =>
  `http://iiif.io/api/search/${version}/context.json`;

export interface CanvasHit extends Partial<Time> {
  canvas: string;
  size: Size | undefined;
  boxes: Box[];
  quote: Quote;
  isComment: boolean;
}

export interface SearchPage {
  /** The address of this answer, of the first, and of the next. */
  id: string;
  first: string;
  next: string | undefined;
  startIndex: number;
  total: number | undefined;
  /** The parameters that were sent and not used. */
  ignored: string[];
  hits: CanvasHit[];
}

/** One for each line that the hit stands on. */
function targetsOf({ canvas, size, boxes, start, end }: CanvasHit): string[] {
  if (start !== undefined) return [`${canvas}#t=${start},${end ?? start}`];
  if (!size || boxes.length === 0) return [canvas];
  return onLines(boxes).map((line) => regionOf(canvas, boxAround(line), size));
}

export function writeSearchPage(version: SearchVersion, page: SearchPage): object {
  const hits = page.hits.map((hit, at) => ({
    ...hit,
    marks: targetsOf(hit).map((target, line) => ({
      id: `${page.first}#hit-${page.startIndex + at + 1}-${line + 1}`,
      target,
    })),
  }));
  return (version === 1 ? annotationList : annotationPage)(page, hits);
}

type Marked = CanvasHit & { marks: { id: string; target: string }[] };

function annotationList({ id, first, next, startIndex, total, ignored }: SearchPage, hits: Marked[]): object {
  return {
    '@context': ['http://iiif.io/api/presentation/2/context.json', searchContextOf(1)],
    '@id': id,
    '@type': 'sc:AnnotationList',
    within: { '@type': 'sc:Layer', total, first, ignored: ignored.length > 0 ? ignored : undefined },
    next,
    startIndex,
    resources: hits.flatMap(({ marks, quote, isComment }) =>
      marks.map((mark) => ({
        '@id': mark.id,
        '@type': 'oa:Annotation',
        motivation: isComment ? 'oa:commenting' : 'sc:painting',
        resource: { '@type': 'cnt:ContentAsText', format: 'text/plain', chars: quote.match },
        on: mark.target,
      })),
    ),
    hits: hits.map(({ marks, quote }) => ({
      '@type': 'search:Hit',
      annotations: marks.map((mark) => mark.id),
      ...quote,
    })),
  };
}

function annotationPage({ id, first, next, startIndex, total, ignored }: SearchPage, hits: Marked[]): object {
  const contexts = hits.flatMap(({ marks: [mark], quote: { before, match, after } }) => ({
    id: `${mark?.id ?? ''}-context`,
    type: 'Annotation',
    motivation: 'contextualizing',
    target: {
      type: 'SpecificResource',
      source: mark?.id,
      selector: [{ type: 'TextQuoteSelector', prefix: before, exact: match, suffix: after }],
    },
  }));
  return {
    '@context': searchContextOf(2),
    id,
    type: 'AnnotationPage',
    partOf: {
      id: `${first}#all`,
      type: 'AnnotationCollection',
      total,
      first: { id: first, type: 'AnnotationPage' },
    },
    next: next && { id: next, type: 'AnnotationPage' },
    startIndex,
    ignored: ignored.length > 0 ? ignored : undefined,
    items: hits.flatMap(({ marks, quote, isComment }) =>
      marks.map((mark) => ({
        id: mark.id,
        type: 'Annotation',
        motivation: isComment ? 'commenting' : 'supplementing',
        body: textBody(quote.match),
        target: mark.target,
      })),
    ),
    annotations: [{ type: 'AnnotationPage', items: contexts }],
  };
}
