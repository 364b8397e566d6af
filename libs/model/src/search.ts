import { isPid } from './pid.js';

export const RECORD_FACETS = ['year', 'language', 'licence'] as const;

/** What an object's public description gives to search. */
export interface SearchFacts {
  title: string;
  text: string;
  /** The date of the work: a year, with its month and day if they are known. */
  date: string | undefined;
  facets: Record<(typeof RECORD_FACETS)[number], string[]>;
  /** For queries by field, and for SPARQL, which takes those named `dc_…`. */
  fields: { name: string; value: string; language: string }[];
}

/** Words that must stand together. */
export interface Term {
  tokens: string[];
  /** Whether the last token can be the start of a word. */
  isPrefix: boolean;
  /** What it would be as a PID. */
  pid: string | undefined;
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
const MAX_TERMS = 32;
export const MAX_PHRASE_TOKENS = 100;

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
    const folded = foldText(word).replace(/[^\p{L}\p{N}\p{M}]/gu, '');
    if (folded !== '') yield { folded, start: index, end: index + word.length };
  }
}

/** Any text is a query: words, "phrases", and prefixes that end in `*`. All else only separates words. */
export function parseQuery(query: string): Term[] {
  const parts = [...query.matchAll(/["“”„«»「」]([^"“”„«»「」]*)["“”„«»「」](\*?)|[^\s"“”„«»「」]+/gu)];
  const terms = parts.map(([whole, phrase, star]) => {
    const text = (phrase ?? whole).trim().replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:)(?=10\.)/i, '');
    const tokens = tokensOf(text).map(({ folded }) => folded);
    return {
      tokens: tokens.slice(0, MAX_PHRASE_TOKENS),
      isPrefix: star === '*' || text.endsWith('*'),
      pid: isPid(text) ? text : undefined,
    };
  });
  return terms.filter(({ tokens }) => tokens.length > 0).slice(0, MAX_TERMS);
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
