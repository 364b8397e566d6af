import { citedYears } from '../work-date.js';
import { type Citation, type CitedName, datePartsOf, namesOf, oneLine, type WorkType } from './citation.js';

const TYPES: Record<WorkType, string> = {
  'article-journal': 'JOUR',
  book: 'BOOK',
  chapter: 'CHAP',
  collection: 'GEN',
  dataset: 'DATA',
  document: 'GEN',
  graphic: 'ART',
  motion_picture: 'VIDEO',
  song: 'SOUND',
  thesis: 'THES',
  webpage: 'ELEC',
};

/** Reference managers take a name with a final comma as a family name alone, and so do not invert it. */
const nameText = (name: CitedName): string =>
  'whole' in name ? `${name.whole},` : `${name.family}, ${name.given}`;

export function writeRis(citation: Citation): string {
  const { date, type } = citation;
  const [year, ...rest] = datePartsOf(citation).map((part, at) => String(part).padStart(at ? 2 : 4, '0'));
  const fields = {
    TY: TYPES[type],
    AU: namesOf(citation, 'authors').map(nameText),
    // For a book, A2 is the editor of its series.
    [type === 'book' ? 'A3' : 'A2']: namesOf(citation, 'editors').map(nameText),
    TI: citation.title,
    T2: citation.container,
    PY: year ?? (date && citedYears(date)),
    DA: rest.length > 0 ? `${[year, rest[0], rest[1]].join('/')}/` : undefined,
    VL: citation.volume,
    IS: citation.issue,
    SP: citation.firstPage,
    EP: citation.lastPage,
    M3: citation.degree,
    PB: citation.institution ?? citation.publisher,
    CY: citation.place,
    LA: citation.language,
    SN: citation.isbn ?? citation.issn,
    KW: citation.keywords,
    AB: citation.abstract,
    DO: citation.doi,
    UR: citation.url,
  };
  const lines = Object.entries(fields).flatMap(([tag, values]) =>
    [values].flat().flatMap((value) => (value ? `${tag}  - ${oneLine(value)}` : [])),
  );
  return `${[...lines, 'ER  - '].join('\r\n')}\r\n`;
}
