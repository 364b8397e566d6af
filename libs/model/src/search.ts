import { isPid } from './pid.js';

/** The first and the last year of a date. They are negative before the year 1. */
export interface Years {
  from: number;
  until: number;
}

/** What an object's public description gives to search. */
export interface SearchFacts {
  title: string;
  text: string;
  /** The languages that the title and the text are in, as tags. `und` stands for one that is not stated. */
  languages: string[];
  /** Those of its people, organisations and places, which are also found in other transliterations. */
  names: string[];
  /** The sort key of the work's date. */
  date: string | undefined;
  years: Years | undefined;
  facets: Record<string, string[]>;
  /** By the ids of the declared fields, for `field:word`. */
  fieldTexts: Record<string, string[]>;
  /** For queries by field, and for SPARQL, which takes those named `dc_…`. */
  fields: { name: string; value: string; language: string }[];
}

/** Where `field:word` looks. */
export interface FieldScope {
  ids: string[];
  /** False if one of them holds codes or addresses, which a search of all text leaves out. */
  isInText: boolean;
}

/** Words that must stand together. */
export interface Term {
  /** As it was typed. */
  text: string;
  tokens: string[];
  isQuoted: boolean;
  /** Whether the last token can be the start of a word. */
  isPrefix: boolean;
  /** What it would be as a PID. */
  pid: string | undefined;
  scope?: FieldScope | undefined;
}

export interface TextQuery {
  /** An object must hold one term of each list. */
  required: Term[][];
  excluded: Term[];
}

export interface TextToken {
  folded: string;
  start: number;
  end: number;
}

/** Scripts that put no spaces between words, or join words to endings. Each letter is a token, and a word a phrase. */
const UNSPACED = ['Han', 'Hira', 'Kana', 'Hang', 'Thai', 'Laoo', 'Khmr', 'Mymr']
  .map((script) => String.raw`\p{scx=${script}}`)
  .join('');
const TOKEN = new RegExp(
  String.raw`(?=[\p{L}\p{N}])[${UNSPACED}][\p{M}\uFF9E\uFF9F]*|[^\P{L}${UNSPACED}](?:[^\P{L}${UNSPACED}]|[\p{M}\p{Nd}\u00AD])*|\p{N}(?:[^\P{L}${UNSPACED}]|\p{Nd})*`,
  'gu',
);
/** Accents, soft hyphens, and the vowel points of Hebrew and Arabic. Other scripts' marks are part of their letters. */
const IGNORED = /[\u0300-\u036F]|[\u0591-\u05C7]|[\u064B-\u065F]|\u00AD/gu;
const PLAIN = new Map(
  Object.entries({ ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ð: 'd', þ: 'th', ı: 'i', ς: 'σ' }),
);
/** Most tokens, which are folded quickly. */
const PLAIN_TOKEN = /^[a-zA-Z0-9]+$/;
const MAX_TERMS = 32;
export const MAX_PHRASE_TOKENS = 100;
/** Only so many characters of a description are stemmed and respelt, as that happens inside its write. */
export const MAX_VARIED_LENGTH = 20_000;

/** For comparing and sorting without regard to case and accents. */
export function foldText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(IGNORED, '');
  return bare.replace(/[ßæœøłđðþıς]/g, (letter) => PLAIN.get(letter) ?? letter).normalize('NFC');
}

/** The same tokens serve the index, the query and the snippets, whichever database holds them. */
export function tokensOf(text: string): TextToken[] {
  return [...eachToken(text)];
}

/** Reads no further into the text than the tokens that are taken. */
export function* eachToken(text: string): Generator<TextToken, undefined> {
  for (const { 0: word, index } of text.matchAll(TOKEN)) {
    const folded = PLAIN_TOKEN.test(word)
      ? word.toLowerCase()
      : foldText(word).replace(/[^\p{L}\p{N}\p{M}]/gu, '');
    if (folded !== '') yield { folded, start: index, end: index + word.length };
  }
}

const QUOTES = '"“”„«»「」';
const TERM = String.raw`[${QUOTES}](?<phrase>[^${QUOTES}]*)[${QUOTES}](?<star>\*?)|(?<word>[^\s${QUOTES}]+)`;
const SIMPLE_SYNTAX = new RegExp(TERM, 'gu');
const FULL_SYNTAX = new RegExp(
  String.raw`(?:(?<!\S)(?<minus>-))?(?:(?<field>\p{L}[\p{L}\d-]{0,39}):)?(?:${TERM})`,
  'gu',
);

function termOf({ phrase, star, word = '' }: Partial<Record<string, string>>): Term | undefined {
  const text = (phrase ?? word).trim().replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:)(?=10\.)/i, '');
  const tokens = tokensOf(text).map(({ folded }) => folded);
  if (tokens.length === 0) return undefined;
  return {
    text,
    tokens: tokens.slice(0, MAX_PHRASE_TOKENS),
    isQuoted: phrase !== undefined,
    isPrefix: star === '*' || text.endsWith('*'),
    pid: isPid(text) ? text : undefined,
  };
}

/** Any text is a query: words, "phrases", and prefixes that end in `*`. All else only separates words. */
export function parseQuery(query: string): Term[] {
  return [...query.matchAll(SIMPLE_SYNTAX)]
    .flatMap(({ groups = {} }) => termOf(groups) ?? [])
    .slice(0, MAX_TERMS);
}

/** As `parseQuery`, with `field:word`, `OR` and `-word`. What names no field, as in `o:12`, is plain text. */
export function parseFullQuery(query: string, scopeOf: (name: string) => FieldScope | undefined): TextQuery {
  const required: Term[][] = [];
  const excluded: Term[] = [];
  let count = 0;
  let last: Term[] | undefined;
  let isAlternative = false;
  for (const { 0: whole, groups = {} } of query.matchAll(FULL_SYNTAX)) {
    if (whole === 'OR' && last) {
      isAlternative = true;
      continue;
    }
    const { minus, field, phrase, word = '' } = groups;
    const scope = field === undefined ? undefined : scopeOf(field);
    const start = field === undefined || scope ? '' : `${field}:`;
    const term = termOf({ ...groups, phrase: phrase && start + phrase, word: start + word });
    if (!term) continue;
    if (++count > MAX_TERMS) break;
    if (scope) term.scope = scope;
    if (minus) {
      excluded.push(term);
      last = undefined;
    } else if (last && isAlternative) last.push(term);
    else required.push((last = [term]));
    isAlternative = false;
  }
  return { required, excluded };
}

/** The values of `facet`, by their facets' names. */
export function choicesIn(facet: string[] = []): Map<string, string[]> {
  const choices = new Map<string, string[]>();
  for (const choice of new Set(facet)) {
    const colon = choice.indexOf(':');
    const name = choice.slice(0, colon);
    choices.set(name, [...(choices.get(name) ?? []), choice.slice(colon + 1)]);
  }
  return choices;
}

export const SORTS = [
  'relevance',
  'date',
  '-date',
  'title',
  '-title',
  'created',
  '-created',
  'modified',
  '-modified',
] as const;
export type Sort = (typeof SORTS)[number];
