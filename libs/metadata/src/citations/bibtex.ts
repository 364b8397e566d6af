import { citedYears } from '../work-date.js';
import { type Citation, type CitedName, datePartsOf, namesOf, oneLine, pagesOf } from './citation.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** BibTeX counts braces even after a backslash, so they go by name. */
const COMMANDS: Partial<Record<string, string>> = {
  '\\': 'textbackslash',
  '{': 'textbraceleft',
  '}': 'textbraceright',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
};

const escaped = (text: string): string =>
  oneLine(text).replace(/[\\{}~^<>&%$#_]/g, (sign) =>
    COMMANDS[sign] ? `{\\${COMMANDS[sign]}}` : `\\${sign}`,
  );

/** Braces keep a name from being split at a comma or an "and". */
function nameText(name: CitedName): string {
  if ('whole' in name) return `{${escaped(name.whole)}}`;
  const part = (text: string) => (/,|(^|\s)and(\s|$)/i.test(text) ? `{${escaped(text)}}` : escaped(text));
  return `${part(name.family)}, ${part(name.given)}`;
}

/** The entry's type, and the fields that hold the container and the publisher in it. */
function layoutOf({ type, degree = '' }: Citation): { entry: string; container: string; publisher: string } {
  const usual = { entry: 'misc', container: 'series', publisher: 'publisher' };
  if (type === 'article-journal') return { ...usual, entry: 'article', container: 'journal' };
  if (type === 'chapter') return { ...usual, entry: 'incollection', container: 'booktitle' };
  if (type === 'book') return { ...usual, entry: 'book' };
  if (type !== 'thesis') return usual;
  const isMasters = /^(m|b|dipl)/i.test(degree);
  return { ...usual, entry: isMasters ? 'mastersthesis' : 'phdthesis', publisher: 'school' };
}

/** In ASCII, and with the PID, so that entries from several downloads can share a file. */
function keyOf(citation: Citation, taken: Set<string>): string {
  const [first] = citation.creators;
  const word = (first?.family ?? first?.name ?? citation.title).normalize('NFKD').replace(/\p{M}/gu, '');
  const start = `${/[a-z]{1,30}/i.exec(word)?.[0] ?? ''}${datePartsOf(citation)[0] ?? ''}`;
  const stem = [start, citation.pid.replace(/[^\w.:-]/g, '-')].filter(Boolean).join('_').toLowerCase();
  let key = stem;
  for (let count = 2; taken.has(key); count++) key = `${stem}-${count}`;
  taken.add(key);
  return key;
}

/** `keys` has those of the entries before it in the same file. */
export function writeBibTex(citation: Citation, keys: Set<string>): string {
  const { entry, container, publisher } = layoutOf(citation);
  const { date, doi, type } = citation;
  const text = (value: string | undefined) => value && `{${escaped(value)}}`;
  const names = (list: CitedName[]) =>
    list.length > 0 ? `{${list.map(nameText).join(' and ')}}` : undefined;
  const fields = {
    author: names(namesOf(citation, 'authors')),
    editor: names(namesOf(citation, 'editors')),
    // The inner braces keep a style from changing its capitals.
    title: `{{${escaped(citation.title)}}}`,
    year: text(date && (datePartsOf(citation)[0]?.toString() ?? citedYears(date).replace('–', '--'))),
    month: MONTHS[(datePartsOf(citation)[1] ?? 0) - 1],
    [container]: text(citation.container),
    volume: text(citation.volume),
    number: text(citation.issue),
    pages: text(pagesOf(citation, '--')),
    type: text(type === 'thesis' ? (citation.degree ?? 'Thesis') : undefined),
    [publisher]: text(citation.institution ?? citation.publisher),
    address: text(citation.place),
    language: text(citation.language),
    isbn: text(citation.isbn),
    issn: text(citation.issn),
    keywords: text(citation.keywords.join(', ')),
    abstract: text(citation.abstract),
    // These two are read as they stand, and cannot be escaped. The address has any DOI in a safe form.
    doi: doi && !/[{}\\]/.test(doi) ? `{${doi}}` : undefined,
    url: `{${citation.url}}`,
  };
  const lines = Object.entries(fields).flatMap(([name, value]) => (value ? `  ${name} = ${value}` : []));
  return `@${entry}{${keyOf(citation, keys)},\n${lines.join(',\n')}\n}\n`;
}
