import { type Citation, datePartsOf, namesOf, pagesOf } from './citation.js';

function issuedOf(citation: Citation): object | undefined {
  const { date } = citation;
  const parts = datePartsOf(citation);
  if (!date || parts.length > 0) return date && { 'date-parts': [parts] };
  // CSL has no year 0: -1 is 1 BC.
  return { 'date-parts': [...new Set([date.from, date.to])].map((year) => [year > 0 ? year : year - 1]) };
}

/** One item of CSL JSON 1.0.2. */
export function writeCsl(citation: Citation): string {
  const { type } = citation;
  const names = (kind: 'authors' | 'editors') => {
    const list = namesOf(citation, kind).map((name) => ('whole' in name ? { literal: name.whole } : name));
    return list.length > 0 ? list : undefined;
  };
  const isPart = type === 'article-journal' || type === 'chapter';
  const item = {
    id: citation.pid,
    type,
    title: citation.title,
    author: names('authors'),
    editor: names('editors'),
    issued: issuedOf(citation),
    [isPart ? 'container-title' : 'collection-title']: citation.container,
    volume: citation.volume,
    issue: citation.issue,
    page: pagesOf(citation, '-'),
    genre: citation.degree,
    publisher: citation.institution ?? citation.publisher,
    'publisher-place': citation.place,
    language: citation.language,
    ISBN: citation.isbn,
    ISSN: citation.issn,
    keyword: citation.keywords.join(', ') || undefined,
    abstract: citation.abstract,
    DOI: citation.doi,
    URL: citation.url,
  };
  return JSON.stringify(item, null, 2);
}
