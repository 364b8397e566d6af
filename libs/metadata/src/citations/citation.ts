// What is needed to cite an object. The shown citation, Scholar's tags, the feeds and every format are made from it.
import { filedName } from '../crosswalks/concepts.js';
import { type Described, typesOf } from '../crosswalks/described.js';
import { dublinCoreOf } from '../crosswalks/dublin-core.js';
import { doiIn, resolverUrlOf } from '../identifiers.js';
import {
  abstractsOf,
  type Agent,
  agentsIn,
  agentsOf,
  firstText,
  isMakerRole,
  languagesOf,
  publishersOf,
  titlesOf,
  under,
} from '../record-values.js';
import { citedYears, type WorkDate, workDateOf } from '../work-date.js';

/** By their names in CSL. */
export type WorkType =
  | 'article-journal'
  | 'book'
  | 'chapter'
  | 'collection'
  | 'dataset'
  | 'document'
  | 'graphic'
  | 'motion_picture'
  | 'song'
  | 'thesis'
  | 'webpage';

export interface Citation {
  pid: string;
  type: WorkType;
  title: string;
  /** Editors too. */
  creators: Agent[];
  date: WorkDate | undefined;
  publisher: string;
  place: string | undefined;
  /** The journal, series or book that it is in. */
  container: string | undefined;
  volume: string | undefined;
  issue: string | undefined;
  firstPage: string | undefined;
  lastPage: string | undefined;
  degree: string | undefined;
  /** The one that granted the degree. */
  institution: string | undefined;
  language: string | undefined;
  abstract: string | undefined;
  keywords: string[];
  isbn: string | undefined;
  issn: string | undefined;
  doi: string | undefined;
  /** That of its DOI, or else of its Handle, or else its persistent link. */
  url: string;
}

/** A name that is not inverted has only `whole`. */
export type CitedName = { family: string; given: string } | { whole: string };

/** By DataCite's general type. */
const TYPES: Partial<Record<string, WorkType>> = {
  Audiovisual: 'motion_picture',
  Book: 'book',
  Collection: 'collection',
  Dataset: 'dataset',
  Image: 'graphic',
  InteractiveResource: 'webpage',
  Sound: 'song',
};
const THESIS = /\b(thesis|dissertation)\b|^(master|bachelor|diplom|magister)arbeit|hochschulschrift/i;

/** The people whom a citation names, and the rest. */
export function citedAgentsOf(record: unknown): { creators: Agent[]; contributors: Agent[] } {
  const { creators, contributors } = agentsOf(record);
  return {
    creators: [...creators, ...contributors.filter(({ role }) => isMakerRole(role))],
    contributors: contributors.filter(({ role }) => !isMakerRole(role)),
  };
}

/** The type that a record's degree, or the place where it appeared, implies. */
export function impliedTypeOf(record: unknown): 'thesis' | 'chapter' | 'article-journal' | undefined {
  const has = (key: string, from: unknown = record) => under(from, key).length > 0;
  if (has('bf:dissertation')) return 'thesis';
  if (has('rdau:P60101')) return 'chapter';
  const isInIssue = has('schema:pageStart') || has('bibo:issue', under(record, 'rdau:P60193'));
  return has('rdau:P60193') && isInIssue ? 'article-journal' : undefined;
}

function typeOf(described: Described, statedTypes: string[]): WorkType {
  if (statedTypes.some((type) => THESIS.test(type))) return 'thesis';
  return impliedTypeOf(described.record) ?? TYPES[typesOf(described).dataCite] ?? 'document';
}

export function citationOf(described: Described): Citation {
  const { record, fields, label, pid, url, repository, identifiers } = described;
  const dc = dublinCoreOf(record, fields, label || pid, identifiers);
  const text = (from: unknown, key: string) => firstText(from, key)?.value;
  const containers = under(record, 'rdau:P60101', 'rdau:P60193');
  const thesis = under(record, 'bf:dissertation');
  const doi = doiIn(identifiers);
  return {
    pid,
    type: typeOf(
      described,
      dc.type.map(({ value }) => value),
    ),
    title: dc.title[0]?.value ?? pid,
    creators: citedAgentsOf(record).creators,
    date: workDateOf(record),
    publisher: publishersOf(record)[0]?.name ?? repository,
    place: text(under(record, 'bf:provisionActivity'), 'bf:place'),
    container: titlesOf(containers)[0]?.main.value,
    volume: text(containers, 'bibo:volume'),
    issue: text(containers, 'bibo:issue'),
    firstPage: text(record, 'schema:pageStart'),
    lastPage: text(record, 'schema:pageEnd'),
    degree: text(thesis, 'bf:degree'),
    institution: agentsIn(under(thesis, 'bf:grantingInstitution'), 'dgg')[0]?.name,
    language: languagesOf(record)[0],
    abstract: (abstractsOf(record)[0] ?? dc.description[0])?.value,
    keywords: [...new Set(dc.subject.map(({ value }) => value))],
    isbn: identifiers.find(({ scheme }) => scheme?.toLowerCase() === 'isbn')?.value,
    issn: text(containers, 'ids:issn'),
    doi: doi?.value,
    url: (doi ? [doi] : identifiers).map(resolverUrlOf).find(Boolean) ?? url,
  };
}

/** As a page shows it. */
export function citationText({ creators, date, title, publisher, url }: Citation): string {
  const authors = creators.map(filedName).join('; ');
  const year = `(${date ? citedYears(date) : 'n.d.'})`;
  const parts = [...(authors ? [`${authors} ${year}`, title] : [`${title} ${year}`]), publisher];
  return `${parts.map((part) => (/[.?!]$/.test(part) ? part : `${part}.`)).join(' ')} ${url}`;
}

export function namesOf({ creators }: Citation, kind: 'authors' | 'editors'): CitedName[] {
  return creators
    .filter(({ role }) => (role === 'edt') === (kind === 'editors'))
    .map(({ name, given, family, isOrganization }) =>
      given && family && !isOrganization ? { family, given } : { whole: name },
    );
}

/** The year, month and day, as far as they are known. None for a span of years, or a year before 1. */
export function datePartsOf({ date }: Citation): number[] {
  if (!date || date.from !== date.to || date.from < 1) return [];
  const isExact = date.text.startsWith(date.sortKey) && !date.text.includes('/');
  return isExact ? date.sortKey.split('-').map(Number) : [date.from];
}

export const pagesOf = ({ firstPage, lastPage }: Citation, dash: string): string | undefined =>
  firstPage && [firstPage, lastPage].filter(Boolean).join(dash);

/** For formats in which a line break would begin a field. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
